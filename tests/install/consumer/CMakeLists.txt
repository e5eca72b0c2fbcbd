# Another project's use of Loadline: installed, or from the git repository in LOADLINE_URL.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(LOADLINE_URL)
  include(FetchContent)
  FetchContent_Declare(loadline GIT_REPOSITORY ${LOADLINE_URL} GIT_TAG main)
  FetchContent_MakeAvailable(loadline)
else()
  find_package(loadline 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE loadline::optimizer)
