#include "service/html/page.hpp"

#include <fmt/core.h>
#include <openssl/evp.h>
#include <openssl/sha.h>

#include <array>
#include <map>
#include <stdexcept>

#include "service/embedded.hpp"

namespace loadline {

EmbeddedFiles report_files();

namespace {

std::string html_text(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (std::string_view("<>&\"'").find(letter) == std::string_view::npos) {
      escaped += letter;
    } else {
      escaped += fmt::format("&#{};", static_cast<int>(letter));
    }
  }
  return escaped;
}

/// In JSON, `<` can only stand in a string. Without it, nothing can end the script element.
std::string script_safe(std::string_view json) {
  std::string escaped;
  escaped.reserve(json.size());
  for (const char letter : json) {
    if (letter == '<') {
      escaped += "\\u003c";
    } else {
      escaped += letter;
    }
  }
  return escaped;
}

/// How a Content-Security-Policy names the one inline script or style that it allows.
std::string policy_source(std::string_view content) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  if (EVP_Digest(content.data(), content.size(), digest.data(), nullptr, EVP_sha256(), nullptr) != 1)
    throw std::runtime_error("SHA-256 is not available");
  std::array<unsigned char, std::size_t{2} * SHA256_DIGEST_LENGTH> base64{};
  const int length = EVP_EncodeBlock(base64.data(), digest.data(), SHA256_DIGEST_LENGTH);
  return "'sha256-" + std::string(base64.begin(), base64.begin() + length) + "'";
}

std::string findings_html(const std::vector<Finding>& findings) {
  std::string html;
  for (const Finding& finding : findings) {
    if (finding.sentences.empty()) continue;
    html += "<div><h3>" + html_text(finding.heading) + "</h3><ul>\n";
    for (const std::string& sentence : finding.sentences) html += "<li>" + html_text(sentence) + "</li>\n";
    html += "</ul></div>\n";
  }
  return html;
}

/// The chart library and then the page's own scripts, in the order in which they are embedded.
std::string joined_scripts() {
  std::string script;
  for (const EmbeddedFile& file : report_files()) {
    if (!file.name.ends_with(".js")) continue;
    // The library's source map is not in the page.
    script.append(file.bytes.substr(0, file.bytes.rfind("//# sourceMappingURL="))).append(";\n");
  }
  return script;
}

/// Replaces each {{name}} in one pass, so that a value is never searched for names.
std::string filled(std::string_view form, const std::map<std::string_view, std::string>& values) {
  std::string page;
  for (std::size_t open = form.find("{{"); open != std::string_view::npos; open = form.find("{{")) {
    const std::size_t close = form.find("}}", open);
    page.append(form.substr(0, open)).append(values.at(form.substr(open + 2, close - open - 2)));
    form.remove_prefix(close + 2);
  }
  return page.append(form);
}

}  // namespace

std::string report_page(const ReportText& text, std::string_view json) {
  const std::string script = joined_scripts();
  const std::string style(embedded_bytes(report_files(), "report.css"));
  return filled(embedded_bytes(report_files(), "report.html"),
                {{"script_source", policy_source(script)},
                 {"style_source", policy_source(style)},
                 {"script", script},
                 {"style", style},
                 {"title", html_text(text.title)},
                 {"subtitle", html_text(text.subtitle)},
                 {"standing", text.met ? "met" : "unmet"},
                 {"answer", html_text(text.answer)},
                 {"findings", findings_html(text.findings)},
                 {"basis", findings_html(text.basis)},
                 {"version", html_text(program_version())},
                 {"licence", html_text(embedded_bytes(report_files(), "licence"))},
                 {"data", script_safe(json)}});
}

}  // namespace loadline
