#include <doctest/doctest.h>

#include <nlohmann/json.hpp>
#include <random>

#include "prover/base/files.h"
#include "prover/core/interpreter.h"
#include "prover/tasks/claim/task.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using nlohmann::json;

constexpr unsigned kPacketsPerProof = 200;
constexpr uint32_t kLongestPacketBytes = 160;

enum class Mutation { mask_bit, next_state, swapped_transitions, dropped_operation, width };
constexpr Mutation kMutations[] = {Mutation::mask_bit, Mutation::next_state,
                                   Mutation::swapped_transitions, Mutation::dropped_operation,
                                   Mutation::width};

std::string manifest() { return corpus_dir() / "bmv2/pairs.tsv"; }

class Mutator {
 public:
  explicit Mutator(unsigned seed) : random_(seed) {}

  // Returns whether the state that it picked had something to change.
  bool mutate(json& program, Mutation mutation) {
    json& states = program["parsers"][0]["parse_states"];
    json& state = pick(states);
    json& transitions = state["transitions"];
    json& operations = state["parser_ops"];
    switch (mutation) {
      case Mutation::mask_bit:
        return flip_mask_bit(pick(transitions));
      case Mutation::next_state: {
        json& next = pick(transitions)["next_state"];
        const json other = pick(states)["name"];
        return std::exchange(next, other) != other;
      }
      case Mutation::swapped_transitions: {
        json& first = pick(transitions);
        json& second = pick(transitions);
        first.swap(second);
        return first != second;
      }
      case Mutation::dropped_operation:
        if (operations.empty()) {
          return false;
        }
        operations.erase(below(operations.size()));
        return true;
      case Mutation::width:
        return !operations.empty() && widen_extracted_header(program, pick(operations));
    }
    return false;
  }

 private:
  size_t below(size_t bound) { return random_() % bound; }
  json& pick(json& list) { return list[below(list.size())]; }

  bool flip_mask_bit(json& transition) {
    const std::string value = transition["value"].is_string() ? transition["value"] : "";
    if (!value.starts_with("0x")) {
      return false;
    }
    const auto width = static_cast<uint32_t>(4 * (value.size() - 2));
    const json& old = transition["mask"];
    BitVector mask(width, old.is_null() ? mpz_class(-1) : mpz_class(old.get<std::string>(), 0));
    const auto bit = static_cast<uint32_t>(below(width));
    mask.set_bit(bit, !mask.bit(bit));
    transition["mask"] = "0x" + mask.to_packet_hex();
    return true;
  }

  bool widen_extracted_header(json& program, json& operation) {
    const auto named = [&](const char* section, const json& name) -> json& {
      return *std::ranges::find_if(program[section],
                                   [&](const json& item) { return item["name"] == name; });
    };
    if (operation["op"] != "extract" || operation["parameters"][0]["type"] != "regular") {
      return false;
    }
    const json& header = named("headers", operation["parameters"][0]["value"]);
    json& width = pick(named("header_types", header["header_type"])["fields"])[1];
    width = width.get<unsigned>() + 8;
    return true;
  }

  std::mt19937 random_;
};

// Random bytes, mixed with the values that the transitions test for, so that runs go deep.
BitVector random_packet(const json& program, std::mt19937& random) {
  std::vector<std::string> tested = {std::string(1, '\0')};
  for (const json& state : program["parsers"][0]["parse_states"]) {
    for (const json& transition : state["transitions"]) {
      if (const std::string value = transition["value"].is_string() ? transition["value"] : "";
          value.starts_with("0x")) {
        tested.push_back(
            BitVector(static_cast<uint32_t>(4 * (value.size() - 2)), mpz_class(value, 0))
                .to_bytes());
      }
    }
  }
  std::string bytes;
  for (const size_t size = random() % kLongestPacketBytes; bytes.size() < size;) {
    bytes += random() % 4 == 0 ? std::string(1, static_cast<char>(random()))
                               : tested[random() % tested.size()];
  }
  return BitVector::from_bytes(bytes);
}

// Holds a verdict to the interpreter. A refutation's own packet has been replayed by the checker.
void check_no_packet_differs(const Request& request, const json& program, unsigned seed) {
  FilePair files(request);
  const std::unique_ptr<Task> task = files.make_task(0, request);
  const Problem& problem = task->problem;
  std::mt19937 random(seed);
  Counterexample example;
  example.stores = {zero_store(problem.automata.left), zero_store(problem.automata.right)};
  for (unsigned round = 0; round < kPacketsPerProof; ++round) {
    example.packet = random_packet(program, random);
    const Sided<Run> runs = replay(task->terms, problem, example);
    REQUIRE(find_breach(task->terms, problem.claim, runs.left, runs.right) == Breach::none);
  }
}

}  // namespace

TEST_SUITE("corpus") {
  TEST_CASE("every BMv2 pair gets its verdict") {
    CHECK(check_manifest(manifest(), "-I include") == 37);
  }

  TEST_CASE("a mutant of a compiler's JSON is refuted, or differs on no packet that is tried") {
    Sources sources;
    const ScratchDir scratch;
    std::map<Mutation, std::map<Verdict, unsigned>> counts;
    unsigned seed = 0;
    for (ManifestRow& row : read_manifest(sources, manifest())) {
      if (row.expected != Verdict::proved || !row.flags.empty()) {
        continue;
      }
      row.flags = "-I include";
      ProveCommand command = command_of(row);
      command.options.follow_up = false;
      const json original = json::parse(read_file(command.request.files.right));
      for (unsigned round = 0; round < rounds(2) * std::size(kMutations); ++round) {
        const Mutation mutation = kMutations[round % std::size(kMutations)];
        json mutant = original;
        if (!Mutator(++seed).mutate(mutant, mutation)) {
          continue;
        }
        CAPTURE(row.name);
        CAPTURE(seed);
        command.request.files.right = scratch.write("mutant.json", mutant.dump());
        Verdict verdict = Verdict::unknown;
        const std::string error =
            input_error_of([&] { verdict = prove_checked(command).verdict(); });
        // A wider field may no longer fit the values of the transitions on it.
        if (mutation == Mutation::width && contains(error, "the switch does not load")) {
          continue;
        }
        CHECK(error == "no error");
        CHECK(verdict != Verdict::unknown);
        ++counts[mutation][verdict];
        if (verdict == Verdict::proved) {
          check_no_packet_differs(command.request, mutant, seed);
        }
      }
    }
    for (const Mutation mutation : kMutations) {
      MESSAGE("mutation ", static_cast<int>(mutation), ": ", counts[mutation][Verdict::refuted],
              " refuted, ", counts[mutation][Verdict::proved], " proved");
      // The cases of a real select rarely overlap, so their order rarely matters.
      CHECK(counts[mutation][mutation == Mutation::swapped_transitions ? Verdict::proved
                                                                       : Verdict::refuted] > 0);
    }
  }
}

}  // namespace leapcert::testing
