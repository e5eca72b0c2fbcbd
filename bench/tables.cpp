// Reading a generated table of a million rows: time and memory against its size.
#include <fmt/format.h>

#include <iterator>
#include <stdexcept>

#include "bench/bench.hpp"
#include "service/input/table.hpp"

namespace loadline::bench {
namespace {

// The seconds taken.
double read_generated_table(std::size_t rows, char separator, char mark) {
  std::string bytes = fmt::format("id{0}date{0}flow (cfs){0}fe (mg/L){0}al (mg/L)\n", separator);
  bytes.reserve(48 * rows);
  for (std::size_t row = 0; row < rows; ++row) {
    fmt::format_to(std::back_inserter(bytes), "s{2}{0}2020-01-{3:02}{0}{4}{1}25{0}{5}{1}5{0}0{1}{4}\n",
                   separator, mark, row, 1 + row % 28, row % 997, row % 89);
  }
  const double seconds = seconds_of([&] {
    Diagnostics diagnostics;
    const std::optional<Table> table = read_table(bytes, "generated", diagnostics);
    if (!table || table->rows() != rows || table->cell(1, 2) != "1.25") throw std::runtime_error("misread");
  });
  const double megabytes = static_cast<double>(bytes.size()) / (1024 * 1024);
  report(fmt::format("{} rows, {:.0f} MB, decimal mark '{}'", rows, megabytes, mark),
         fmt::format("{:.2f} s", seconds), "a few seconds");
  report("  peak memory of the process over the file's size",
         fmt::format("{:.1f}", peak_megabytes() / megabytes));
  return seconds;
}

void run_tables(const Flags& /*flags*/) {
  const double quarter = read_generated_table(250'000, ',', '.');
  const double whole = read_generated_table(1'000'000, ',', '.');
  read_generated_table(1'000'000, ';', ',');
  report("time for four times the rows", fmt::format("{:.1f} times", whole / quarter), "about 4");
}

const Benchmark kTablesBenchmark("tables", "reading a table of a million rows", run_tables);

}  // namespace
}  // namespace loadline::bench
