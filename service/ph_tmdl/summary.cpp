#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "service/ph_tmdl/report.hpp"
#include "service/report/numbers.hpp"
#include "service/report/screen.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

constexpr std::size_t kShownSubbasins = 8;

std::string ph_amount(double value, ColumnKind kind, UnitSystem units) {
  const ShownUnit shown = shown_unit(kind, units);
  return fmt::format("{} {}", readable_number(shown.unit.from_base(value)), shown.name);
}

// A TMDL of hydrogen ion is a few grams.
std::string ion_amount(double kg_yr, UnitSystem units) {
  return units == UnitSystem::us ? ph_amount(kg_yr, ColumnKind::daily_load, units)
                                 : readable_number(kg_yr / kKgYrPerGDay) + " g/d";
}

void add_largest_reductions(const PhStudy& study, UnitSystem units, Screen& screen) {
  using enum ColumnKind;
  const std::vector<PhSubbasinResult>& results = study.tmdl.subbasins;
  std::vector<std::size_t> order(results.size());
  std::iota(order.begin(), order.end(), 0);
  if (order.size() > kShownSubbasins) {
    std::ranges::stable_sort(order, std::greater(),
                             [&](std::size_t index) { return results[index].incremental.reduction_kg_yr; });
    order.resize(kShownSubbasins);
  }
  ResultTable table{.columns = {{"subbasin"},
                                {"flow", flow},
                                {"tmdl", daily_load},
                                {"existing", daily_load},
                                {"reduction", daily_load},
                                {"limestone", yearly_tonnage},
                                {"samples", number},
                                {"r2", number}}};
  for (const std::size_t index : order) {
    const PhAccount& own = results[index].incremental;
    const OriginLine& line = results[index].load_line;
    table.add({clipped(study.watershed.subbasins[index].id, 16), own.flow_m3_s, own.tmdl_kg_yr,
               own.existing_kg_yr, own.reduction_kg_yr, own.caco3_kg_yr, static_cast<double>(line.points),
               cell_or_blank(line.r_squared)});
  }
  screen.table(table, units);
  if (order.size() < results.size())
    screen.line(fmt::format("and {} more, with no larger reductions", results.size() - order.size()));
}

std::string critical_flow_line(const PhStudy& study, UnitSystem units) {
  const PhTmdl& tmdl = study.tmdl;
  return fmt::format(
      "Critical flow: {} from {}, {}.", ph_amount(tmdl.total.flow_m3_s, ColumnKind::flow, units),
      ph_amount(tmdl.total.area_m2, ColumnKind::area, units),
      tmdl.flow_line ? fmt::format("fitted to {} gauges", tmdl.flow_line->points) : "as stated");
}

void add_limestone_lines(const PhStudy& study, UnitSystem units, Screen& screen) {
  const double needed_kg_yr = study.tmdl.total.caco3_kg_yr;
  if (needed_kg_yr == 0) return;
  const auto tonnage = [&](double factor) {
    return ph_amount(factor * needed_kg_yr, ColumnKind::yearly_tonnage, units);
  };
  screen.line(fmt::format("Limestone: {} as CaCO3; apply {} to {}.", tonnage(1),
                          tonnage(study.watershed.least_application),
                          tonnage(study.watershed.most_application)));
  if (!study.watershed.limestone)
    screen.line(
        "That leaves out the metals' acidity, often most of it: give a limestone curve or samples' acidity.");
}

}  // namespace

std::string ph_summary(const PhStudy& study, UnitSystem units) {
  const PhAccount& total = study.tmdl.total;
  const double coefficient = study.watershed.activity_coefficient;
  Screen screen;
  screen.line(fmt::format("The TMDL for pH {:g} is {} of hydrogen ion: WLA {}, LA {}.",
                          study.watershed.min_ph, ion_amount(total.tmdl_kg_yr, units),
                          ion_amount(total.wla_kg_yr, units), ion_amount(total.la_kg_yr(), units)));
  screen.line(fmt::format("The existing load is {}; {}.", ion_amount(total.existing_kg_yr, units),
                          total.reduction_kg_yr > 0
                              ? "the sub-basins must remove " + ion_amount(total.reduction_kg_yr, units)
                              : "no reduction is needed"));
  screen.line(study.name);
  screen.line();
  add_largest_reductions(study, units, screen);
  screen.line();
  screen.line(critical_flow_line(study, units));
  screen.line(fmt::format(
      "Margin of safety: {} ({:.1f}%), held back by an activity coefficient of {:.3g} ({}).",
      ion_amount(total.mos_kg_yr, units), 100 * (1 - coefficient), coefficient, study.activity_basis));
  add_limestone_lines(study, units, screen);
  if (const auto beyond = std::ranges::count_if(study.tmdl.subbasins, &PhSubbasinResult::extrapolated)) {
    screen.line(fmt::format("The load is extrapolated at {}, where no sample was taken at so high a flow.",
                            counted(static_cast<std::size_t>(beyond), "outlet", "outlets")));
  }
  return screen.text();
}

std::string ph_check_summary(const PhStudy& study) {
  const PhWatershed& watershed = study.watershed;
  Screen screen;
  screen.line(fmt::format("No errors, and {}. Run `loadline ph-tmdl` on this file.",
                          counted(study.warnings.size(), "warning", "warnings")));
  screen.line(study.name);
  screen.line(fmt::format("{}, {}, {} and {}.",
                          counted(watershed.subbasins.size(), "sub-basin", "sub-basins"),
                          counted(watershed.samples.size(), "sample", "samples"),
                          counted(watershed.gauges.size(), "gauge", "gauges"),
                          counted(watershed.permits.size(), "permit", "permits")));
  return screen.text();
}

}  // namespace loadline
