#include "service/report/study.hpp"

namespace loadline {

std::string_view program_version() {
  return LOADLINE_VERSION;
}

}  // namespace loadline
