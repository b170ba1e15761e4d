add_layer(tasks
  USES lang engine
  SOURCES
    audit/ audit
    batch/ batch manifest
    check/ file_questions
    claim/ comparison crossed_names file_pair packet_length refinement task undefined_bits
      whole_strings
    explain/ explanation influence parting trace
    network/ network
    prove/ answer command omissions prove wording
    request/ relocation request
    rules/ rule_table
    run/ hex run single_parser)
target_compile_definitions(tasks PRIVATE LEAPCERT_VERSION="${LEAPCERT_VERSION}")
