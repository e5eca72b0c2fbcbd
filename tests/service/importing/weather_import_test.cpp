#include "tests/service/importing/importing_support.hpp"
#include "tests/service/input_support.hpp"

namespace loadline::test::importing {

TEST_CASE("import weather tells the units, drops flagged values, and feeds a scenario") {
  const Printed printed = import_text("weather",
                                      "STATION,DATE,AWND,TMAX,TMAX_ATTRIBUTES,TMIN\n"
                                      "X,2020-01-01,2.5,68,\",,W\",32\nX,2020-01-02,10,99,\",I,W\",32\n"
                                      "X,2020-01-03,10,50,\",,W\",32\n");
  check_printed(printed, {"2020-01-01,10,,1.1176\n2020-01-02,,,4.4704\n2020-01-03,5,"},
                {"--file-units us", "Skipped 1 value"});
  const ScenarioFile file =
      read_small({{"period", "{start: 2020-01-01, end: 2020-01-03}"}, {"weather", "{file: w.csv}"}},
                 {{"w.csv", printed.out}});
  const auto& [air, wind] = *file.scenario.chemistry.weather;
  CHECK(air == DailySeries{10, 7.5, 5});
  CHECK(wind.back() == near(4.4704, 1e-12));

  check_printed(import_text("weather", "DATE,TMAX,TMIN\n2020-01-01,20.5,9.5\n"), {"2020-01-01,15,"});
  check_printed(import_text("weather", "DATE,TMAX,TMIN\n2020-01-01,205,95\n"), {"2020-01-01,15,"});
  check_turned_down(import_text("weather", "DATE,TMAX,TMIN\n2020-01-01,20,10\n"), "--file-units");
  check_turned_down(import_text("weather", "STATION,DATE,TAVG\nA,2020-01-01,1.5\nB,2020-01-01,2\n"),
                    "A or B");
}

TEST_CASE("import weather reads real GHCN files" * needs_shared()) {
  const auto weather = [](const std::string& name) {
    return import_file("weather", real_file("formats/ghcn/" + name));
  };
  check_printed(weather("USC00411885.dly"), {"1912-01-26,18.3,\n"}, {"no wind"});
  check_printed(weather("USC00042319_2018.csv"), {"2018-01-01,9.72222,0\n"}, {"365 days"});
  check_printed(weather("USW00023272_with_attributes.csv"), {"2017-01-01,9.16667,1.27\n"}, {"478 days"});
}

}  // namespace loadline::test::importing
