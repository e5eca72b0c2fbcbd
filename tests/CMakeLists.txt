find_package(doctest REQUIRED CONFIG)

loadline_sources(support support/*.cpp)
add_library(loadline_test_support STATIC ${support})
target_link_libraries(loadline_test_support PUBLIC loadline::engine doctest::doctest)
target_compile_definitions(loadline_test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                           LOADLINE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
loadline_build_quickly(loadline_test_support)

# One test program for each layer.
foreach(layer engine optimizer service)
  loadline_sources(sources ${layer}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  add_executable(${layer}_tests ${sources})
  target_link_libraries(${layer}_tests PRIVATE loadline_test_support loadline::${layer})
  target_compile_options(${layer}_tests PRIVATE -O0)
  add_test(NAME ${layer} COMMAND ${layer}_tests)
endforeach()
