cmake_minimum_required(VERSION 3.21)
project(from_source CXX)

include(FetchContent)
FetchContent_Declare(zerolocus SOURCE_DIR "${ZEROLOCUS_SOURCE}")
FetchContent_MakeAvailable(zerolocus)

add_executable(tour ../tour/tour.cpp)
target_compile_features(tour PRIVATE cxx_std_17)
target_link_libraries(tour PRIVATE zerolocus::zerolocus)
