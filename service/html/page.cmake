# The report's page, and Chart.js from where its package installs it. Scripts are joined in this order.
find_file(LOADLINE_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED DOC "Chart.js 3")
find_file(LOADLINE_CHART_JS_LICENCE copyright PATHS /usr/share/doc/libjs-chart.js NO_DEFAULT_PATH REQUIRED
          DOC "The licence notice of Chart.js")
set(report_parts report.html report.css data.js elements.js charts.js layout.js map.js profiles.js daily.js
                 loads.js calibration.js uncertainty.js tables.js main.js)
list(TRANSFORM report_parts PREPEND ${CMAKE_CURRENT_LIST_DIR}/page/)
loadline_embed(loadline_service report_files
  chart.js=${LOADLINE_CHART_JS} licence=${LOADLINE_CHART_JS_LICENCE} ${report_parts})
