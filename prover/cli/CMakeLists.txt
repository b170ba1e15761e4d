add_layer(cli
  USES output
  SOURCES
    ./ certificate_commands conform_command file_commands parser_commands terminal)
target_compile_options(cli PRIVATE -O1)

add_executable(leapcert main.cc)
target_compile_options(leapcert PRIVATE ${LEAPCERT_WARNINGS})
target_link_libraries(leapcert PRIVATE cli)
