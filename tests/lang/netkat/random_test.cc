#include <doctest/doctest.h>

#include <algorithm>

#include "prover/tasks/check/file_questions.h"
#include "tests/lang/netkat/evaluator.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

constexpr size_t kMostLogged = 2;

struct Comparison {
  Sided<SmallPolicy> policies;
  bool is_inclusion = false;
  const char* engine = "auto";
};

SmallPacket small_packet(const FieldValues& values) {
  SmallPacket packet = {2, 2};
  for (const FieldValue& value : values) {
    packet.at(value.field == "a" ? 0 : 1) =
        value.number >= -2 && value.number <= 1 ? value.number : 2;
  }
  return packet;
}

void confirm_refutation(const Comparison& comparison, const Explanation& example) {
  REQUIRE(example.history.size() >= 2);
  SmallTrace trace;
  std::ranges::transform(example.history, std::back_inserter(trace), small_packet);
  const SmallPacket input = trace.front();
  trace.erase(trace.begin());
  for (const Side side : kSides) {
    CHECK(comparison.policies[side].traces(input, trace.size() - 1).contains(trace) ==
          example.traces[side].accepted);
  }
  CHECK(example.traces.left.accepted != example.traces.right.accepted);
  CHECK((example.traces.left.accepted || !comparison.is_inclusion));
}

void confirm_proof(const Comparison& comparison) {
  for (const SmallPacket& input : all_small_packets()) {
    const std::set<SmallTrace> left = comparison.policies.left.traces(input, kMostLogged);
    const std::set<SmallTrace> right = comparison.policies.right.traces(input, kMostLogged);
    CHECK((comparison.is_inclusion ? std::ranges::includes(right, left) : left == right));
  }
}

// Whether it is proved.
bool agrees_with_evaluator(const Comparison& comparison) {
  const std::string left = "p = " + comparison.policies.left.text(false);
  const std::string right = "p = " + comparison.policies.right.text(true);
  CAPTURE(left);
  CAPTURE(right);
  CAPTURE(comparison.is_inclusion);
  const ParserResult result =
      prove_texts(".nkpl", left, right,
                  {"--claim", comparison.is_inclusion ? "inclusion" : "language", "--engine",
                   comparison.engine, "-j1"});
  REQUIRE(result.verdict != Verdict::unknown);
  if (result.counterexample) {
    confirm_refutation(comparison, *result.counterexample);
  } else {
    confirm_proof(comparison);
  }
  if (!comparison.is_inclusion) {
    const ScratchDir scratch;
    ProveOptions uncertified;
    uncertified.certify = false;
    FileQuestions quick({scratch.write("x.nkpl", left + "\nq = p\n" + right), {}, uncertified, {}});
    const FileAnswer answer = quick.ask({"q", "p"}, "", std::nullopt);
    CHECK(answer.verdict == result.verdict);
    CHECK_FALSE(answer.report.has_value());
  }
  return result.verdict == Verdict::proved;
}

// Fails unless both verdicts are common.
void try_comparisons(unsigned count, const std::function<Comparison(std::mt19937&)>& make) {
  unsigned proved = 0;
  for (unsigned seed = 0; seed < count; ++seed) {
    std::mt19937 random(seed);
    proved += agrees_with_evaluator(make(random)) ? 1 : 0;
  }
  CHECK(proved > count / 20);
  CHECK(count - proved > count / 20);
}

Comparison with_rewriting(std::mt19937& random, int depth) {
  const SmallPolicy left = random_policy(random, depth);
  return {{left, rewritten(random, left)}, random() % 4 == 0};
}

// A union with a case for each of the first field's values is large enough to be split by place.
SmallPolicy network(std::mt19937& random) {
  using Op = SmallPolicy::Op;
  SmallPolicy hop;
  for (const int place : {-2, -1, 0, 1}) {
    hop = {Op::either, {hop, {Op::then, {{Op::is, {}, 0, place}, random_policy(random, 3)}}}};
  }
  return {Op::star, {{Op::then, {hop, {Op::dup}}}}};
}

}  // namespace

TEST_CASE("random policies agree with the evaluator") {
  try_comparisons(rounds(300), [](std::mt19937& random) { return with_rewriting(random, 3); });
}

TEST_CASE("random policies agree with the evaluator under the general search") {
  try_comparisons(rounds(40), [](std::mt19937& random) {
    Comparison comparison = with_rewriting(random, 2);
    comparison.engine = "wp";
    return comparison;
  });
}

TEST_CASE("a random policy is empty exactly if the evaluator finds no trace") {
  try_comparisons(rounds(300), [](std::mt19937& random) {
    using Op = SmallPolicy::Op;
    SmallPolicy policy = random_policy(random, 1);
    for (const int depth : {3, 1, 0}) {
      policy = {Op::then, {policy, random_policy(random, depth)}};
    }
    return random() % 4 == 0 ? Comparison{{{}, policy}} : Comparison{{policy, {}}};
  });
}

TEST_CASE("random networks agree with the evaluator") {
  try_comparisons(rounds(40), [](std::mt19937& random) {
    using Op = SmallPolicy::Op;
    const SmallPolicy paths = network(random);
    if (random() % 2 == 0) {
      return Comparison{{paths, rewritten(random, paths)}};
    }
    const SmallPolicy from{Op::then, {{Op::is, {}, 0, 0}, {Op::is, {}, 1, 1}}};
    return Comparison{{{Op::then, {{Op::then, {from, paths}}, {Op::is, {}, 0, 1}}}, {}}};
  });
}

}  // namespace leapcert::testing
