cmake_minimum_required(VERSION 3.25)
project(loadline VERSION 0.1.0 DESCRIPTION "TMDLs for streams damaged by acid mine drainage" LANGUAGES CXX)

option(LOADLINE_WERROR "Treat compiler warnings as errors" OFF)
option(LOADLINE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -fno-math-errno)
if(LOADLINE_WERROR)
  add_compile_options(-Werror)
endif()
if(LOADLINE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

# The .cpp files in and below the calling folder: a new file needs no entry here.
function(loadline_sources variable)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

# Code that is not on the simulation's path builds in half the time at -O1, and runs as fast.
function(loadline_build_quickly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

add_subdirectory(engine)
add_subdirectory(optimizer)
if(EXISTS ${PROJECT_SOURCE_DIR}/service/CMakeLists.txt)
  add_subdirectory(service)
endif()
if(PROJECT_IS_TOP_LEVEL)
  enable_testing()
  add_subdirectory(tests)
endif()
