# loadline-mpi, where MPI is installed: one file on the same libraries.
# The glob has an existing build look again once the packages arrive.
file(GLOB mpi_launchers CONFIGURE_DEPENDS /usr/bin/mpirun /usr/bin/mpicxx)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(MPI_CXX_FOUND)
  add_executable(loadline-mpi ${CMAKE_CURRENT_LIST_DIR}/mpi_main.cpp)
  target_link_libraries(loadline-mpi PRIVATE loadline::service MPI::MPI_CXX)
  loadline_build_quickly(loadline-mpi)
endif()
