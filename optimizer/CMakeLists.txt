# Debian has two packages named NLopt, in nlopt/ and nlopt_cxx/, and only the first has NLopt::nlopt.
set(CMAKE_FIND_PACKAGE_SORT_ORDER NAME)
set(CMAKE_FIND_PACKAGE_SORT_DIRECTION ASC)
find_package(NLopt REQUIRED CONFIG)
find_package(TBB REQUIRED CONFIG)

loadline_sources(sources *.cpp)
add_library(loadline_optimizer STATIC ${sources})
add_library(loadline::optimizer ALIAS loadline_optimizer)
target_link_libraries(loadline_optimizer PUBLIC loadline::engine PRIVATE NLopt::nlopt TBB::tbb)
