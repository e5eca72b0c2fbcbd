// The HTTP server.
#pragma once

#include <functional>
#include <string>

#include "service/http/guards.hpp"

namespace loadline {

/// Serves until the process is stopped, which is safe at any moment. `on_ready` is told the page's URL.
[[noreturn]] void serve(const ServerOptions& options,
                        const std::function<void(const std::string&)>& on_ready);

}  // namespace loadline
