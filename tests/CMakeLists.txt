find_package(doctest REQUIRED CONFIG)
find_package(fmt REQUIRED CONFIG)
find_package(PkgConfig REQUIRED)

loadline_sources(support support/*.cpp)
add_library(loadline_test_support STATIC ${support})
target_link_libraries(loadline_test_support PUBLIC loadline::engine doctest::doctest fmt::fmt)
target_compile_definitions(loadline_test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                           LOADLINE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(loadline_test_support PUBLIC -O0)
loadline_precompile(loadline_test_support <doctest/doctest.h> <fmt/format.h>)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

# One test program for each layer. The sanitizers leave out the doctest suite named "slow".
foreach(layer engine optimizer service)
  loadline_sources(sources ${layer}/*.cpp)
  add_executable(${layer}_tests ${sources})
  target_link_libraries(${layer}_tests PRIVATE loadline_test_support loadline::${layer})
  target_precompile_headers(${layer}_tests REUSE_FROM loadline_test_support)
  add_test(NAME ${layer} COMMAND ${layer}_tests $<$<BOOL:${LOADLINE_SANITIZE}>:--test-suite-exclude=slow>
           COMMAND_EXPAND_LISTS)
endforeach()

# The service's tests start the program, and make and read zips.
add_dependencies(service_tests loadline)
target_link_libraries(service_tests PRIVATE PkgConfig::libzip)

if(NOT LOADLINE_SANITIZE)
  add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/check.sh ${PROJECT_BINARY_DIR})
endif()

# The web page, in headless Chromium. It needs python3, chromium and chromedriver on the PATH.
if(NOT LOADLINE_SANITIZE)
  add_test(NAME browser COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/browser/page_test.py $<TARGET_FILE:loadline>)
endif()

# Two local ranks of Open MPI against one process.
find_program(LOADLINE_MPIRUN mpirun.openmpi)
if(TARGET loadline-mpi AND LOADLINE_MPIRUN)
  add_test(NAME mpi COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/service/uncertainty/two_ranks.sh $<TARGET_FILE:loadline>
           $<TARGET_FILE:loadline-mpi> ${LOADLINE_MPIRUN})
endif()
