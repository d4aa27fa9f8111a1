# Builds the shared library with Cargo, as the target zerolocus::zerolocus. It serves alone, or
# through add_subdirectory or FetchContent; see docs/building.md.
cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" VERSION "${version_line}")
file(STRINGS build.rs soname_line REGEX "^const SONAME")
string(REGEX MATCH "libzerolocus\\.so\\.[0-9]+" SONAME "${soname_line}")
project(zerolocus VERSION ${VERSION} LANGUAGES C)
include(GNUInstallDirs)

set(ZEROLOCUS_BACKEND "$ENV{ZEROLOCUS_BACKEND}" CACHE STRING
  "lapack, embedded, or empty for a LAPACK if one is found")
set(ZEROLOCUS_RUST_TARGET "" CACHE STRING "Rust's target triple, if it is not that of this machine")
set(ZEROLOCUS_CARGO_FOLDER "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Cargo's target folder")
option(ZEROLOCUS_COMMAND "Build the zerolocus command too" ${PROJECT_IS_TOP_LEVEL})
option(ZEROLOCUS_INSTALL "Add the library to what is installed" ${PROJECT_IS_TOP_LEVEL})

find_program(ZEROLOCUS_CARGO cargo
  HINTS ENV CARGO_HOME "$ENV{HOME}/.cargo" "$ENV{USERPROFILE}/.cargo" PATH_SUFFIXES bin)
if(NOT ZEROLOCUS_CARGO)
  message(FATAL_ERROR "zerolocus needs Rust 1.89 or later (cargo); install it with rustup")
endif()

# What Cargo is asked, and where it answers. It is always a release build: unoptimised, the library
# is too slow to use, and its C interface suits any configuration of the caller.
set(cargo_flags --release --locked --target-dir "${ZEROLOCUS_CARGO_FOLDER}")
if(ZEROLOCUS_RUST_TARGET)
  set(triple "${ZEROLOCUS_RUST_TARGET}")
  set(built "${ZEROLOCUS_CARGO_FOLDER}/${triple}/release")
  list(APPEND cargo_flags --target "${triple}")
elseif(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "to cross-compile zerolocus, set ZEROLOCUS_RUST_TARGET")
else()
  execute_process(COMMAND "${ZEROLOCUS_CARGO}" -vV
    OUTPUT_VARIABLE about_cargo COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX REPLACE ".*host: ([^\r\n]*).*" "\\1" triple "${about_cargo}")
  set(built "${ZEROLOCUS_CARGO_FOLDER}/release")
endif()
if(NOT ZEROLOCUS_COMMAND)
  list(APPEND cargo_flags --lib --no-default-features)
endif()

# Cargo's files are copied here under the names that each platform's loader and linker expect.
set(placed "${PROJECT_BINARY_DIR}/lib")
set(copy "${CMAKE_COMMAND}" -E copy_if_different)
set(imports "")
add_library(zerolocus::zerolocus SHARED IMPORTED GLOBAL)
if(WIN32)
  set(shared "${placed}/zerolocus.dll")
  if(triple MATCHES "msvc$")
    set(cargo_imports zerolocus.dll.lib)
    set(imports "${placed}/zerolocus.lib")
  else()
    set(cargo_imports libzerolocus.dll.a)
    set(imports "${placed}/libzerolocus.dll.a")
  endif()
  set(place
    COMMAND ${copy} "${built}/zerolocus.dll" "${shared}"
    COMMAND ${copy} "${built}/${cargo_imports}" "${imports}")
  set_target_properties(zerolocus::zerolocus PROPERTIES IMPORTED_IMPLIB "${imports}")
elseif(APPLE)
  set(shared "${placed}/libzerolocus.dylib")
  set(place
    COMMAND ${copy} "${built}/libzerolocus.dylib" "${shared}"
    COMMAND "${CMAKE_INSTALL_NAME_TOOL}" -id @rpath/libzerolocus.dylib "${shared}")
  set_target_properties(zerolocus::zerolocus PROPERTIES IMPORTED_SONAME @rpath/libzerolocus.dylib)
else()
  set(shared "${placed}/${SONAME}")
  set(place
    COMMAND ${copy} "${built}/libzerolocus.so" "${shared}"
    COMMAND "${CMAKE_COMMAND}" -E create_symlink "${SONAME}" "${placed}/libzerolocus.so")
  set_target_properties(zerolocus::zerolocus PROPERTIES IMPORTED_SONAME "${SONAME}")
endif()
file(MAKE_DIRECTORY "${placed}")

# It always runs, since only Cargo knows whether anything has changed.
add_custom_target(zerolocus_cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env "ZEROLOCUS_BACKEND=${ZEROLOCUS_BACKEND}"
    "${ZEROLOCUS_CARGO}" build ${cargo_flags}
  ${place}
  BYPRODUCTS "${shared}" ${imports}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)
add_dependencies(zerolocus::zerolocus zerolocus_cargo)
set_target_properties(zerolocus::zerolocus PROPERTIES
  IMPORTED_LOCATION "${shared}"
  INTERFACE_INCLUDE_DIRECTORIES
    "${PROJECT_SOURCE_DIR}/include;${PROJECT_SOURCE_DIR}/bindings/cpp/include")

if(ZEROLOCUS_INSTALL)
  include(packaging/install.cmake)
endif()
