add_layer(lang
  USES core
  LIBRARIES Json
  SOURCES
    ./ registry
    abnf/ derivatives elements expansion findings grammar language lexer lower matcher minimal
      regex shortest symbols
    api/ pairing term_text work_limit
    bmv2/ declarations expressions extraction headers integer interface json language naming
      operations paths states symbols usage value_sets
    gkat/ alphabet derivatives language syntax
    machine/ assertions call_log cell_names constants draft excluded_cases flow interface ladders
      lengths loops operators other_side packet skips storage sums types
    netkat/ language
    netkat/diagrams/ cases derivatives diagram_store diagrams layout places reach relations
      subsets
    netkat/lowering/ conditions flowchart guards histories paths setting translation
    netkat/policy/ fields policy printing
    netkat/syntax/ encodings expressions lexer script
    p4/ language
    p4/lowering/ lower_conditions lower_expressions lower_externs lower_models lower_parser
      lower_statements
    p4/syntax/ builtin_includes builtin_portable cpp_lexer cpp_output if_condition include_search
      late_directives lexer macro_definition macro_substitution macros old_dialect
      parse_declarations parse_expressions parse_statements parser preprocessor
    p4/typing/ check_arguments check_calls check_entry check_expressions check_instances
      check_statements check_states check_types checker conversions equality expressions identity
      moving_slices operations outline sharing typed
    p4a/ expression language lexer lower syntax variables
    parsergen/ graph header_log header_names languages lower_graph lower_table scanner table)
