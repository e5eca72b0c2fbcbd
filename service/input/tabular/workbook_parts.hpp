// The XML files inside a workbook, unpacked and parsed within bounds.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct zip;
namespace pugi {
class xml_node;
}

namespace loadline {

/// Why a workbook cannot be read.
struct WorkbookTrouble {
  std::string found;
  std::string expected = "an .xlsx workbook as a spreadsheet saves it, without a password; or CSV";
};

/// Each function throws WorkbookTrouble.
class WorkbookParts {
 public:
  /// `bytes` must outlive this object.
  explicit WorkbookParts(std::string_view bytes);
  /// Empty if there is no such part. What is unpacked is counted, whatever size the archive claims.
  std::string unpack(const std::string& name);
  /// The most that this workbook may unpack to.
  std::size_t most_bytes() const { return most_bytes_; }

 private:
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t most_bytes_;
  std::size_t unpacked_ = 0;
};

/// The name without its namespace's prefix.
std::string_view local_name(std::string_view name);
/// Parses each element of this name on its own, since the tree of a whole sheet would be many times its size.
void for_each_element(std::string_view xml, std::string_view name,
                      const std::function<void(const pugi::xml_node&)>& visit);

}  // namespace loadline
