#include "tests/tasks/diff/checking.h"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <regex>

#include "certchecker/check.h"
#include "prover/tasks/prove/command.h"
#include "tests/tasks/diff/steering.h"

namespace leapcert::testing {
namespace {

using diff::Change;
using diff::ParserDiff;

// Testing a condition costs far more than a run.
constexpr size_t kMostDifferingPackets = 150;

// Stands among the names of outputs for a difference in the verdict or the offset.
const std::string kWholeOutcome = "(the outcome)";

std::set<std::string> differences(const Task& task, const Sided<Run>& runs) {
  if (runs.left.accepted != runs.right.accepted ||
      (runs.left.accepted && runs.left.offset != runs.right.offset)) {
    return {kWholeOutcome};
  }
  std::set<std::string> names;
  Evaluator evaluator = store_evaluator(task.terms, runs.left.store, runs.right.store);
  for (const Observation& output : task.comparison.observations) {
    if (runs.left.accepted && !evaluator.holds(output.agrees)) {
      names.insert((output.fields.right ? output.fields.right : output.fields.left).value().name);
    }
  }
  return names;
}

bool admits_to(const Change& change, const std::string& difference) {
  return change.is_total || std::ranges::count(change.outputs, difference) > 0;
}

Counterexample example_in(const format::Refutation& refutation, const Problem& problem) {
  const auto bits_of = [](const format::BitString& bits) {
    return BitVector::from_bytes(bits.bits(), bits.width());
  };
  Counterexample example{bits_of(refutation.packet()), {}, {}};
  for (const Side side : kSides) {
    const format::Start& start = side == Side::left ? refutation.left() : refutation.right();
    const std::vector<Variable>& variables = problem.automata[side].variables;
    REQUIRE(static_cast<size_t>(start.store_size()) == variables.size());
    for (const std::string& bytes : start.store()) {
      Store& store = example.stores[side];
      store.push_back(BitVector::from_bytes(bytes, variables[store.size()].width));
    }
    example.noise[side] = bits_of(start.noise());
  }
  return example;
}

std::vector<Counterexample> examples_of(const ParserDiff& parser) {
  std::vector<Counterexample> examples;
  for (const Change& change : parser.changes) {
    if (format::Certificate certificate;
        change.example && certificate.ParseFromString(change.certificate)) {
      examples.push_back(example_in(certificate.refutation(), parser.task->problem));
    }
  }
  return examples;
}

void check_packet_shows(const Task& task, const Change& change) {
  INFO("the change: ", change.where, " | ", change.what);
  CHECK_FALSE(change.places.empty());
  if (!change.example) {
    // A change of name only says what is compared with what, and so excuses no difference.
    CHECK(change.packet.has_value());
    CHECK_FALSE(change.is_total);
    CHECK(change.outputs.empty());
    return;
  }
  const certchecker::Valid valid = certchecker::check_certificate(change.certificate);
  REQUIRE(valid.refuted_at.has_value());
  const Counterexample example = example_in(valid.certificate.refutation(), task.problem);
  INFO("its packet: ", example.packet.to_packet_hex());
  CHECK(change.packet == example.packet);
  // Behind another change, the old version may take another way with the packet.
  CHECK((change.is_behind || change.is_met_by(example.packet, example.stores.left)));
  const std::set<std::string> shown = differences(task, replay(task.terms, task.problem, example));
  CHECK_FALSE(shown.empty());
  const bool shows_its_own = std::ranges::any_of(
      shown, [&](const std::string& difference) { return admits_to(change, difference); });
  CHECK((change.is_behind || shows_its_own));
}

std::string unexplained_by(const ParserDiff& parser, const Counterexample& example,
                           std::set<std::string> unexplained) {
  for (const Change& change : parser.changes) {
    if (!unexplained.empty() && !change.is_behind &&
        change.is_met_by(example.packet, example.stores.left)) {
      std::erase_if(unexplained, [&](const std::string& name) { return admits_to(change, name); });
    }
  }
  return unexplained.empty()
             ? ""
             : fmt::format("{}: {} on {}\n", parser.name, fmt::join(unexplained, ", "),
                           example.packet.to_packet_hex());
}

}  // namespace

Request diff_request(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), "prove");
  return parse_prove_command(arguments).value().request;
}

diff::DiffResult diff_or_give_up(const Request& request) {
  ProveOptions options;
  options.timeout_seconds = 120;
  return diff::diff(request, options);
}

std::vector<std::string> lines_of(const diff::DiffResult& result) {
  std::vector<std::string> lines;
  for (const ParserDiff& parser : result.parsers) {
    for (const Change& change : parser.changes) {
      lines.push_back(change.where + " | " + change.what + (change.is_coarse ? " (coarse)" : ""));
    }
  }
  return lines;
}

std::string text_of(const diff::DiffResult& result) {
  return fmt::format("reported:\n{}", fmt::join(lines_of(result), "\n"));
}

bool mentions(const diff::DiffResult& result, const std::string& pattern) {
  const std::regex wanted(pattern);
  return std::ranges::any_of(
      lines_of(result), [&](const std::string& line) { return std::regex_search(line, wanted); });
}

void check_evidence(const diff::DiffResult& result) {
  for (const ParserDiff& parser : result.parsers) {
    CHECK(parser.undecided == "");
    CHECK_FALSE(parser.rest.empty());
    for (const diff::RestProof& proof : parser.rest) {
      CHECK_FALSE(certchecker::check_certificate(proof.certificate).refuted_at.has_value());
    }
    for (const Change& change : parser.changes) {
      check_packet_shows(*parser.task, change);
    }
  }
}

Sampled run_random_packets(const diff::DiffResult& result, Random& random,
                           size_t packets_per_state) {
  Sampled sampled;
  for (const ParserDiff& parser : result.parsers) {
    const Task& task = *parser.task;
    const size_t states = task.problem.automata.left.states.size();
    Steering steering(task.terms, task.problem, random);
    std::set<std::tuple<std::vector<Target>, std::vector<Target>, std::set<std::string>>> seen;
    const std::vector<Counterexample> shown = examples_of(parser);
    for (size_t count = 0; count < packets_per_state * states; ++count) {
      // Too narrow a condition misses packets that are like its own.
      const bool takes_example = !shown.empty() && count % 32 == 31;
      const Trial trial =
          takes_example ? steering.next_from(shown[random.below(shown.size())]) : steering.next();
      if (find_breach(task.terms, task.problem.claim, trial.runs.left, trial.runs.right) ==
          Breach::none) {
        continue;
      }
      const std::set<std::string> differing = differences(task, trial.runs);
      CHECK_FALSE(differing.empty());
      if (seen.emplace(trial.paths.left, trial.paths.right, differing).second) {
        sampled.unexplained += unexplained_by(parser, trial.example, differing);
      }
      if (seen.size() == kMostDifferingPackets) {
        break;
      }
    }
    sampled.differing += seen.size();
    sampled.states += states;
    sampled.states_reached += steering.states_reached(Side::left);
  }
  return sampled;
}

}  // namespace leapcert::testing
