#include "service/workbook/xlsx.hpp"

#include <unistd.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <memory>
#include <system_error>

#include "service/input/dates.hpp"
#include "service/report/disk.hpp"
#include "service/workbook/cell_text.hpp"

namespace loadline {
namespace {

constexpr lxw_row_t kHeadingRow = 2;
constexpr lxw_row_t kFirstDataRow = 3;
constexpr int kExcelDayOf1970 = 25'569;
constexpr int kFirstTrueExcelDay = 61;  // 1 March 1900. Excel takes that year for a leap year.

void expect_written(lxw_error error) {
  if (error != LXW_NO_ERROR)
    throw std::runtime_error(std::string("cannot write the workbook: ") + lxw_strerror(error));
}

/// The library writes only to a file that has a name.
class NamedScratchFile {
 public:
  NamedScratchFile() : descriptor_(::mkstemp(path_.data())) {
    if (descriptor_.get() < 0)
      throw std::system_error(errno, std::generic_category(), "cannot make " + path_);
  }
  NamedScratchFile(const NamedScratchFile&) = delete;
  ~NamedScratchFile() { ::unlink(path_.c_str()); }

  const char* path() const { return path_.c_str(); }
  void copy_to(const Sink& sink) const {
    std::string buffer(std::size_t{1} << 18U, '\0');
    while (const ssize_t count = ::read(descriptor_.get(), buffer.data(), buffer.size())) {
      if (count < 0) throw std::system_error(errno, std::generic_category(), "cannot read " + path_);
      sink({buffer.data(), static_cast<std::size_t>(count)});
    }
  }

 private:
  std::string path_ = (std::filesystem::temp_directory_path() / "loadline-xlsx-XXXXXX").string();
  Descriptor descriptor_;
};

class XlsxBook {
 public:
  explicit XlsxBook(const char* path) {
    std::string folder = std::filesystem::temp_directory_path().string();
    lxw_workbook_options options{.constant_memory = LXW_TRUE, .tmpdir = folder.data()};
    book_.reset(workbook_new_opt(path, &options));
    if (!book_) throw std::bad_alloc();
    lxw_doc_properties properties{};
    properties.created = 946'684'800;  // 2000-01-01; without one, the library reads the clock.
    expect_written(workbook_set_properties(book_.get(), &properties));

    heading_ = new_format();
    format_set_bold(heading_);
    format_set_text_wrap(heading_);
    format_set_align(heading_, LXW_ALIGN_CENTER);
    format_set_align(heading_, LXW_ALIGN_VERTICAL_TOP);
    format_set_bg_color(heading_, 0xDDE6EF);
    format_set_bottom(heading_, LXW_BORDER_THIN);
    prose_ = new_format();
    format_set_text_wrap(prose_);
    format_set_align(prose_, LXW_ALIGN_VERTICAL_TOP);
  }

  /// The rows from `first` up to `end`.
  void add(const Sheet& sheet, std::span<const ColumnStyle> styles, std::size_t first, std::size_t end) {
    page_ = workbook_add_worksheet(book_.get(), claim_sheet_name(sheet.table->name, names_).c_str());
    if (page_ == nullptr) expect_written(LXW_ERROR_CREATING_TMPFILE);
    lay_out(styles, static_cast<lxw_row_t>(end - first));
    put_text(0, 0, sheet.table->title, format_for("General", true));
    put_text(1, 0, sheet.note, format_for("General", false));
    for (std::size_t column = 0; column < styles.size(); ++column)
      put_text(kHeadingRow, column, styles[column].heading, heading_);
    for (std::size_t row = first; row < end; ++row) {
      const bool bold = row < sheet.bold.size() && sheet.bold[row];
      for (std::size_t column = 0; column < styles.size(); ++column) {
        put(static_cast<lxw_row_t>(kFirstDataRow + row - first), column, sheet.table->rows[row][column],
            styles[column], bold);
      }
    }
  }

  void close() { expect_written(workbook_close(book_.release())); }

