#include "service/input/delimited_text.hpp"

#include <algorithm>

#include "service/input/limits.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {
    while (!at_end() && is_preamble(rest_of_line())) {
      at_ += rest_of_line().size();
      skip_line_end();
    }
    const std::string_view header = rest_of_line();
    if (header.find(',') == std::string_view::npos) {
      if (header.find(';') != std::string_view::npos) separator_ = ';';
      if (trimmed(header).find('\t') != std::string_view::npos) separator_ = '\t';
    }
  }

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
    return line.empty() || line.starts_with('#') || line.starts_with("\"#");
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
  char separator_ = ',';
  std::vector<std::string> cells_;  // Reused from row to row.
};

}  // namespace

bool read_delimited_text(std::string_view text, Table& table, Diagnostics& diagnostics) {
  for (Scanner scanner(text); !scanner.at_end();) {
    const std::size_t line = scanner.line();
    const std::optional<std::span<const std::string>> cells = scanner.next_row();
    if (!cells) {
      diagnostics.error({table.header_place().file, line},
                        "a quote that is not closed at the end of its cell",
                        "quotes around the whole cell, and any quote inside it doubled");
      return false;
    }
    if (!table.add_row(*cells, line, diagnostics)) return false;
  }
  return true;
}

}  // namespace loadline
