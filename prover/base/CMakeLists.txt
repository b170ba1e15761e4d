add_layer(base
  USES Fmt
  LIBRARIES CLI11 Nettle ${CMAKE_DL_LIBS} Threads::Threads
  SOURCES
    ./ capture child command_line error files isolation new_folder parallel source tab_table
      temporary_folder text)
target_include_directories(base PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/../..)
load_on_demand(base Pcap LEAPCERT_PCAP_LIBRARY)
# Reading the command line takes no time, and compiling CLI11 much.
set_source_files_properties(command_line.cc PROPERTIES COMPILE_OPTIONS -O1)
