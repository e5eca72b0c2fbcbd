#include "service/http/message.hpp"

namespace loadline {

std::string media_type(std::string_view path) {
  static const std::map<std::string, std::string> types{
      {".css", "text/css; charset=utf-8"},
      {".csv", "text/csv; charset=utf-8"},
      {".geojson", "application/geo+json"},
      {".html", "text/html; charset=utf-8"},
      {".js", "text/javascript; charset=utf-8"},
      {".json", "application/json"},
      {".md", "text/plain; charset=utf-8"},
      {".png", "image/png"},
      {".svg", "image/svg+xml"},
      {".txt", "text/plain; charset=utf-8"},
      {".xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"},
      {".yaml", "text/plain; charset=utf-8"},
      {".zip", "application/zip"}};
  const auto found = types.find(std::filesystem::path(path).extension().string());
  return found == types.end() ? "application/octet-stream" : found->second;
}

// A report that the page fetches with a token and shows in a frame inherits this policy, and its scripts
// and styles are inline.
HttpReply page_reply(std::string_view path) {
  return {
      .type = media_type(path),
      .headers = {{"Content-Security-Policy",
                   "default-src 'self'; script-src 'self' 'unsafe-inline'; style-src 'self' 'unsafe-inline'; "
                   "img-src 'self' data: blob:; frame-src 'self' blob:; object-src 'none'; base-uri 'none'; "
                   "form-action 'self'; frame-ancestors 'self'"}}};
}

HttpReply sandboxed_reply(std::string_view path) {
  return {.type = media_type(path),
          .headers = {{"Content-Security-Policy",
                       "sandbox allow-scripts allow-downloads allow-modals; default-src 'none'; "
                       "script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; "
                       "font-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'"}}};
}

}  // namespace loadline
