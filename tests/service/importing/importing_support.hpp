// Running the commands that read downloads, on real files and on text of our own.
#pragma once

#include <sstream>

#include "service/cli/command_line.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test::importing {

using namespace output;
using Words = std::vector<std::string>;

struct Printed {
  ExitStatus status;
  std::string out;
  std::string err;
};

inline Printed run_words(const Words& words) {
  std::ostringstream out;
  std::ostringstream err;
  const ExitStatus status = run_command_line(words, {out, err, false});
  return {status, out.str(), err.str()};
}

inline std::string real_file(const std::string& name) {
  return (shared_dir() / "data" / name).string();
}

inline Printed import_file(const std::string& kind, const std::string& file, Words options = {}) {
  options.insert(options.begin(), {"import", kind, file});
  return run_words(options);
}

inline Printed import_text(const std::string& kind, const std::string& text, const Words& options = {}) {
  const Scratch scratch;
  put(scratch / "download", text);
  return import_file(kind, scratch / "download", options);
}

inline void check_printed(const Printed& printed, const Words& in_table, const Words& in_notes = {}) {
  INFO(printed.err, printed.out.substr(0, 600));
  CHECK(printed.status == ExitStatus::done);
  for (const std::string& part : in_table) CHECK_MESSAGE(has(printed.out, part), part);
  for (const std::string& part : in_notes) CHECK_MESSAGE(has(printed.err, part), part);
}

inline void check_turned_down(const Printed& printed, const std::string& reason) {
  INFO(printed.err, reason);
  CHECK(printed.status == ExitStatus::bad_input);
  CHECK(printed.out.empty());
  CHECK(has(printed.err, reason));
}

inline const std::string kTwoSiteRdb =
    "# A made-up file\n"
    "agency_cd\tsite_no\tdatetime\t1_00060_00001\t2_00060_00003\t2_00060_00003_cd\n"
    "5s\t15s\t20d\t14n\t14n\t10s\n"
    "USGS\t0101\t2020-01-01\t999\t100\tA:e\n"
    "USGS\t0101\t2020-01-02\t999\tIce\tP\n"
    "USGS\t0101\t2020-01-03\t999\t0\n"
    "#\n"
    "agency_cd\tsite_no\tdatetime\t3_00060_00003\n"
    "5s\t15s\t20d\t14n\n"
    "USGS\t0202\t2020-01-01\t1000\n";

/// 1 splits into 2 and its minor path 3, which join again in 4.
inline const std::string kSplitFlowlines =
    "COMID,GNIS_NAME,LENGTHKM,FromNode,ToNode,Divergence,AreaSqKM,SLOPE\n"
    "1,=Run,1,10,11,0,8,0.02\n"
    "3,,1,11,12,2,,-9998\n"
    "2,,1,11,12,1,4,0.01\n"
    "4,,1,12,13,0,2,0.005\n";

}  // namespace loadline::test::importing
