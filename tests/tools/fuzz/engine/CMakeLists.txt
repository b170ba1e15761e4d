# The fuzzer, as a project of its own, since all its code needs clang and the sanitizers.
cmake_minimum_required(VERSION 3.20)
project(leapcert_fuzzer LANGUAGES CXX)
get_filename_component(root ../../../.. ABSOLUTE)

set(CMAKE_BUILD_TYPE None)
include(${root}/certchecker/settings.cmake)
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
add_compile_options(-O1 -gline-tables-only ${sanitizers} -fsanitize=fuzzer-no-link)
add_compile_definitions(FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION _GLIBCXX_ASSERTIONS)
include_directories(${root})

add_subdirectory(${root}/certchecker certchecker EXCLUDE_FROM_ALL)
add_subdirectory(${root}/prover prover EXCLUDE_FROM_ALL)

file(GLOB own CONFIGURE_DEPENDS *.cc ../*.cc)
list(FILTER own EXCLUDE REGEX "_test\\.cc$")
add_executable(fuzzer ${own})
target_link_libraries(fuzzer PRIVATE tasks)
target_link_options(fuzzer PRIVATE ${sanitizers} -fsanitize=fuzzer)
