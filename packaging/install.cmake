# The install rules of CMakeLists.txt. They lay out the tree of install.sh, less the static library.

set(lib "${CMAKE_INSTALL_LIBDIR}")
set(doc share/doc/zerolocus)

if(WIN32)
  install(PROGRAMS "${shared}" DESTINATION bin)
  install(FILES "${imports}" DESTINATION "${lib}")
else()
  install(PROGRAMS "${shared}" DESTINATION "${lib}")
  if(NOT APPLE)
    install(FILES "${placed}/libzerolocus.so" DESTINATION "${lib}")
  endif()
endif()
if(ZEROLOCUS_COMMAND)
  install(PROGRAMS "${built}/zerolocus${CMAKE_EXECUTABLE_SUFFIX}" DESTINATION bin)
endif()
install(DIRECTORY include/ bindings/cpp/include/ DESTINATION include)
install(DIRECTORY bindings/matlab/+zerolocus bindings/matlab/@char bindings/matlab/examples
  bindings/matlab/src DESTINATION share/zerolocus/matlab PATTERN "*.mex*" EXCLUDE)
install(FILES bindings/matlab/buildZerolocus.m DESTINATION share/zerolocus/matlab)
install(FILES LICENSE-APACHE LICENSE-MIT README.md DESTINATION "${doc}")
install(DIRECTORY docs DESTINATION "${doc}")

# The templates' variables: VERSION and SONAME are set already.
set(MAJOR "${PROJECT_VERSION_MAJOR}")
cmake_path(ABSOLUTE_PATH lib BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" OUTPUT_VARIABLE absolute_lib)
file(RELATIVE_PATH TO_PREFIX "${absolute_lib}" "${CMAKE_INSTALL_PREFIX}")
foreach(name zerolocus.pc zerolocusConfig.cmake zerolocusConfigVersion.cmake)
  configure_file("packaging/${name}.in" "package/${name}" @ONLY)
endforeach()
install(FILES "${PROJECT_BINARY_DIR}/package/zerolocus.pc" DESTINATION "${lib}/pkgconfig")
install(FILES "${PROJECT_BINARY_DIR}/package/zerolocusConfig.cmake"
  "${PROJECT_BINARY_DIR}/package/zerolocusConfigVersion.cmake" DESTINATION "${lib}/cmake/zerolocus")

find_package(Python3 3.10 QUIET COMPONENTS Interpreter)
if(Python3_FOUND)
  get_filename_component(cargo_tools "${ZEROLOCUS_CARGO}" DIRECTORY)
  add_custom_command(TARGET zerolocus_cargo POST_BUILD
    COMMAND "${CMAKE_COMMAND}" -E env "ZEROLOCUS_RUST_TOOLS=${cargo_tools}"
      "${Python3_EXECUTABLE}" "${PROJECT_SOURCE_DIR}/packaging/notices.py"
      "${PROJECT_BINARY_DIR}/notices" "${triple}"
    VERBATIM)
  install(DIRECTORY "${PROJECT_BINARY_DIR}/notices" DESTINATION "${doc}")
else()
  message(STATUS "zerolocus: without Python, the notices of the crates are not installed")
endif()
