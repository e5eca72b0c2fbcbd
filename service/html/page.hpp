// Putting the page together from its embedded parts.
#pragma once

#include <string>
#include <string_view>

#include "service/html/report.hpp"

namespace loadline {

/// `json` is what the page's scripts read; page/data.js gives its form.
std::string report_page(const ReportText& text, std::string_view json);

}  // namespace loadline
