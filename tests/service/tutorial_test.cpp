// The figures that docs/tutorial.md works by hand.
#include <algorithm>

#include "service/input/scenario_file.hpp"
#include "tests/support/builders.hpp"
#include "tests/support/check.hpp"
#include "tests/support/random_network.hpp"

namespace loadline::test {
namespace {

doctest::Approx mg_s(double expected) {
  return near(expected * 31.5576, 2e-4);
}

struct Tutorial {
  ScenarioFile file = read_scenario(source_dir() / "scenarios/tutorial");
  Allocation allocation = allocate_top_down(file.scenario, file.allocation);

  std::size_t reach(std::string_view id) const { return index_of(file.scenario.reaches, id); }
  double allocated_iron_kg_yr(std::string_view id) const {
    return allocation.allocated.sources[index_of(file.scenario.sources, id)].kg_yr[kFe];
  }
  template <class Row>
  Row row(const std::vector<Row>& rows, std::string_view id, Pollutant pollutant) const {
    std::size_t index = 0;
    while (rows.at(index).reach != reach(id) || rows[index].pollutant != pollutant) ++index;
    return rows[index];
  }
};

TEST_CASE_FIXTURE(Tutorial, "the tutorial's baseline") {
  const auto check_reach = [&](std::string_view id, double l_s, double acidity_mg_l, double fe_mg_l) {
    const DailyValues& outlet = *allocation.baseline.reaches[reach(id)].outlet;
    CHECK(outlet.flow_m3_s.back() == near(l_s / 1000, 1e-6));
    CHECK(outlet.mg_l[kAcidity].back() == near(acidity_mg_l, 1e-6));
    CHECK(outlet.mg_l[kFe].back() == near(fe_mg_l, 1e-6));
  };
  check_reach("mine", 100, 32, 6.09);
  check_reach("laurel", 200, -18, 0.39);
  check_reach("main", 400, -5.5, 1.99);
}

TEST_CASE_FIXTURE(Tutorial, "the tutorial's six steps") {
  CHECK(allocation.met());
  std::vector<Cut> cuts = allocation.cuts;
  std::ranges::stable_sort(cuts, {}, &Cut::pollutant);
  const std::array<double, 6> removed_mg_s{2500, 600, 489, 50, 61, 36};
  REQUIRE(cuts.size() == removed_mg_s.size());
  for (std::size_t step = 0; step < cuts.size(); ++step)
    CHECK(cuts[step].removed_kg_yr == mg_s(removed_mg_s[step]));
  CHECK(allocation.controls.dose_mg_l[reach("mine")] == near(6, 2e-4));
  CHECK(row(allocation.reductions, "mine", kAcidity).share.value() == near(0.62, 2e-4));
  CHECK(allocated_iron_kg_yr("portal") == mg_s(50));
  CHECK(allocated_iron_kg_yr("seep") == mg_s(50));
  CHECK(allocated_iron_kg_yr("outlet-001") == mg_s(24));
}

TEST_CASE_FIXTURE(Tutorial, "the tutorial's iron TMDL") {
  CHECK(row(allocation.tmdl, "mine", kFe).tmdl_kg_yr == mg_s(73.75));
  const TmdlRow laurel = row(allocation.tmdl, "laurel", kFe);
  CHECK(laurel.wla_kg_yr == mg_s(24));
  CHECK(laurel.la_kg_yr == mg_s(18));
  CHECK(laurel.mos_kg_yr == mg_s(10.5));
  const TmdlRow trout = row(allocation.tmdl, "main", kFe);
  CHECK(trout.upstream_kg_yr == mg_s(126.25));
  CHECK(trout.tmdl_kg_yr == mg_s(200));
}

TEST_CASE_FIXTURE(Tutorial, "the tutorial's lower floor spares the permit") {
  file.scenario.categories[index_of(file.scenario.categories, "aml")].floor[kFe].mg_l = 2;
  allocation = allocate_top_down(file.scenario, file.allocation);
  CHECK(allocated_iron_kg_yr("seep") == mg_s(20));
  CHECK(allocated_iron_kg_yr("portal") == mg_s(44));
  CHECK(allocated_iron_kg_yr("outlet-001") == mg_s(60));
}

}  // namespace
}  // namespace loadline::test
