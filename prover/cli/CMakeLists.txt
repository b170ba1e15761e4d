add_layer(cli
  USES output
  SOURCES
    ./ certificate_commands conform_command diff_command file_commands parser_commands terminal)
target_compile_options(cli PRIVATE -O1)

add_executable(leapcert main.cc)
target_compile_options(leapcert PRIVATE ${LEAPCERT_WARNINGS})
target_link_libraries(leapcert PRIVATE cli)

# A proof spends a quarter of its time in the C library's allocator, and far less in this one. The
# sanitizers bring their own.
find_library(Jemalloc_LIBRARY libjemalloc_pic.a)
if(Jemalloc_LIBRARY AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  target_link_libraries(leapcert PRIVATE ${Jemalloc_LIBRARY} Threads::Threads ${CMAKE_DL_LIBS})
endif()
