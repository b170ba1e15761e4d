add_layer(output
  USES tasks
  LIBRARIES Json
  SOURCES
    ./ junit
    changes/ change_json change_markdown change_page change_text change_words
    conformance/ dossier_page pictures table_json table_text
    export/ certificate_json evidence_queries examined export query solver_files
    graph/ conditions dot drawing graphviz merged_graph parse_graph
    html/ certificate_page claim_words graphs_section html index_page input_section packet_fields
      packet_section relation_section report run_sections subject
    json/ files parsers
    text/ archives files grammars parsers trace_table)
target_compile_options(output PRIVATE -O1)
