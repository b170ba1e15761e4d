#include <cmath>

#include "prover/output/json/json.h"
#include "prover/output/json/line.h"

namespace leapcert {

std::string run_json(const MatchResult& match) {
  Json json = {{"accepted", !match.tree.empty()}, {"parser", match.rule},  {"symbol", match.symbol},
               {"length", match.length},          {"tree", Json::array()}, {"stopped", Json()}};
  for (const MatchResult::Node& node : match.tree) {
    json["tree"].push_back(
        {{"rule", node.rule}, {"depth", node.depth}, {"start", node.start}, {"end", node.end}});
  }
  if (match.tree.empty()) {
    json["stopped"] = {{"offset", match.reached},
                       {"line", match.line},
                       {"column", match.column},
                       {"expected", match.expected}};
  }
  return to_line(json);
}

std::string rules_json(const ProveCommand& command, const RuleTable& table) {
  Json json = {
      {"verdict", name_of(table.verdict())},    {"claim", name_of(table.claim)},
      {"depth", value_or_null(table.depth)},    {"left", command.request.files.left},
      {"right", command.request.files.right},   {"rules", Json::array()},
      {"left_only_rules", table.unshared.left}, {"right_only_rules", table.unshared.right}};
  for (const RuleRow& row : table.rows) {
    json["rules"].push_back(
        {{"rule", row.rule},
         {"change", row.change == Change::not_decided ? "undecided" : name_of(row.change)},
         {"depth", value_or_null(row.depth)},
         {"vacuous", row.is_vacuous},
         {"left_only", text_or_null(row.only.left.value_or(""))},
         {"right_only", text_or_null(row.only.right.value_or(""))},
         {"reason", text_or_null(row.reason)},
         {"certificate", text_or_null(row.equivalence_path)},
         {"inclusion_certificate", text_or_null(row.inclusion_path)}});
  }
  return to_line(json);
}

std::string tested_json(const Tested& tested) {
  const auto& [expectation, answer, outcome] = tested;
  return to_line({{"file", expectation.position.file->name},
                  {"line", expectation.position.line()},
                  {"counters", text_or_null(expectation.counters)},
                  {"expected", word_for(expectation)},
                  {"met", outcome == Verdict::unknown ? Json() : Json(outcome == Verdict::proved)},
                  {"result", answer.report ? Json::parse(prove_json(*answer.report))
                                           : Json{{"verdict", name_of(answer.verdict)}}}});
}

std::string check_json(const CheckCommand& command, const Review& review, Verdict outcome,
                       const std::vector<std::string>& tested) {
  Json json = {{"file", command.file},
               {"passed", outcome == Verdict::proved},
               {"certified", command.options.certify},
               {"findings", Json::array()},
               {"printed", Json::array()}};
  for (const Finding& finding : review.findings) {
    json["findings"].push_back({{"severity", finding.is_error ? "error" : "warning"},
                                {"message", finding.message},
                                {"file", finding.position.file->name},
                                {"line", finding.position.line()},
                                {"column", finding.position.column()}});
  }
  for (const auto& [position, shown] : review.printed) {
    json["printed"].push_back(
        {{"file", position.file->name}, {"line", position.line()}, {"text", shown}});
  }
  json["expectations"] = Json::array();
  for (const std::string& line : tested) {
    json["expectations"].push_back(Json::parse(line));
  }
  return to_line(json);
}

std::string connectivity_json(const ConnectivityCommand& command, const Connectivity& result) {
  const bool is_open = result.outcome() == Verdict::unknown && result.count(false) == 0;
  Json json = {{"file", command.check.file},
               {"connected", is_open ? Json() : Json(result.outcome() == Verdict::proved)},
               {"certified", result.assurance.is_certified}};
  for (const FieldValue& host : result.hosts) {
    json["hosts"].push_back({{"value", host.number}, {"name", host.text}});
  }
  for (const Connectivity::Link& link : result.links) {
    json["pairs"].push_back({{"from", result.hosts[link.from].number},
                             {"to", result.hosts[link.to].number},
                             {"reachable", value_or_null(link.is_reachable)},
                             {"assumptions", link.assumptions},
                             {"certificate", text_or_null(link.certificate_path)}});
  }
  return to_line(json);
}

std::string audit_json(const Audit& audit) {
  Json json = {{"file", audit.path},
               {"status", name_of(audit.standing)},
               {"verdict", "invalid"},
               {"findings", audit.findings},
               {"sources", Json::array()}};
  if (audit.valid) {
    json["verdict"] = name_of(audit.valid->refuted_at ? Verdict::refuted : Verdict::proved);
  }
  for (const AuditedSource& source : audit.sources) {
    json["sources"].push_back(
        {{"path", source.path}, {"sha256", source.sha256}, {"status", name_of(source.state)}});
  }
  if (audit.task && audit.request) {
    json.update({{"left", audit.request->files.left},
                 {"right", audit.request->files.right},
                 {"parser", text_or_null(audit.parser)},
                 {"claim", name_of(audit.task->claim)},
                 {"arguments", arguments_of(*audit.request)},
                 {"assumptions", assumptions_of(*audit.task)}});
  }
  if (audit.diff && audit.request) {
    std::vector<std::string> arguments = arguments_of(*audit.request);
    arguments.at(0) = "diff";
    json.update({{"left", audit.request->files.left},
                 {"right", audit.request->files.right},
                 {"parser", text_or_null(audit.parser)},
                 {"arguments", arguments},
                 {"assumptions", audit.diff->assumptions},
                 {"changes", audit.diff->changes}});
  }
  if (!audit.statement.empty()) {
    json["statement"] = audit.statement;
  }
  if (const auto& dossier = audit.dossier) {
    json.update({{"certificates", dossier->certificates}, {"notes", dossier->notes}});
    if (audit.standing != Standing::invalid) {
      json["verdict"] = dossier->outcome ? Json(name_of(*dossier->outcome)) : Json();
    }
    if (dossier->outcome) {
      json.update({{"parser", text_or_null(dossier->parser)},
                   {"arguments", dossier->arguments},
                   {"assumptions", dossier->assumptions}});
    }
  }
  return to_line(json);
}

std::string row_json(const FinishedRow& finished) {
  const RowOutcome& outcome = finished.outcome;
  Json json = {{"name", finished.row.name},
               {"status", name_of(outcome.status)},
               {"expect", expectation_word(finished.row.expected)},
               {"message", outcome.message},
               {"seconds", std::round(outcome.seconds * 1e3) / 1e3}};
  json.update(Json::parse(outcome.json));
  return to_line(json);
}

}  // namespace leapcert
