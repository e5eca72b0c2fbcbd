// What every test file needs: doctest, a comparison that is truly relative, and the shared data.
#pragma once

#include <doctest/doctest.h>

#include <filesystem>

namespace loadline::test {

/// Equal to `expected` within `share` of it. A bare Approx would also pass anything within `share` of zero.
inline doctest::Approx near(double expected, double share) {
  return doctest::Approx(expected).epsilon(share).scale(0);
}

inline std::filesystem::path source_dir() {
  return LOADLINE_SOURCE_DIR;
}

/// Real data that is not ours to ship lies beside the checkout.
inline std::filesystem::path shared_dir() {
  return source_dir().parent_path() / "shared";
}

/// For `TEST_CASE("..." * needs_shared())`: reports the case as skipped where that data is absent.
inline doctest::skip needs_shared() {
  return {!std::filesystem::exists(shared_dir() / "cases")};
}

}  // namespace loadline::test
