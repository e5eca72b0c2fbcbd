# Debian has two packages named NLopt, in nlopt/ and nlopt_cxx/, and only the first has NLopt::nlopt.
set(CMAKE_FIND_PACKAGE_SORT_ORDER NAME)
set(CMAKE_FIND_PACKAGE_SORT_DIRECTION ASC)
find_package(NLopt REQUIRED CONFIG)
find_package(TBB REQUIRED CONFIG)
find_package(PkgConfig REQUIRED)
pkg_check_modules(clp REQUIRED IMPORTED_TARGET GLOBAL clp)

loadline_sources(sources *.cpp)
add_library(loadline_optimizer STATIC ${sources})
add_library(loadline::optimizer ALIAS loadline_optimizer)
target_link_libraries(loadline_optimizer PUBLIC loadline::engine PRIVATE NLopt::nlopt TBB::tbb PkgConfig::clp)
target_compile_options(loadline_optimizer PRIVATE $<$<CONFIG:Release>:-O2>)
