// Holds the front end to what the switch's own parser was recorded to do.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "prover/base/files.h"
#include "prover/tasks/explain/trace.h"
#include "prover/tasks/run/single_parser.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using nlohmann::json;

std::filesystem::path folder() { return corpus_dir() / "faults/bmv2"; }

// A recorded packet, as it is run on our automaton.
class Replay {
 public:
  Replay(const SingleParser& single, const json& row)
      : parser_(*single.parser),
        traced_(trace_run(single.terms, parser_, packet_of(row), store_of(row))),
        at_end_(store_evaluator(single.terms, traced_.run.store, traced_.run.store)) {
    for (const Field& field : parser_.fields) {
      if (!field.aliases.empty()) {
        fields_[field.aliases[0]] = &field;
      }
    }
  }

  // Returns how many fields it compared.
  size_t check(const json& program, const json& row) {
    if (row.contains("stopped")) {
      CHECK(traced_.trace.error == "an abort of the switch");
      return 0;
    }
    CHECK((traced_.run.accepted ? "NoError" : traced_.trace.error) == row["error"]);
    CHECK(traced_.trace.offset == 8 * row["offset"].get<uint32_t>());
    size_t compared = 0;
    for (const json& header : program["headers"]) {
      const json& type = *std::ranges::find_if(program["header_types"], [&](const json& declared) {
        return declared["name"] == header["header_type"];
      });
      compared += check_header(header, type, row["fields"]);
    }
    return compared;
  }

 private:
  static BitVector packet_of(const json& row) {
    const std::string hex = row["packet"];
    return {static_cast<uint32_t>(4 * hex.size()), mpz_class("0" + hex, 16)};
  }

  Store store_of(const json& row) const {
    std::map<std::string, std::string> values = row.value("set", json::object());
    const std::map<std::string, json> sets = row.value("value_sets", json::object());
    for (const auto& [name, entries] : sets) {
      for (size_t index = 0; index < entries.size(); ++index) {
        const std::string entry = fmt::format("{}[{}].", name.substr(name.find('.') + 1), index);
        values[entry + "used"] = "1";
        values[entry + "value"] = entries[index];
      }
    }
    Store store = zero_store(parser_.automaton);
    for (const auto& [name, digits] : values) {
      const auto input = std::ranges::find_if(parser_.inputs, [&name = name](const Input& known) {
        return known.name == name || std::ranges::count(known.aliases, name) > 0;
      });
      REQUIRE(input != parser_.inputs.end());
      store[input->variable] = {store[input->variable].width(), mpz_class(digits, 16)};
    }
    return store;
  }

  size_t check_header(const json& header, const json& type, const json& recorded) {
    const std::string name = header["name"];
    CAPTURE(name);
    const bool is_metadata = header["metadata"];
    if (!is_metadata) {
      if (!fields_.contains(name)) {
        CHECK(contains(name, "tmp"));
        return 0;
      }
      CHECK(at_end_.holds(fields_[name]->value) == recorded.contains(name));
      if (!recorded.contains(name)) {
        return 0;
      }
    }
    size_t compared = 0;
    std::istringstream values(recorded.value(name, ""));
    for (const json& declared : type["fields"]) {
      std::string digits = "0";
      values >> digits;
      const auto found = fields_.find(name + "." + declared[0].get<std::string>());
      // Locals are no results, and the switch sets parser_error only after the parser has run.
      if (found == fields_.end() || found->second->domain == Domain::error) {
        CHECK(is_metadata);
        continue;
      }
      CAPTURE(found->first);
      const Field& field = *found->second;
      const BitVector bits = at_end_.value(field.value);
      if (field.length) {
        const auto length = static_cast<uint32_t>(at_end_.value(*field.length).value().get_ui());
        CHECK((length == 0 ? "-" : bits.slice(0, length).to_packet_hex()) == digits);
      } else {
        CHECK(bits.value() == mpz_class(digits, 16));
      }
      ++compared;
    }
    return compared;
  }

  const LoweredParser& parser_;
  TracedRun traced_;
  Evaluator at_end_;
  std::map<std::string, const Field*> fields_;  // by the JSON's names
};

// Returns how many packets there are.
size_t check_recording(const std::string& name) {
  std::map<std::pair<std::string, std::string>, std::vector<json>> rows;  // by file and parser
  std::istringstream lines(read_file(folder() / name));
  size_t packets = 0;
  for (std::string line; std::getline(lines, line); ++packets) {
    const json row = json::parse(line);
    const std::string path = row.contains("local") ? folder() / row["local"].get<std::string>()
                                                   : corpus_dir() / row["path"].get<std::string>();
    rows[{path, row["parser"]}].push_back(row);
  }
  size_t compared = 0;
  for (const auto& group : rows) {
    const std::string argument = group.first.first + "#" + group.first.second;
    CAPTURE(argument);
    if (!group.second[0].value("loads", true)) {
      const auto load = [&] {
        Request request;
        request.files.left = argument;
        SingleParser{request}.lower(ClaimKind::errors, true);
      };
      CHECK(contains(input_error_of(load), "the switch does not load"));
      continue;
    }
    Request request;
    request.files.left = argument;
    SingleParser single(request);
    single.lower(ClaimKind::errors, true);
    const json program = json::parse(read_file(group.first.first));
    for (const json& row : group.second) {
      CAPTURE(row["packet"].get<std::string>());
      compared += Replay(single, row).check(program, row);
    }
  }
  CHECK(compared > packets);
  return packets;
}

}  // namespace

TEST_SUITE("corpus") {
  TEST_CASE("every pair on which the switch was recorded gets its verdict") {
    CHECK(check_manifest(folder() / "pairs.tsv", "") >= 10);
  }

  TEST_CASE("every recorded packet is parsed as the switch parsed it") {
    CHECK(check_recording("observed.jsonl") >= 491);
    CHECK(check_recording("cases.jsonl") >= 26);
  }
}

}  // namespace leapcert::testing
