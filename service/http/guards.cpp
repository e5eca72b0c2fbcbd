#include "service/http/guards.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <openssl/crypto.h>

#include <algorithm>
#include <cctype>
#include <charconv>

#include "service/input/text.hpp"

namespace loadline {
namespace {

std::string without_port(const std::string& host) {
  if (host.starts_with('[')) return host.substr(1, host.find(']') - 1);
  return host.substr(0, host.find(':'));
}

// Another site's page can reach a loopback server through the user's browser: by a form (Origin shows it),
// or by pointing its own name at 127.0.0.1 (Host shows it). With a token, any name for this machine will do.
void check_site(const HttpRequest& request, const ServerOptions& options) {
  const std::string host = lower_case(request.header("host").value_or(""));
  if (host.empty() || (options.token.empty() && !is_loopback(without_port(host))))
    throw Refusal(403, "found the Host " + in_quotes(host) + "; expected localhost or a loopback address");
  const std::string origin = lower_case(request.header("origin").value_or("http://" + host));
  if (origin != "http://" + host && origin != "https://" + host)
    throw Refusal(403, "found the Origin " + in_quotes(origin) + "; expected this server's own page");
}

void check_token(const HttpRequest& request, const std::string& token) {
  constexpr std::string_view kScheme = "bearer ";
  const std::string given = request.header("authorization").value_or("");
  if (given.size() != kScheme.size() + token.size() || !lower_case(given).starts_with(kScheme) ||
      CRYPTO_memcmp(given.data() + kScheme.size(), token.data(), token.size()) != 0)
    throw Refusal(401, "this server needs its token, as 'Authorization: Bearer TOKEN'");
}

// The size of a chunked or compressed body is known only once it has been read.
std::size_t body_length(const HttpRequest& request, std::size_t most_mb) {
  if (request.header("transfer-encoding")) throw Refusal(411, "send the body with a Content-Length");
  if (request.header("content-encoding"))
    throw Refusal(415, "send the body without Content-Encoding; its files may be in a zip");
  const std::string text = request.header("content-length").value_or("0");
  std::size_t length = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), length);
  if (error != std::errc() || end != text.data() + text.size())
    throw Refusal(400, "found the Content-Length " + in_quotes(text) + "; expected a number");
  if (length > most_mb * kBytesPerMegabyte)
    throw Refusal(413, fmt::format("the upload is over this server's limit of {} MB", most_mb));
  return length;
}

}  // namespace

bool is_loopback(const std::string& host) {
  in_addr four{};
  in6_addr six{};
  if (::inet_pton(AF_INET, host.c_str(), &four) == 1) return ntohl(four.s_addr) >> 24U == IN_LOOPBACKNET;
  if (::inet_pton(AF_INET6, host.c_str(), &six) == 1) return IN6_IS_ADDR_LOOPBACK(&six);
  return host == "localhost";
}

void check_exposure(const ServerOptions& options) {
  if (options.token.empty()) {
    if (is_loopback(options.host)) return;
    throw UsageError(
        fmt::format("--host {} lets other machines connect, so it needs --token-file or LOADLINE_TOKEN",
                    in_quotes(options.host)));
  }
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("-._~+/=").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (options.token.size() < 16 || !std::ranges::all_of(options.token, is_plain))
    throw UsageError("the token must be 16 or more letters, digits or -._~+/=; try `openssl rand -hex 16`");
}

std::size_t admit(const HttpRequest& request, const ServerOptions& options) {
  check_site(request, options);
  if (!options.token.empty() && request.path.starts_with("/api/")) check_token(request, options.token);
  return body_length(request, options.limits.upload_mb);
}

}  // namespace loadline
