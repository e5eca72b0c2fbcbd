find_package(fmt REQUIRED CONFIG)

loadline_sources(sources *.cpp)
add_executable(loadline_bench EXCLUDE_FROM_ALL ${sources})
target_link_libraries(loadline_bench PRIVATE loadline::service fmt::fmt)
target_compile_definitions(loadline_bench PRIVATE LOADLINE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
loadline_build_quickly(loadline_bench)
loadline_precompile(loadline_bench <fmt/format.h>)
add_dependencies(loadline_bench loadline)
