#include "prover/output/conformance/forms.h"
#include "prover/output/json/line.h"

namespace leapcert::conform {
namespace {

Json spans_json(const std::vector<Span>& spans) {
  Json json = Json::array();
  for (const Span& span : spans) {
    json.push_back(
        {{"name", span.name}, {"of", span.group}, {"offset", span.offset}, {"width", span.width}});
  }
  return json;
}

Json table_json(const Conformance& result, Role role, bool has_certificates) {
  Json rows = Json::array();
  for (const Row& row : result.rows) {
    rows.push_back(
        {{"requirement", row.requirement},
         {"within", text_or_null(row.within)},
         {"source", row.source},
         {"verdict", name_of(row.outcome)},
         {"up_to", value_or_null(row.up_to)},
         {"text", row.text},
         {"packet", row.frame ? Json(hex_of(row.frame->prefix + row.frame->bytes)) : Json()},
         {"frame", row.frame ? Json(hex_of(row.frame->bytes)) : Json()},
         {"place", text_or_null(row.place)},
         {"about", row.about},
         {"paths", row.paths},
         {"certificates", has_certificates ? Json(row.certificates) : Json::array()}});
  }
  Json matches = Json::array();
  for (const Match& match : result.matches) {
    matches.push_back({{"protocol", match.protocol},
                       {"within", text_or_null(match.within)},
                       {"parents", match.parents},
                       {"headers", match.headers},
                       {"fields", spans_json(match.by_parser)}});
  }
  return {{"verdict", name_of(result.outcome())},
          {"parser", text_or_null(result.parser)},
          {"role", name_of(role)},
          {"starts_with_ethernet", result.starts_with_ethernet},
          {"rows", rows},
          {"matches", matches},
          {"assumptions", result.assumptions},
          {"notes", result.notes}};
}

}  // namespace

std::string conform_json(const ConformCommand& command, const ConformReport& report) {
  Json json = table_json(report.result, command.request.role, !command.folder().empty());
  json["warnings"] = report.result.warnings;
  return to_line(json);
}

}  // namespace leapcert::conform
