find_package(Protobuf)
if(NOT Protobuf_LITE_LIBRARY OR NOT Protobuf_PROTOC_EXECUTABLE)
  message(FATAL_ERROR
    "Protobuf is missing: install it (on Debian, the packages libprotobuf-dev and protobuf-compiler)")
endif()

set(generated ${CMAKE_CURRENT_BINARY_DIR}/certificate.pb)
add_custom_command(
  OUTPUT ${generated}.cc ${generated}.h
  COMMAND ${Protobuf_PROTOC_EXECUTABLE} --cpp_out=${CMAKE_CURRENT_BINARY_DIR} certificate.proto
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  DEPENDS certificate.proto)

# The static archive, where there is one, starts faster and leaves nothing to install.
get_filename_component(protobuf_dir ${Protobuf_LITE_LIBRARY} DIRECTORY)
find_library(PROTOBUF_LITE NAMES libprotobuf-lite.a protobuf-lite HINTS ${protobuf_dir} REQUIRED)
find_package(Threads REQUIRED)

add_library(certificate_format STATIC ${generated}.cc)
target_include_directories(certificate_format SYSTEM PUBLIC
  ${CMAKE_CURRENT_BINARY_DIR} ${Protobuf_INCLUDE_DIRS})
target_link_libraries(certificate_format PUBLIC ${PROTOBUF_LITE} Threads::Threads)
