find_package(CLI11 REQUIRED CONFIG)
find_package(fmt REQUIRED CONFIG)
find_package(nlohmann_json REQUIRED CONFIG)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(PkgConfig REQUIRED)
find_package(pugixml REQUIRED CONFIG)
find_package(yaml-cpp REQUIRED CONFIG)

include(embed.cmake)

loadline_sources(sources *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/cli/main.cpp)
add_library(loadline_service STATIC ${sources})
add_library(loadline::service ALIAS loadline_service)
target_link_libraries(loadline_service
  PUBLIC loadline::optimizer fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE CLI11::CLI11 OpenSSL::Crypto pugixml::pugixml yaml-cpp)
pkg_check_modules(xlsxwriter REQUIRED IMPORTED_TARGET xlsxwriter)
target_link_libraries(loadline_service PRIVATE PkgConfig::xlsxwriter)
loadline_build_quickly(loadline_service)
# The writers of JSON are slow to compile, and make a unit of their own.
file(GLOB json_writers CONFIGURE_DEPENDS report/*json*.cpp)
set_source_files_properties(${json_writers} PROPERTIES UNITY_GROUP json)
set_source_files_properties(report/study.cpp PROPERTIES COMPILE_DEFINITIONS LOADLINE_VERSION="${PROJECT_VERSION}")

# The catalogs that a scenario may name are built in, `default` first.
loadline_embed(loadline_service catalog_files
  default=${PROJECT_SOURCE_DIR}/scenarios/catalogs/default.yaml
  monday-creek-2004=${PROJECT_SOURCE_DIR}/scenarios/catalogs/monday-creek-2004.yaml)
include(html/page.cmake)

# The service, with its page and the examples built in.
find_package(PkgConfig REQUIRED)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET GLOBAL cpp-httplib)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET GLOBAL libzip)
target_link_libraries(loadline_service PRIVATE PkgConfig::httplib PkgConfig::libzip)
file(GLOB_RECURSE page CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} web/*)
list(TRANSFORM page REPLACE ".+" "\\0=\\0")
loadline_embed(loadline_service served_files http/openapi.json ${page})
file(GLOB examples CONFIGURE_DEPENDS LIST_DIRECTORIES false RELATIVE ${PROJECT_SOURCE_DIR}/scenarios
     ${PROJECT_SOURCE_DIR}/scenarios/*/*)
list(TRANSFORM examples REPLACE ".+" "\\0=${PROJECT_SOURCE_DIR}/scenarios/\\0")
loadline_embed(loadline_service example_files ${examples})

# dBASE tables, for `import network`.
pkg_check_modules(shapelib REQUIRED IMPORTED_TARGET GLOBAL shapelib)
target_link_libraries(loadline_service PRIVATE PkgConfig::shapelib)

add_executable(loadline cli/main.cpp)
target_link_libraries(loadline PRIVATE loadline::service)
