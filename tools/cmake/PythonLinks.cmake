# BUILD/python has the Python package as pip would lay it out, but of links to the sources and to this
# build's library. The tests and the benchmark put it on PYTHONPATH.
set(python_path "${PROJECT_BINARY_DIR}/python")
file(GLOB python_sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/python/varit/*.py")
file(REMOVE_RECURSE "${python_path}")
file(MAKE_DIRECTORY "${python_path}/varit")
foreach(source IN LISTS python_sources)
  get_filename_component(name "${source}" NAME)
  file(CREATE_LINK "${source}" "${python_path}/varit/${name}" SYMBOLIC)
endforeach()
file(CREATE_LINK "${PROJECT_BINARY_DIR}/libvarit${CMAKE_SHARED_LIBRARY_SUFFIX}"
     "${python_path}/varit/libvarit.abi3.so" SYMBOLIC)
