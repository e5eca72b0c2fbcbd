find_package(Boost REQUIRED CONFIG)
find_package(TBB REQUIRED CONFIG)
find_package(hwy REQUIRED CONFIG)

loadline_sources(sources *.cpp)
add_library(loadline_engine STATIC ${sources})
add_library(loadline::engine ALIAS loadline_engine)
target_include_directories(loadline_engine PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(loadline_engine PUBLIC cxx_std_20)
target_link_libraries(loadline_engine PRIVATE $<BUILD_INTERFACE:Boost::headers> TBB::tbb hwy::hwy)
# No code here reads the floating-point flags, and without them GCC can vectorize a loop with a choice in it.
target_compile_options(loadline_engine PRIVATE -fno-trapping-math)
set_source_files_properties(numerics/vector_math.cpp speciation/iteration.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The built-in constants are the rows of the table that users copy and edit, each as a list of its cells.
set(table ${PROJECT_SOURCE_DIR}/scenarios/catalogs/thermodynamics.csv)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
file(STRINGS ${table} rows REGEX "^[^#]*,(dissolved|solid|gas|weak|strong|clay),")
list(TRANSFORM rows REPLACE "," "\", \"")
list(JOIN rows "\"},\n{\"" rows)
file(CONFIGURE OUTPUT generated/thermodynamics.inc CONTENT "{\"@rows@\"},\n" @ONLY)
set_source_files_properties(speciation/built_in.cpp PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}/generated)
