// --reliability. With one uncertain input, the least cut or cost is that for the input's own quantile.
#include "tests/service/uncertainty/brook.hpp"

namespace loadline::test::unsure {
namespace {

const std::string kUnsureLoad =
    "uncertainty: {inputs: [{parameter: fe_load, distribution: lognormal, cv: 30%, each: true}]}\n";
const std::string kTwoSeeps = R"(reaches: [{id: east}, {id: west fork}]
sources:
  - {id: a, reach: east, category: mine, fe: 631.152 kg/yr}
  - {id: b, reach: west fork, category: stubborn, fe: 631.152 kg/yr}
allocation: {order: [[mine, stubborn]]}
endpoints: [{pollutant: fe, max: 0.5 mg/L}]
)";

TEST_CASE_FIXTURE(Brook,
                  "the cut is that for the 90th percentile of the load, and the margin follows from it") {
  const std::string file = with(kUnsureLoad +
                                "endpoints: [{pollutant: fe, max: 0.5 mg/L, margin: 60%, average: 2 d,"
                                " exceedances: 0 per 3 yr, below_flow: 1 L/s, basis: acute}]");
  const double kept = std::exp(-kZ90 * sigma_of(0.3));
  for (const char* method : {"top-down", "optimal"}) {
    const nlohmann::json result = result_of({"allocate", file, "--reliability", "90%", "--method", method});
    const nlohmann::json& found = result["reliability"];
    CHECK(result["met"] == true);
    CHECK(number_at(result["endpoints"][0], "value") == near(0.5 * kept, 0.015));
    CHECK(number_at(found["margins"][0], "margin_share") == near(1 - kept, 0.03));
    CHECK(number_at(found["margins"][0], "stated_margin") == near(0.3, 1e-9));
    CHECK(number_at(result["tmdl"][1], "mos_kg_yr") == near(0.5 * 631.152 * (1 - kept), 0.03));
    CHECK(number_at(found["check"], "chance") == near(0.9, 0.015));
    CHECK(found["check"]["seed"] == 2);
    CHECK(has(text_of("out/report.html"), "Made for 90% reliability"));

    // The applied scenario has the new margin, and repeats both the answer and its check.
    REQUIRE(run({"simulate", "out/scenario", "--out", "again"}) == 0);
    const nlohmann::json again = nlohmann::json::parse(text_of("again/result.json"))["endpoints"][0];
    for (const char* key : {"statistic", "target", "value", "met"})
      CHECK(again[key] == result["endpoints"][0][key]);
  }
  REQUIRE(run({"uncertainty", "out/scenario", "--seed", "2", "--members", "200", "--sweep", "none", "--out",
               "again"}) == 0);
  CHECK(text_of("again/chances.csv") == text_of("out/chances.csv"));
}

TEST_CASE_FIXTURE(Brook, "two independent reaches must each hold in the square root of the share") {
  const std::string file =
      with(kUnsureLoad + kTwoSeeps + "categories: {mine: {kind: nonpoint}, stubborn: {kind: nonpoint}}");
  const nlohmann::json result = result_of({"allocate", file, "--reliability", "81%"});
  for (const nlohmann::json& endpoint : result["endpoints"])
    CHECK(number_at(endpoint, "value") == near(0.5 * std::exp(-kZ90 * sigma_of(0.3)), 0.03));
}

TEST_CASE_FIXTURE(Brook,
                  "a limit on one cut is made up for elsewhere, or else reported without ruining the rest") {
  const auto with_limit = [&](const std::string& share) {
    return with(kUnsureLoad + kTwoSeeps +
                "categories: {mine: {kind: nonpoint}, stubborn: {kind: nonpoint, max_reduction: " + share +
                "}}");
  };
  // 0.45 mg/L holds in 64% of members, so 90% is out of reach, and the other reach is cut for 90% alone.
  nlohmann::json result = result_of({"allocate", with_limit("55%"), "--reliability", "90%"}, 3);
  CHECK(result["met"] == false);
  CHECK(out.starts_with("A reliability of 90% was not reached"));
  CHECK(result["reliability"]["margins"][1]["out_of_reach"] == "yes");
  CHECK(number_at(result["endpoints"][0], "value") == near(0.5 * std::exp(-kZ90 * sigma_of(0.3)), 0.015));
  CHECK(number_at(result["endpoints"][1], "value") == near(0.45, 0.002));

  // For 60%, the other reach must hold in about 60 / 64 of them, where 77% each would have done.
  result = result_of({"allocate", with_limit("55%"), "--reliability", "60%"});
  CHECK(number_at(result["reliability"]["margins"][0], "chance") == near(0.60 / 0.64, 0.04));
}

TEST_CASE_FIXTURE(Brook, "a doser is sized for the 10th percentile of its performance") {
  // 0.01 m3/s at 200 mg/L meets twice as much clean water, and 170 mg/L must go to leave 10.
  const std::string file = with(R"(catalog: monday-creek-2004
sources: [{id: portal, reach: east, category: mine, flow: 0.01 m3/s, net_acidity: 200 mg/L}]
endpoints: [{pollutant: net_acidity, max: 10 mg/L}]
sites: [{id: s, sources: portal, kinds: kiln_dust_doser}]
uncertainty: {members: 100, inputs: [{parameter: performance, distribution: uniform, min: 80%, max: 120%}]})");
  const nlohmann::json result = result_of({"design", file, "--reliability", "0.9"});
  CHECK(number_at(result["design"]["structures"][0], "acid_removed_kg_yr") ==
        near(170 * 315.576 / 0.84, 0.015));
  const nlohmann::json& found = result["reliability"];
  CHECK(number_at(found["check"], "chance") == near(0.9, 0.03));
  CHECK(number_at(found["rounds"][0], "cost_usd") < number_at(result["design"], "cost_usd"));
  CHECK(run({"design", file, "--reliability", "90%", "--budget", "1e6"}) == 2);
}

TEST_CASE_FIXTURE(Brook,
                  "nothing is cut where the stream is reliable already, and bad requests are refused") {
  const nlohmann::json result =
      result_of({"allocate", with(kUnsureLoad + "endpoints: [{pollutant: fe, max: 5 mg/L}]"), "--reliability",
                 "90%", "--members", "20"});
  CHECK(result["cuts"].empty());
  for (const char* share : {"90", "100%", "10%", "often"})
    CHECK(run({"allocate", "brook", "--reliability", share}) == 2);
  CHECK(run({"allocate", "brook", "--reliability", "99%", "--members", "50"}) == 2);
  CHECK(has(err, "--members 200 or more"));
  CHECK(run({"allocate", "brook", "--seed", "3"}) == 2);
}

}  // namespace
}  // namespace loadline::test::unsure
