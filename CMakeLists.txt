cmake_minimum_required(VERSION 3.25)
project(loadline VERSION 0.1.0 DESCRIPTION "TMDLs for streams damaged by acid mine drainage" LANGUAGES CXX)

option(LOADLINE_PROGRAM "Build the program, and not only the engine and optimizer" ${PROJECT_IS_TOP_LEVEL})
option(LOADLINE_WERROR "Treat compiler warnings as errors" OFF)
option(LOADLINE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -Wno-subobject-linkage -fno-math-errno)
if(LOADLINE_WERROR)
  add_compile_options(-Werror)
endif()
if(LOADLINE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

# The .cpp files in and below the calling folder: a new file needs no entry here.
# The files of a folder compile as one unit, several times faster than apart, since they use the same
# templates. Their private names must therefore differ.
function(loadline_sources variable)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
  foreach(file IN LISTS found)
    cmake_path(GET file PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    set_source_files_properties(${file} PROPERTIES UNITY_GROUP ${name})
  endforeach()
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

# Code that is not on the simulation's path builds in half the time at -O1, and runs as fast.
function(loadline_build_quickly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# Most of a small file's time goes to the standard library's headers, so a target of many files parses
# them once, with any others named. A file still includes what it uses.
function(loadline_precompile target)
  target_precompile_headers(${target} PRIVATE <algorithm> <array> <cmath> <filesystem> <fstream> <functional>
                            <map> <memory> <numeric> <optional> <ranges> <set> <span> <sstream> <stdexcept>
                            <string> <string_view> <unordered_map> <variant> <vector> ${ARGN})
endfunction()

add_subdirectory(engine)
add_subdirectory(optimizer)
loadline_precompile(loadline_engine)
loadline_precompile(loadline_optimizer)
if(LOADLINE_SANITIZE)
  # Unoptimized, the solver makes the tests slower than optimizing it makes the build.
  target_compile_options(loadline_engine PRIVATE -O1)
endif()
if(LOADLINE_PROGRAM)
  add_subdirectory(service)
  loadline_precompile(loadline_service <fmt/format.h>)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(service/install/install.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL AND LOADLINE_PROGRAM)
  enable_testing()
  add_subdirectory(tests)
  if(NOT LOADLINE_SANITIZE)
    add_subdirectory(bench)
  endif()
endif()

foreach(target loadline_engine loadline_optimizer loadline_service loadline_test_support engine_tests
               optimizer_tests service_tests loadline_bench)
  if(TARGET ${target})
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  endif()
endforeach()
