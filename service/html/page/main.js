// The report's sections, in order.
'use strict';

function addContents() {
  const links = [...document.querySelectorAll('section')].map(section => {
    const heading = section.querySelector('h2');
    const link = element('a', '', (heading && heading.textContent) || 'The answer');
    link.addEventListener('click', event => {
      event.preventDefault();  // The page may be in a frame, or have no address of its own.
      section.scrollIntoView();
    });
    link.href = `#${section.id}`;
    return link;
  });
  /** @type {HTMLElement} */ (document.querySelector('nav')).append(...links);
}

/** @param {ReportData} data */
function showReport({stream, tables, calibration}) {
  Chart.defaults.font.family = FONT;
  Chart.defaults.color = '#44505b';
  if (stream) {
    const tree = treeOf(stream);
    addNetwork(stream, tree, reach => showDays(reach));
    addProfiles(stream, tree);
    const showDays = addDaily(stream);
    addSources(stream);
    addCosts(tables);
  }
  if (calibration) addCalibration(calibration);
  addUncertainty(tables);
  addTables(tables, !stream);
  addBudget(tables);
  addContents();
}

showReport(JSON.parse(/** @type {HTMLElement} */ (document.getElementById('data')).textContent || ''));
