#include "prover/output/changes/change_words.h"
#include "prover/output/changes/forms.h"
#include "prover/output/json/line.h"

namespace leapcert {
namespace {

Json influences_json(const std::vector<Influences::Value>& values) {
  Json json = Json::array();
  for (const Influences::Value& value : values) {
    json.push_back({{"side", value.side},
                    {"name", value.name},
                    {"value", value.value},
                    {"place", text_or_null(value.place)}});
  }
  return json;
}

Json change_json(const diff::ParserDiff& parser, size_t index, const std::string& certificate) {
  const diff::Change& change = parser.changes[index];
  const Influences influences = change.example ? change.example->influences : Influences();
  return {{"parser", text_or_null(parser.name)},
          {"number", index + 1},
          {"where", change.where},
          {"what", change.what},
          {"places", change.places},
          {"packet", change.packet ? Json(change.packet->to_packet_hex()) : Json()},
          {"bits", change.packet ? Json(change.packet->width()) : Json()},
          {"initial_values", influences_json(influences.initial_values)},
          {"undefined_reads", influences_json(influences.undefined_reads)},
          {"coarse", change.is_coarse},
          {"total", change.is_total},
          {"behind", change.is_behind},
          {"outputs", change.outputs},
          {"old_states", change.states.left},
          {"new_states", change.states.right},
          {"certificate", text_or_null(certificate)}};
}

}  // namespace

std::string diff_json(const DiffReport& report) {
  Json changes = Json::array();
  Json rest = Json::array();
  Json statements = Json::array();
  Json parsers = Json::array();
  for (size_t which = 0; which < report.result.parsers.size(); ++which) {
    const diff::ParserDiff& parser = report.result.parsers[which];
    const SavedCertificates& saved = report.certificates[which];
    for (size_t index = 0; index < parser.changes.size(); ++index) {
      changes.push_back(change_json(parser, index, saved.changes[index]));
    }
    for (size_t index = 0; index < parser.rest.size(); ++index) {
      statements.push_back({{"parser", text_or_null(parser.name)},
                            {"statement", parser.rest[index].statement},
                            {"certificate", text_or_null(saved.rest[index])}});
      if (!saved.rest[index].empty()) {
        rest.push_back(saved.rest[index]);
      }
    }
    parsers.push_back({{"parser", text_or_null(parser.name)},
                       {"summary", headline_of(parser)},
                       {"complete", is_rest_proved(parser)},
                       {"rewrite", parser.is_rewrite},
                       {"reason", text_or_null(parser.undecided)},
                       {"compared", parser.compared},
                       {"not_compared", parser.not_compared},
                       {"assumptions", parser.assumptions},
                       {"notes", parser.notes}});
  }
  return to_line({{"verdict", name_of(report.result.verdict())},
                  {"old", report.files.left},
                  {"new", report.files.right},
                  {"complete", std::ranges::all_of(report.result.parsers, is_rest_proved)},
                  {"changes", changes},
                  {"rest", rest},
                  {"statements", statements},
                  {"parsers", parsers},
                  {"warnings", report.warnings},
                  {"folder", text_or_null(report.folder)},
                  {"pcap", text_or_null(report.pcap_path)}});
}

}  // namespace leapcert
