#include "prover/base/capture.h"
#include "prover/base/files.h"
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
  if (const auto& expected = report.expected) {
    json["changes"] = Json::array();
    for (const Change& change : report.changes) {
      json["changes"].push_back({{"requirement", change.row.first},
                                 {"within", text_or_null(change.row.second)},
                                 {"expected", text_or_null(change.expected)},
                                 {"found", text_or_null(change.found)}});
    }
    for (size_t index = 0; index < report.result.rows.size(); ++index) {
      json["rows"][index]["reason"] =
          text_or_null(reason_for(*expected, report.result.rows[index]));
    }
  }
  return to_line(json);
}

Files dossier_files(const Dossier& dossier) {
  Files files = {{kPageName, dossier_page(dossier)},
                 {kFramesName, capture_bytes(deviating_frames(dossier.result))}};
  const Origin& origin = dossier.origin;
  Json json = {{"format", kDossierFormat},
               {"prover", origin.prover},
               {"arguments", origin.arguments},
               {"timeout", value_or_null(origin.timeout_seconds)},
               {"sources", Json::array()}};
  for (const Provenance::Source& source : origin.sources) {
    json["sources"].push_back({{"path", source.path}, {"sha256", source.sha256}});
  }
  for (const auto& [name, content] : files) {
    json["files"][name] = sha256_hex(content);
  }
  json.update(table_json(dossier.result, dossier.request.role, true));
  json["certificates"] = Json::array();
  for (const auto& [path, evidence] : dossier.result.certificates) {
    json["certificates"].push_back(
        {{"path", path},
         {"verdict", name_of(evidence.is_proof ? Verdict::proved : Verdict::refuted)},
         {"statement", evidence.statement}});
  }
  files[kIndexName] = json.dump(1, ' ', true, Json::error_handler_t::replace) + "\n";
  return files;
}

}  // namespace leapcert::conform
