require_library(Doctest doctest/doctest.h "" doctest-dev)

file(GLOB support CONFIGURE_DEPENDS tools/support/*.cc)
add_library(test_support STATIC ${support})
target_link_libraries(test_support PUBLIC output Doctest Json)
# Test code is built without optimisation: its time goes to the code under test.
target_compile_options(test_support PUBLIC -O0 -Wall -Wextra)
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

if(LEAPCERT_PRECOMPILE)
  target_precompile_headers(test_support PRIVATE ${LEAPCERT_COMMON_HEADERS} <random> <nlohmann/json.hpp>)
endif()

# Each folder with *_test.cc files is one program, named after it; folders of one name share one.
# Cases in the doctest suite "corpus" run as a test of their own, which shows as skipped when there
# is no corpus.
file(GLOB test_files CONFIGURE_DEPENDS */*_test.cc */*/*_test.cc)
list(TRANSFORM test_files REPLACE ".*/([^/]+)/[^/]+$" "\\1" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc */${folder}/*.cc)
  add_executable(${folder}_test ${sources})
  target_link_libraries(${folder}_test PRIVATE test_support)
  if(LEAPCERT_PRECOMPILE)
    target_precompile_headers(${folder}_test REUSE_FROM test_support)
  endif()
  set_target_properties(${folder}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  set(paths --project=${PROJECT_SOURCE_DIR} --programs=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
  add_test(NAME ${folder} COMMAND ${folder}_test ${paths} --test-suite-exclude=corpus)
  if(sources MATCHES "corpus_test\\.cc")
    add_test(NAME ${folder}_corpus
             COMMAND ${folder}_test ${paths} --corpus=${LEAPCERT_CORPUS} --test-suite=corpus)
    set_tests_properties(${folder}_corpus PROPERTIES SKIP_RETURN_CODE 77)
  endif()
endforeach()

target_link_libraries(operators_test PRIVATE Z3)

set(python python3 -B)
add_test(NAME layers COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/tools/layers/test_layers.py)
add_test(NAME docs COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/cli/docs/check_pages.py
                           --programs ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
add_test(NAME docs_harness COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/cli/docs/test_check_pages.py)
set_tests_properties(docs_harness PROPERTIES ENVIRONMENT PROGRAMS=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})

set(oracle ${CMAKE_CURRENT_SOURCE_DIR}/lang/oracle)
add_test(NAME oracle_harness COMMAND ${python} ${oracle}/test_judging.py)
set_tests_properties(oracle_harness PROPERTIES ENVIRONMENT PROGRAMS=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
add_test(NAME oracle_answers_corpus
         COMMAND ${python} ${oracle}/check_answers.py --corpus=${LEAPCERT_CORPUS})
add_test(NAME oracle_corpus COMMAND ${python} ${oracle}/mutate_corpus.py --corpus=${LEAPCERT_CORPUS}
                                    --programs ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
set_tests_properties(oracle_answers_corpus oracle_corpus PROPERTIES SKIP_RETURN_CODE 77)

set(conform ${CMAKE_CURRENT_SOURCE_DIR}/tasks/conform)
add_test(NAME requirements COMMAND ${python} ${conform}/test_requirements.py)
set_tests_properties(requirements PROPERTIES ENVIRONMENT PROGRAMS=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
foreach(check deviations answers)
  add_test(NAME conform_${check}_corpus
           COMMAND ${python} ${conform}/check_corpus.py ${check} --corpus=${LEAPCERT_CORPUS})
  set_tests_properties(conform_${check}_corpus PROPERTIES
    SKIP_RETURN_CODE 77 ENVIRONMENT PROGRAMS=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()

add_test(NAME package COMMAND ${python} -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/cli/package)
set_tests_properties(package PROPERTIES
  ENVIRONMENT "BUILD=${CMAKE_BINARY_DIR};CMAKE=${CMAKE_COMMAND};CPACK=${CMAKE_CPACK_COMMAND}")
if(TARGET certchecker-static)
  add_test(NAME empty_root COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cli/package/empty_root.sh
                                   $<TARGET_FILE:certchecker-static> ${PROJECT_SOURCE_DIR}/certs)
  set_tests_properties(empty_root PROPERTIES SKIP_RETURN_CODE 77)
endif()

if(LEAPCERT_SANITIZE)
  include(sanitized.cmake)
endif()
