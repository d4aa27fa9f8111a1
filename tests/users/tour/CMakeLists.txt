cmake_minimum_required(VERSION 3.16)
project(tour CXX)

find_package(zerolocus 1 REQUIRED)

add_executable(tour tour.cpp)
target_compile_features(tour PRIVATE cxx_std_17)
target_compile_options(tour PRIVATE -Wall -Wextra -Werror)
target_link_libraries(tour PRIVATE zerolocus::zerolocus)
