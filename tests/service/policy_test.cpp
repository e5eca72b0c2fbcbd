// Policies and criteria, from the scenario's keys to the result. Expected values are worked by hand from
// mixing: nothing reacts, each reach has 0.1 m3/s of runoff with 0.1 mg/L of iron, and loads are in g/s.
#include <algorithm>

#include "optimizer/allocation/margins.hpp"
#include "service/report/result_tables.hpp"
#include "tests/service/input_support.hpp"

namespace loadline::test::policy {
namespace {

constexpr Pollutant kIron = Pollutant::fe;
constexpr double kKgYrPerGS = 86400 * 365.25 / 1000;

doctest::Approx grams_a_second(double g_s) {
  return near(g_s * kKgYrPerGS, 1e-4);
}

Texts creek(Texts changes) {
  changes.insert({{"period", "{start: 2020-01-01, end: 2020-01-20, warm_up: 5 d}"},
                  {"hydrology", "{runoff: 0.02 m3/s/km2}"},
                  {"background", "{fe: 0.1 mg/L}"},
                  {"sources", "[{id: outfall, reach: up, category: permit, flow: 0.1 m3/s, fe: 10 mg/L}]"},
                  {"endpoints", "[{pollutant: fe, max: 1.5 mg/L}]"}});
  return changes;
}

struct Allocated {
  ScenarioFile file;
  Allocation found;

