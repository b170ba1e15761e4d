#include "prover/output/json/json.h"
#include "prover/output/json/line.h"

namespace leapcert {
namespace {

template <typename Item, typename Convert>
Json array_of(const std::vector<Item>& items, const Convert& convert) {
  Json array = Json::array();
  for (const Item& item : items) {
    array.push_back(convert(item));
  }
  return array;
}

Json value_json(const NamedValue& value) { return {{"name", value.name}, {"value", value.value}}; }

Json step_json(const TraceStep& step) {
  const auto read_json = [](const NamedBits& read) {
    return Json{{"name", read.name}, {"offset", read.offset}, {"bits", read.width}};
  };
  return {{"state", step.state},
          {"place", text_or_null(step.place)},
          {"offset", step.offset},
          {"reads", array_of(step.reads, read_json)},
          {"keys", array_of(step.keys, value_json)},
          {"branch", text_or_null(step.branch)}};
}

Json trace_json(const Trace& trace) {
  return {{"accepted", trace.accepted},
          {"offset", trace.offset},
          {"ran_out", trace.ran_out},
          {"error", text_or_null(trace.error)},
          {"trace", array_of(trace.steps, step_json)}};
}

Json fields_json(const FieldValues& values) {
  Json json = Json::object();
  for (const FieldValue& value : values) {
    json[value.field] = value.number;
  }
  return json;
}

Json counterexample_json(const Explanation& explanation) {
  const auto difference_json = [](const Difference& difference) {
    Json json;
    for (const Side side : kSides) {
      json[name_of(side)] = difference[side].name.empty() ? Json() : value_json(difference[side]);
    }
    return json;
  };
  const auto influence_json = [](const Influences::Value& value) {
    return Json{{"side", value.side},
                {"name", value.name},
                {"value", value.value},
                {"place", text_or_null(value.place)}};
  };
  const std::optional<Parting>& parting = explanation.parting;
  return {{"packet", explanation.packet.to_packet_hex()},
          {"bits", explanation.packet.width()},
          {"text", value_or_null(explanation.text)},
          {"history",
           explanation.history.empty() ? Json() : array_of(explanation.history, fields_json)},
          {"reason", explanation.reason},
          {"artefact", value_or_null(explanation.is_artefact)},
          {"left", trace_json(explanation.traces.left)},
          {"right", trace_json(explanation.traces.right)},
          {"parting", parting ? Json{{"left_step", parting->step.left},
                                     {"right_step", parting->step.right},
                                     {"text", parting->sentence}}
                              : Json()},
          {"differences", array_of(explanation.differences, difference_json)},
          {"required_values", array_of(explanation.required_values, value_json)},
          {"initial_values", array_of(explanation.influences.initial_values, influence_json)},
          {"undefined_reads", array_of(explanation.influences.undefined_reads, influence_json)}};
}

Json parser_json(const ParserResult& result, const std::string& certificate_path) {
  Json json = {{"verdict", name_of(result.verdict)},
               {"parser", text_or_null(result.name)},
               {"claim", name_of(result.claim)},
               {"unit", result.unit},
               {"depth", value_or_null(result.depth)},
               {"claim_text", result.claim_in_words},
               {"vacuous", result.vacuous},
               {"compared", result.compared},
               {"not_compared", result.not_compared},
               {"assumptions", result.assumptions},
               {"notes", result.notes},
               {"warnings", result.warnings},
               {"certificate", text_or_null(certificate_path)},
               {"certificate_bytes", result.certificate.size()}};
  if (result.verdict == Verdict::unknown) {
    json["reason"] = result.reason;
  }
  if (result.counterexample) {
    json["counterexample"] = counterexample_json(*result.counterexample);
  }
  if (!result.all_counterexamples.empty()) {
    json["counterexamples"] = array_of(result.all_counterexamples, counterexample_json);
    json["complete"] = result.no_other_difference;
  }
  return json;
}

Json packet_json(const PacketReport& packet) {
  Json json = trace_json(packet.trace);
  json["bits"] = packet.bits;
  json["cut_by_capture"] = packet.cut_by_capture;
  Json& fields = json["fields"] = Json::object();
  for (const auto& [name, value] : packet.fields) {
    fields[name] = value;
  }
  return json;
}

}  // namespace

// The top level repeats the parser that decides the verdict, so a script need not mind how many
// there are.
std::string prove_json(const ProveReport& report) {
  const std::vector<ParserResult>& results = report.result.parsers;
  Json json;
  Json parsers = Json::array();
  for (size_t index = 0; index < results.size(); ++index) {
    parsers.push_back(parser_json(results[index], report.certificate_paths[index]));
    if (json.is_null() && results[index].verdict == report.result.verdict()) {
      json = parsers.back();
    }
  }
  json["left"] = report.files.left;
  json["right"] = report.files.right;
  json["pcap"] = text_or_null(report.pcap_path);
  if (report.stats) {
    for (size_t stage = 0; stage < kStageNames.size(); ++stage) {
      json["stats"]["seconds"][kStageNames[stage]] = report.result.seconds[stage];
    }
    for (const auto& [name, count] : work_counts(report.result)) {
      json["stats"][name] = count;
    }
  }
  if (results.size() > 1) {
    json["parsers"] = std::move(parsers);
  }
  return to_line(json);
}

std::string run_json(const RunReport& report) {
  Json json = report.from_capture ? Json{{"packets", array_of(report.packets, packet_json)}}
                                  : packet_json(report.packets.at(0));
  json["parser"] = text_or_null(report.parser);
  json["warnings"] = report.warnings;
  return to_line(json);
}

std::string lower_json(const LoweredText& lowered) {
  return to_line({{"parser", text_or_null(lowered.parser)},
                  {lowered.is_claim ? "whole_claim" : "core", lowered.text},
                  {"warnings", lowered.warnings}});
}

std::string failure_json(const InputError& error) {
  Json details = {{"message", error.message}};
  if (!error.file.empty()) {
    details.update({{"file", error.file}, {"line", error.line}, {"column", error.column}});
  }
  return to_line({{"verdict", name_of(Verdict::unknown)}, {"error", details}});
}

}  // namespace leapcert
