# find_package(loadline) gives loadline::engine and loadline::optimizer. They are static libraries, so
# whatever they link must be found too.
include(CMakeFindDependencyMacro)
find_dependency(TBB CONFIG)
find_dependency(hwy CONFIG)
find_dependency(PkgConfig)
pkg_check_modules(clp REQUIRED QUIET IMPORTED_TARGET clp)

# Debian has two packages named NLopt, and only the first by name has NLopt::nlopt.
function(loadline_find_nlopt)
  set(CMAKE_FIND_PACKAGE_SORT_ORDER NAME)
  set(CMAKE_FIND_PACKAGE_SORT_DIRECTION ASC)
  find_package(NLopt REQUIRED CONFIG)
endfunction()
loadline_find_nlopt()

include(${CMAKE_CURRENT_LIST_DIR}/loadline-targets.cmake)
