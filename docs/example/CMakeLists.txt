cmake_minimum_required(VERSION 3.18)
project(SpumeExample LANGUAGES C)

find_package(Spume REQUIRED)
add_executable(step_a_case step_a_case.c)
target_link_libraries(step_a_case PRIVATE Spume::spume)
