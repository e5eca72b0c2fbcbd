#include "service/input/tabular/delimited_text.hpp"

#include <algorithm>
#include <tuple>

#include "service/input/limits.hpp"
#include "service/input/tabular/margins.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

class Scanner {
 public:
  Scanner(std::string_view text, char separator) : text_(text), separator_(separator) {
    while (!at_end() && is_preamble(rest_of_line())) {
      // Excel's own way of stating the separator.
      if (trimmed(rest_of_line()).starts_with("sep=") && rest_of_line().size() > 4)
        separator_ = rest_of_line()[4];
      at_ += rest_of_line().size();
      skip_line_end();
    }
  }

  char separator() const { return separator_; }
  bool at_end() const { return at_ >= text_.size(); }
  std::size_t line() const { return line_; }

  /// The next row, valid until the next call; none if its quotes are wrong.
  std::optional<std::span<const std::string>> next_row() {
    std::size_t count = 0;
    do {
      if (count == cells_.size()) cells_.emplace_back();
      if (!read_cell(cells_[count++])) return std::nullopt;
    } while (count <= limits::kTableColumns && take(separator_));
    skip_line_end();
    return std::span(cells_).first(count);
  }

 private:
  // A spreadsheet quotes a comment that holds a comma.
  static bool is_preamble(std::string_view line) {
    line = trimmed(line);
    return line.empty() || line.starts_with('#') || line.starts_with("\"#") || line.starts_with("sep=") ||
           line.starts_with("```");
  }

  std::string_view rest_of_line() const { return text_.substr(at_, text_.find_first_of("\r\n", at_) - at_); }
  bool at_cell_end() const {
    return at_end() || text_[at_] == separator_ || text_[at_] == '\n' || text_[at_] == '\r';
  }

  bool take(char letter) {
    if (at_end() || text_[at_] != letter) return false;
    ++at_;
    return true;
  }

  void skip_spaces() {
    while (!at_cell_end() && (text_[at_] == ' ' || text_[at_] == '\t')) ++at_;
  }

  bool skip_line_end() {
    const std::size_t length = line_end_at(text_, at_);
    at_ += length;
    if (length > 0) ++line_;
    return length > 0;
  }

  bool read_cell(std::string& cell) {
    skip_spaces();
    if (take('"')) return read_quoted(cell);
    const std::size_t start = at_;
    while (!at_cell_end()) ++at_;
    cell.assign(text_.substr(start, at_ - start));
    return true;
  }

  bool read_quoted(std::string& cell) {
    cell.clear();
    while (!at_end()) {
      if (skip_line_end()) {
        cell += '\n';
      } else if (!take('"')) {
        cell += text_[at_++];
      } else if (take('"')) {
        cell += '"';
      } else {
        skip_spaces();
        return at_cell_end();
      }
    }
    return false;
  }

  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
  char separator_;
  std::vector<std::string> cells_;  // Reused from row to row.
};

// False, after a report, if it stops short.
bool scan_rows(Scanner scanner, std::size_t most_rows, Grid& grid, Diagnostics& diagnostics) {
  grid.separator = scanner.separator();
  while (!scanner.at_end() && grid.rows() < most_rows) {
    const std::size_t line = scanner.line();
    const std::optional<std::span<const std::string>> cells = scanner.next_row();
    if (!cells) {
      diagnostics.error({grid.file(), line}, "a quote that is not closed at the end of its cell",
                        "quotes around the whole cell, and any quote inside it doubled");
      return false;
    }
    if (!grid.add_row(*cells, line, diagnostics)) return false;
  }
  return true;
}

// The separator that gives a header of names we know; or else the most rows as wide as their header.
char find_separator(std::string_view text) {
  char best = ',';
  std::tuple<bool, std::size_t, std::size_t> best_fit;
  for (const char separator : {',', '\t', ';', '|'}) {
    if (text.find(separator) == std::string_view::npos) continue;
    Grid start("");
    Diagnostics unused;
    scan_rows(Scanner(text, separator), kHeaderSearchRows, start, unused);
    if (start.rows() == 0) continue;
    const std::size_t header = find_header(start);
    if (start.filled(header) < 2 || start.first_text(header).starts_with("# ")) continue;
    std::size_t even_rows = 0;
    for (std::size_t row = header; row < start.rows(); ++row)
      even_rows += start.width(row) == start.width(header) ? 1 : 0;
    const std::tuple fit(usual_headings_in(start, header) >= 2, even_rows, start.width(header));
    if (fit <= best_fit) continue;
    best_fit = fit;
    best = separator;
  }
  return best;
}

}  // namespace

std::optional<Grid> read_delimited_text(std::string_view text, std::string_view file,
                                        Diagnostics& diagnostics) {
  Grid grid(file);
  if (!scan_rows(Scanner(text, find_separator(text)), text.size(), grid, diagnostics)) return std::nullopt;
  return grid;
}

}  // namespace loadline