 private:
  lxw_format* new_format() {
    lxw_format* format = workbook_add_format(book_.get());
    if (format == nullptr) throw std::bad_alloc();
    return format;
  }

  lxw_format* format_for(const std::string& code, bool bold) {
    lxw_format*& format = formats_[bold ? 1 : 0][code];
    if (format != nullptr) return format;
    format = new_format();
    format_set_num_format(format, code.c_str());
    if (bold) format_set_bold(format);
    return format;
  }

  void lay_out(std::span<const ColumnStyle> styles, lxw_row_t rows) {
    const auto last = static_cast<lxw_col_t>(styles.size() - 1);
    for (std::size_t index = 0; index < styles.size(); ++index) {
      const auto column = static_cast<lxw_col_t>(index);
      expect_written(worksheet_set_column(page_, column, column, styles[index].width, nullptr));
    }
    worksheet_freeze_panes(page_, kFirstDataRow, 1);
    expect_written(worksheet_autofilter(page_, kHeadingRow, 0, kHeadingRow + rows, last));
    expect_written(worksheet_ignore_errors(page_, LXW_IGNORE_NUMBER_STORED_AS_TEXT, "A1:XFD1048576"));
    expect_written(worksheet_repeat_rows(page_, 0, kHeadingRow));
    worksheet_set_landscape(page_);
    worksheet_fit_to_pages(page_, 1, 0);
  }

  /// As a string, which Excel never takes for a formula.
  void put_text(lxw_row_t row, std::size_t column, std::string_view text, lxw_format* format) {
    if (text.empty()) return;
    expect_written(worksheet_write_string(page_, row, static_cast<lxw_col_t>(column),
                                          text_for_cell(text).c_str(), format));
  }

  void put(lxw_row_t row, std::size_t column, const Cell& cell, const ColumnStyle& style, bool bold) {
    const auto put_number = [&](double value, const std::string& code) {
      expect_written(
          worksheet_write_number(page_, row, static_cast<lxw_col_t>(column), value, format_for(code, bold)));
    };
    if (const auto* words = std::get_if<std::string>(&cell)) {
      const bool overflows = static_cast<double>(words->size()) > style.width;
      put_text(row, column, *words, overflows && !bold ? prose_ : format_for(style.format, bold));
    } else if (const auto* date = std::get_if<Date>(&cell)) {
      const int day = date->days_since_1970 + kExcelDayOf1970;
      if (day >= kFirstTrueExcelDay) return put_number(day, style.format);
      put_text(row, column, format_date(*date), format_for("@", bold));
    } else if (const auto* number = std::get_if<double>(&cell); number != nullptr && std::isfinite(*number)) {
      const double value = style.unit.from_base(*number) + 0.0;
      put_number(value, value != 0 && std::abs(value) < style.least_plain ? "0.00E+00" : style.format);
    }
  }

  // Closing, unlike freeing, also lets go of each sheet's temporary file.
  std::unique_ptr<lxw_workbook, decltype(&workbook_close)> book_{nullptr, workbook_close};
  lxw_worksheet* page_ = nullptr;
  lxw_format* heading_ = nullptr;
  lxw_format* prose_ = nullptr;
  std::array<std::map<std::string, lxw_format*>, 2> formats_;  // Plain and bold, by number format.
  std::set<std::string> names_;
};

}  // namespace

void write_xlsx(std::span<const Sheet> sheets, UnitSystem units, const Sink& sink, std::size_t most_rows) {
  const NamedScratchFile file;
  XlsxBook book(file.path());
  for (const Sheet& sheet : sheets) {
    std::vector<ColumnStyle> styles(sheet.table->columns.size());
    for (std::size_t column = 0; column < styles.size(); ++column)
      styles[column] = column_style(*sheet.table, column, units);
    std::size_t first = 0;
    do {
      const std::size_t end = std::min(first + most_rows - kFirstDataRow, sheet.table->rows.size());
      book.add(sheet, styles, first, end);
      first = end;
    } while (first < sheet.table->rows.size());
  }
  book.close();
  file.copy_to(sink);
}

}  // namespace loadline