  explicit Allocated(const Texts& changes)
      : file(read_small(creek(changes))), found(allocate_top_down(file.scenario, file.allocation)) {}
  double left(std::size_t source) const { return found.controls.remaining[source][kIron]; }
  const TmdlRow& iron(std::size_t reach) const { return found.tmdl.at(file.scenario.reaches.size() + reach); }
};

// 0.2, 0.5 and 0.1 g/s in 0.1 m3/s: 4, 20 and 4 mg/L.
const char* const kThreeSeeps =
    "[{id: b, reach: up, category: aml, flow: 0.05 m3/s, fe: 4 mg/L},"
    " {id: a, reach: up, category: aml, flow: 0.025 m3/s, fe: 20 mg/L},"
    " {id: c, reach: up, category: aml, flow: 0.025 m3/s, fe: 4 mg/L}]";

TEST_CASE("a first step is taken although no endpoint needs it, below the floor, and raises no source") {
  const Allocated run({{"sources", kThreeSeeps},
                       {"endpoints", "[{pollutant: fe, max: 50 mg/L}]"},
                       {"categories", "{aml: {kind: nonpoint, floor: 8 mg/L}}"},
                       {"first_steps", "[{category: aml, fe: 5 mg/L}]"}});
  CHECK(run.left(0) == 1);
  CHECK(run.left(1) == near(5.0 / 20, 1e-12));
  CHECK(run.found.cuts.empty());
  REQUIRE(run.found.first_cuts.size() == 1);
  CHECK(run.found.first_cuts[0].removed_kg_yr == grams_a_second(0.375));
  CHECK(std::get<std::string>(cuts_table(run.file.scenario, run.found).rows.at(0).back()) == "a");
}

TEST_CASE("the walk goes on from the first steps, which also cut a category that is in no tier") {
  // 0.3 m3/s may carry 0.45 g/s. With the pipe removed, the outfall may have all but background's 0.01.
  const Allocated run({{"sources",
                        "[{id: outfall, reach: up, category: permit, flow: 0.1 m3/s, fe: 10 mg/L},"
                        " {id: pipe, reach: up, category: aml, flow: 0.1 m3/s, fe: 7 mg/L}]"},
                       {"allocation", "{order: [permit]}"},
                       {"first_steps", "[{category: aml, remove: true}]"}});
  CHECK(run.found.met());
  CHECK(run.left(0) == near(0.44, 1e-4));
  CHECK(run.left(1) == 0);
}

TEST_CASE("a first step to the criterion leaves a source whose reach has none") {
  const Texts step{{"first_steps", "[{category: permit, fe: criterion}]"}};
  CHECK(Allocated(step).left(0) == near(0.15, 1e-12));
  Texts elsewhere = step;
  elsewhere["endpoints"] = "[{pollutant: fe, max: 50 mg/L, reaches: down}]";
  CHECK(Allocated(elsewhere).left(0) == 1);
}

TEST_CASE("largest first takes each source to its floor in turn") {
  // 0.2 m3/s may carry 0.3 g/s. With a at its floor (0.025), c whole (0.1) and background (0.01), b has
  // 0.165.
  const Allocated run({{"sources", kThreeSeeps},
                       {"categories", "{aml: {kind: nonpoint, floor: 1 mg/L}}"},
                       {"allocation", "{sharing: largest_first}"}});
  CHECK(run.found.met());
  CHECK(run.left(1) == near(1.0 / 20, 1e-12));
  CHECK(run.left(0) == near(0.165 / 0.2, 1e-4));
  CHECK(run.left(2) == 1);
}

TEST_CASE("largest first serves a reach below, too") {
  // 0.3 m3/s may carry 0.45 g/s, and a alone can give up the other 0.37.
  const Allocated run({{"sources", kThreeSeeps},
                       {"endpoints", "[{pollutant: fe, max: 1.5 mg/L, reaches: down}]"},
                       {"allocation", "{sharing: largest_first}"}});
  CHECK(run.left(1) == near(0.13 / 0.5, 1e-4));
  CHECK(run.left(0) == 1);
}

TEST_CASE("a floor at background stops a source at the quality of the runoff") {
  const Allocated run({{"categories", "{permit: {kind: point, floor: background}}"},
                       {"endpoints", "[{pollutant: fe, max: 0.08 mg/L}]"}});
  CHECK_FALSE(run.found.met());
  CHECK(run.left(0) == near(0.1 / 10, 1e-9));
}

TEST_CASE("where effluent is the stream, the target is the criterion and the MOS is 0") {
  // The outfall is half of the upper reach and a third of the lower.
  for (const char* choice : {"{reaches: up}", "{effluent_share: 50%}"}) {
    const Allocated run(
        {{"endpoints", "[{pollutant: fe, max: 1.5 mg/L, margin: 20%}]"}, {"no_margin", choice}});
    CHECK(greatest_effluent_shares(run.file.scenario)[1] == near(1.0 / 3, 1e-12));
    CHECK(run.found.allocated.verdicts.at(0).target == 1.5);
    CHECK(run.found.allocated.verdicts.at(1).target == near(1.2, 1e-12));
    CHECK(run.iron(0).wla_kg_yr == grams_a_second(0.29));
    CHECK(run.iron(0).mos_kg_yr == 0);
    CHECK(run.iron(1).mos_kg_yr == grams_a_second(0.01 / 4));
  }
}

TEST_CASE("the stream meets its endpoints with the reserve in use, and the reserve has its own column") {
  // 5% of 0.1 m3/s at 8 mg/L is 0.04 g/s. Of the 0.24 that meets 1.2 mg/L, the outfall keeps 0.19.
  const Allocated run({{"endpoints", "[{pollutant: fe, max: 1.5 mg/L, margin: 20%}]"},
                       {"reserve", "[{land: 5%, fe: 8 mg/L}, {reaches: down, fe: 0.02 g/s}]"}});
  CHECK(run.iron(0).reserve_kg_yr == grams_a_second(0.04));
  CHECK(run.iron(0).wla_kg_yr == grams_a_second(0.19));
  CHECK(run.iron(0).la_kg_yr == grams_a_second(0.01));
  CHECK(run.iron(0).tmdl_kg_yr == grams_a_second(0.3));
  CHECK(run.iron(1).reserve_kg_yr == grams_a_second(0.06));
  CHECK(run.found.reductions.at(2).baseline_kg_yr == grams_a_second(1));

  const InputFolder applied(applied_scenario(run.file, run.found.controls));
  const Simulation again = simulate(read_scenario(applied.path()).scenario);
  CHECK(again.met());
  CHECK(again.verdicts.at(1).value.value() == near(0.31 / 0.3, 1e-4));
}

TEST_CASE("a reserve that the stream cannot carry is a shortfall, and is not cut") {
  const Allocated run(Texts{{"reserve", "[{reaches: up, fe: 0.4 g/s}]"}});
  CHECK(run.found.shortfalls.at(0).causes.at(0).limit == CutLimit::reserve);
  CHECK(run.iron(0).reserve_kg_yr == grams_a_second(0.4));
}

TEST_CASE("WLAs are summed by permit") {
  // The upper reach's 0.2 m3/s may carry 0.3 g/s, so its two outlets keep 0.29 of their 1 g/s.
  const Allocated run(
      Texts{{"sources",
             "[{id: a, reach: up, category: permit, permit: P1, flow: 0.05 m3/s, fe: 10 mg/L},"
             " {id: b, reach: up, category: permit, flow: 0.05 m3/s, fe: 10 mg/L},"
             " {id: c, reach: down, category: permit, permit: P1, flow: 0.1 m3/s, fe: 1 mg/L}]"}});
  const ResultTable table = wla_by_permit_table(run.file.scenario, run.found).value();
  REQUIRE(table.rows.size() == 2);
  CHECK(std::get<double>(table.rows[0][6]) == grams_a_second(0.145));
  CHECK(std::get<std::string>(table.rows[1][0]) == "P1");
  CHECK(std::get<double>(table.rows[1][2]) == 2);
  CHECK(std::get<double>(table.rows[1][6]) == grams_a_second(0.245));
}

TEST_CASE("the 2014 criteria with a margin of 5% give Table 5-1 of the Monongahela report") {
  const ScenarioFile file =
      read_small({{"criteria",
                   "[{name: wv-2014-warm-water, margin: 5%, ph_margin: 0.02},"
                   " {name: wv-2014-trout, margin: 5%, ph_margin: 0.02, reaches: trout}, {name: "
                   "wv-2014-water-supply, margin: 5%, omit: [ph, fe]}]"}});
  const std::vector<Endpoint>& endpoints = file.scenario.endpoints;
  const auto reaches_with = [&](std::string_view name, double target, std::size_t days) {
    for (const Endpoint& each : endpoints) {
      if (each.name() == name && each.average_days == days &&
          each.target(each.is_ph ? Bound::min : Bound::max) == near(target, 1e-3))
        return each.reaches.size();
    }
    return std::size_t{0};
  };
  CHECK(reaches_with("fe", 1.425, 4) == 2);
  CHECK(reaches_with("fe", 0.95, 4) == 1);
  CHECK(reaches_with("al", 0.7125, 1) == 2);
  CHECK(reaches_with("al", 0.0827, 4) == 1);
  CHECK(reaches_with("mn", 0.95, 1) == 2);
  CHECK(reaches_with("ph", 6.02, 1) == 2);
  CHECK(std::ranges::count_if(endpoints, &Endpoint::is_ph) == 1);
  CHECK(endpoints.back().basis == CriterionBasis::human_health);
  CHECK(file.warnings.at(0).message.find("dissolved aluminum, which only equilibrium") != std::string::npos);
}

TEST_CASE("named criteria drive an allocation") {
  // 0.3 m3/s of trout water at 0.475 mg/L carries 0.1425 g/s, of which background is 0.02.
  const Allocated run(
      {{"endpoints", ""}, {"criteria", "[{name: wv-1999-trout, margin: 5%, reaches: trout}]"}});
  CHECK(run.found.met());
  CHECK(run.left(0) == near(0.1225, 1e-4));
}

TEST_CASE("weights may be costs, by pollutant") {
  const ScenarioFile file =
      read_small({{"categories", "{aml: {kind: nonpoint, weight: {fe: 4 USD/kg, al: $2/lb}}}"}});
  const Category& aml = file.scenario.categories.at(1);
  CHECK(aml.weight_is_cost);
  CHECK(aml.weight_of(kIron) == 4);
  CHECK(aml.weight_of(Pollutant::al) == near(2 / 0.45359237, 1e-12));
}

TEST_CASE("each mistake in a policy gets one message") {
  const auto check = [](const char* key, const char* text, const char* message) {
    check_messages(messages_of(creek({{key, text}})), {message});
  };
  check("first_steps", "[{category: background, fe: 1}]", "background never is");
  check("first_steps", "[{category: permit}]", "a step that does nothing");
  check("first_steps", "[{category: permit, fe: 1}, {category: permit, fe: 2}]", "a second step for fe");
  check("reserve", "[{fe: 3 mg/L}]", "a share of land");
  check("reserve", "[{land: 2%}]", "a reserve of nothing");
  check("no_margin", "{pollutants: [fe]}", "reaches, effluent_share or both");
  check("no_margin", "{reaches: [nowhere]}", "matches no reach");
  check("criteria", "[{name: wv-2020-trout}]", "wv-2014-trout");
  check("categories", "{permit: {kind: point, weight: 4 USD/L}}", "a cost above 0");
  check("categories", "{permit: {kind: point, weight: 4 USD/kg}, aml: {kind: nonpoint}}",
        "no cost for category 'aml'");
}

}  // namespace
}  // namespace loadline::test::policy
