cmake_minimum_required(VERSION 3.20)
project(leapcert LANGUAGES CXX)

option(LEAPCERT_TESTS "Build the tests" ON)
option(LEAPCERT_SANITIZE "Also run the checker's tests under ASan and UBSan" OFF)
set(LEAPCERT_CORPUS "" CACHE PATH "Folder of outside test inputs; their tests are skipped without it")

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(certchecker/settings.cmake)

add_subdirectory(certchecker)
add_subdirectory(prover)
include(prover/cli/packaging/packaging.cmake)
if(LEAPCERT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
