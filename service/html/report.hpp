// report.html: one file that works offline and prints. See docs/report.md.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "service/report/study.hpp"
#include "service/report/table.hpp"

namespace loadline {

inline constexpr const char* kReportName = "report.html";

/// One part of the answer, such as "What fails".
struct Finding {
  std::string heading;
  std::vector<std::string> sentences;
};

/// The words of a report. All of them are plain text.
struct ReportText {
  std::string title;
  std::string subtitle;
  std::string answer;
  bool met = true;
  std::vector<Finding> findings;  ///< Under the answer.
  std::vector<Finding> basis;     ///< Inputs and assumptions, at the end.
};

/// The sentence that a command's summary opens with, on one line.
std::string opening_of(std::string_view summary);
/// What a reader needs to judge and repeat a run. Parts with nothing to say are left out.
std::vector<Finding> basis_of(const std::vector<std::string>& assumptions,
                              const std::vector<Diagnostic>& warnings, const std::vector<InputFile>& inputs,
                              const std::string& sha256);
ReportText report_text(const Study& study, UnitSystem units);

/// The reaches whose daily values a report has room for, the most telling first.
std::vector<std::size_t> charted_reaches(const Scenario& scenario);

std::string study_report(const Study& study, std::span<const ResultTable> tables, UnitSystem units);
/// A report without figures, for results that have no stream network.
std::string tables_report(const ReportText& text, std::span<const ResultTable> tables, UnitSystem units);
/// The same, with `json` under `key` in the page's data, for a script that draws figures of its own.
std::string figures_report(const ReportText& text, std::span<const ResultTable> tables, UnitSystem units,
                           const std::string& key, std::string_view json);

}  // namespace loadline
