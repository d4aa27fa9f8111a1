cmake_minimum_required(VERSION 3.16)
project(consumer C)

find_package(zerolocus 999 QUIET)
if(zerolocus_FOUND)
  message(FATAL_ERROR "version 999 was accepted")
endif()
find_package(zerolocus 1 REQUIRED)

add_executable(shared main.c work.c)
target_link_libraries(shared PRIVATE zerolocus::zerolocus m)
add_executable(static main.c work.c)
target_link_libraries(static PRIVATE zerolocus::zerolocus_static)
