add_layer(tasks
  USES lang engine
  LIBRARIES Json
  SOURCES
    audit/ audit diff_audit dossier_audit judging
    batch/ batch manifest
    check/ file_questions
    claim/ comparison crossed_names file_pair packet_length refinement task undefined_bits
      whole_strings
    conform/ catalogue confinement conformance cut device expression field_names frame judge
      line_reader matching monitor path plan questions showing wording
    diff/ agreement behind call_results cause condition condition_text diff examples
      expression_text finder listing renames rest scene trails versions vocabulary what_text
      where_text
    dossier/ dossier expectations index report table
    explain/ explanation influence parting trace
    network/ network
    prove/ advice answer command omissions prove wording
    request/ relocation request
    review/ command repository result_folder revisions snapshot
    rules/ rule_table
    run/ hex run single_parser)
target_compile_definitions(tasks PRIVATE LEAPCERT_VERSION="${LEAPCERT_VERSION}")

# The protocols and requirements of certs/rfc are built in, as rows of a name and a text.
set(folder ${CMAKE_CURRENT_SOURCE_DIR}/../../certs/rfc/protocols)
file(GLOB protocols CONFIGURE_DEPENDS RELATIVE ${folder} ${folder}/*.protocol)
set(rows "")
foreach(name IN LISTS protocols)
  file(READ ${folder}/${name} text)
  string(APPEND rows "{\"${name}\", R\"protocol(${text})protocol\"},\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${name})
endforeach()
file(CONFIGURE OUTPUT generated/builtin_protocols.inc CONTENT "@rows@" @ONLY)
target_include_directories(tasks PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
