// Holds the verdicts on mutants of the corpus's parsers to single runs. These are lowered apart,
// with a state per read, and compared here by name, so they share neither the automata nor the
// claim.
#include <doctest/doctest.h>

#include "prover/certificate/certify.h"
#include "prover/claim/task.h"
#include "prover/support/files.h"
#include "tests/p4/mutants.h"
#include "tests/p4/running.h"
#include "tests/support/paths.h"
#include "tests/support/proving.h"

namespace leapcert::testing {
namespace {

constexpr size_t kMaxProgramBytes = 12'000;
constexpr uint32_t kTailBits = 8 * 200;

struct Trial {
  BitVector packet;
  Inputs inputs;
};

Inputs inputs_in(const LoweredParser& parser, const Store& store) {
  Inputs inputs;
  for (const Input& input : parser.inputs) {
    inputs[input.name] = store[input.variable].value();
  }
  return inputs;
}

bool differ(const Runner& left, const Runner& right, const Trial& trial) {
  const Outcome a = left.run(trial.packet, trial.inputs);
  const Outcome b = right.run(trial.packet, trial.inputs);
  if (a.end != "accept" || b.end != "accept") {
    return a.end == "accept" || b.end == "accept";
  }
  return a.offset != b.offset || a.fields != b.fields;
}

// For each case of each state that can be taken, a shortest packet that takes it: it is what tells
// a parser that accepts only there from one that accepts nothing.
std::vector<Trial> trials_for_every_case(Terms& terms, const LoweredParser& parser) {
  Problem problem;
  problem.claim.unit = 8;
  const Side side = parser.automaton.side;
  problem.automata[side] = parser.automaton;
  problem.automata[other(side)].side = other(side);
  problem.automata[other(side)].states.emplace_back().name = "start";
  std::vector<Case*> cases;
  for (State& state : problem.automata[side].states) {
    for (Case& next : state.cases) {
      next.target = next.target == kAccept ? kReject : next.target;
      cases.push_back(&next);
    }
  }
  std::vector<Trial> trials;
  for (Case* next : cases) {
    const Target target = std::exchange(next->target, kAccept);
    const Decision decision = decide(terms, problem, Engine::automatic, {});
    if (const auto* example = std::get_if<Counterexample>(&decision.evidence)) {
      trials.push_back({example->packet, inputs_in(parser, example->stores[side])});
    }
    next->target = target;
  }
  return trials;
}

struct Tally {
  size_t refuted = 0;
  size_t proved = 0;
  size_t packets = 0;  // on which proved mutants were run
};

void judge(const std::string& original, const std::string& mutant, Random& random, Tally& tally) {
  Request request;
  request.files = {original, mutant};
  request.source.read.include_dirs = {corpus_dir() / "p4c/include",
                                      std::filesystem::path(original).parent_path()};
  request.source.undefined = Undefined::zero;
  FilePair files(request);
  RunOptions options;
  options.read = request.source.read;
  options.undefined = Undefined::zero;
  bool is_refuted = false;
  for (; options.parser < files.parser_count() && !is_refuted; ++options.parser) {
    const std::unique_ptr<Task> task = files.make_task(options.parser, request);
    const Runner left(original, options);
    const Runner right(mutant, options);
    const Decision decision = decide(task->terms, task->problem, Engine::automatic, {});
    CHECK_FALSE(certify(task->terms, task->problem, decision, {}, {}).empty());
    if (const auto* example = std::get_if<Counterexample>(&decision.evidence)) {
      Trial trial{example->packet, inputs_in(*task->parsers.left, example->stores.left)};
      trial.inputs.merge(inputs_in(*task->parsers.right, example->stores.right));
      CHECK(differ(left, right, trial));
      is_refuted = true;
      continue;
    }
    for (const Side side : kSides) {
      for (const Trial& trial : trials_for_every_case(task->terms, *task->parsers[side])) {
        for (const BitVector& tail :
             {BitVector(), BitVector(kTailBits, 0), random.bits(kTailBits)}) {
          CHECK_FALSE(differ(left, right, {trial.packet.followed_by(tail), trial.inputs}));
          ++tally.packets;
        }
      }
    }
  }
  ++(is_refuted ? tally.refuted : tally.proved);
}

std::vector<std::string> small_programs() {
  std::vector<std::string> paths;
  for (const char* folder : {"semantics", "p4c"}) {
    Sources sources;
    for (const ManifestRow& row : read_manifest(sources, corpus_dir() / folder / "pairs.tsv")) {
      const std::string path = corpus_dir() / folder / row.files.left;
      // What `length()` gives is not tied to a counterexample's packet.
      if (const std::string text = read_file(path);
          text.size() < kMaxProgramBytes && !contains(text, ".length()")) {
        paths.push_back(path);
      }
    }
  }
  return paths;
}

TEST_SUITE("corpus") {
  TEST_CASE("a mutant is refuted by a packet that replays, or no case's packet tells it apart") {
    const std::vector<std::string> programs = small_programs();
    for (const Mutation mutation : kMutations) {
      Tally tally;
      for (uint32_t seed = 0; tally.refuted + tally.proved < rounds(60); ++seed) {
        Random random(seed * 8 + static_cast<uint32_t>(mutation));
        const std::string& original = programs[random.below(programs.size())];
        const std::optional<std::string> text = mutate(read_file(original), mutation, random);
        CAPTURE(seed);
        CAPTURE(original);
        const ScratchDir scratch;
        try {
          if (text) {
            judge(original, scratch.write("mutant.p4", *text), random, tally);
          }
        } catch (const InputError& error) {
          // A change may make a program ill-typed, or make it loop, but never spoils its syntax.
          CHECK_MESSAGE(!contains(error.message, ", found '"), std::string(error.what()));
        }
      }
      MESSAGE("mutation ", static_cast<int>(mutation), ": ", tally.refuted, " refuted, ",
              tally.proved, " proved and run on ", tally.packets, " packets");
      CHECK(tally.refuted > 0);
      CHECK(tally.proved > 0);
    }
  }
}

}  // namespace
}  // namespace leapcert::testing
