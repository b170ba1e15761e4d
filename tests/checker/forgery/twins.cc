#include "tests/checker/forgery/twins.h"

#include <doctest/doctest.h>

#include <map>

#include "certchecker/core_text.h"
#include "certchecker/summary.h"
#include "prover/core/frame.h"
#include "prover/core/rewrite.h"
#include "tests/tools/support/certificates.h"

namespace leapcert::testing {
namespace {

constexpr uint32_t kShortPacket = 5;
constexpr double kSearchSeconds = 30;  // nearly every problem takes milliseconds

// Misreads every state of one side, or of both.
auto in_states(void (*misread)(Terms&, Side, State&)) {
  return [misread](Random& random, Terms& terms, Problem& problem) {
    const uint32_t spared = random.below(3);
    for (const Side side : kSides) {
      if (static_cast<uint32_t>(side) != spared) {
        for (State& state : problem.automata[side].states) {
          misread(terms, side, state);
        }
      }
    }
  };
}

Term with_other_operators(Terms& terms, Term term) {
  static const std::map<Op, Op> mistaken = {{Op::bit_and, Op::bit_or},
                                            {Op::bit_or, Op::bit_xor},
                                            {Op::bit_xor, Op::add},
                                            {Op::add, Op::subtract},
                                            {Op::subtract, Op::add},
                                            {Op::multiply, Op::bit_and},
                                            {Op::shift_left, Op::shift_right},
                                            {Op::shift_right, Op::shift_left},
                                            {Op::equal, Op::less},
                                            {Op::less, Op::equal}};
  Node node = terms[term];
  if (mistaken.contains(node.op)) {
    node.op = mistaken.at(node.op);
  } else {
    for (Term& operand : node.operands) {
      operand = with_other_operators(terms, operand);
    }
  }
  return node.operands.empty() ? term : terms.rebuild(node, node.operands);
}

void misread_operators(Terms& terms, Side, State& state) {
  rewrite_terms(state, [&](Term term) { return with_other_operators(terms, term); });
}

void take_last_case(Terms&, Side, State& state) { std::ranges::reverse(state.cases); }

// Each assignment, and then each guard, sees the assignments before it.
void assign_in_turn(Terms& terms, Side side, State& state) {
  std::map<Symbol, Term> assigned;
  const auto after_assignments = [&](Term term) {
    return Substitution(terms, [&](Term leaf) {
      const Node& node = terms[leaf];
      const auto value = assigned.find(node.symbol);
      return value == assigned.end() ? leaf : terms.slice(value->second, node.offset, node.width);
    })(term);
  };
  for (Assignment& assignment : state.assignments) {
    assignment.value = after_assignments(assignment.value);
    assigned[Symbol::variable(side, assignment.variable)] = assignment.value;
  }
  for (Case& option : state.cases) {
    option.guard = after_assignments(option.guard);
  }
}

void silence_noise(Terms& terms, Side, State& state) {
  rewrite_terms(state, Substitution(terms, [&](Term leaf) {
                  const bool is_noise = terms[leaf].symbol.kind == Symbol::Kind::noise;
                  return is_noise ? terms.constant(terms.width(leaf), 0) : leaf;
                }));
}

void consume_window(Terms&, Side, State& state) { state.consume = state.need; }
void fail_at_end(Terms&, Side, State& state) { state.accepts_at_end = false; }

void accept_by_default(Terms&, Side, State& state) { state.cases.push_back({kTrue, kAccept}); }

void swap_relation(Random& random, Terms&, Problem& problem) {
  problem.claim.relation = static_cast<Relation>(random.below(3));
}

void swap_packets(Random& random, Terms&, Problem& problem) {
  if (random.one_in(2) && !problem.claim.on_failure) {
    problem.claim.endless = !problem.claim.endless;
  } else {
    problem.claim.unit = random.between(1, 4);
  }
}

void share_nothing(Random&, Terms&, Problem& problem) { problem.claim.shared.clear(); }

void drop_condition(Random& random, Terms&, Problem& problem) {
  if (random.one_in(2)) {
    problem.claim.on_accept = kTrue;
  } else {
    problem.claim.on_failure.reset();
  }
}

bool breaks_claim(const Terms& terms, const Problem& problem, const Counterexample& example) {
  const Sided<Run> runs = replay(terms, problem, example);
  const auto starts_equal = [&](SharedPair pair) {
    return example.stores.left[pair.left] == example.stores.right[pair.right];
  };
  return example.packet.width() % problem.claim.unit == 0 &&
         std::ranges::all_of(problem.claim.shared, starts_equal) &&
         find_breach(terms, problem.claim, runs.left, runs.right) != Breach::none;
}

}  // namespace

const std::vector<Misreading>& misreadings() {
  static const std::vector<Misreading> all = {
      {"bug in operators", in_states(misread_operators)},
      {"bug in case order", in_states(take_last_case)},
      {"bug in the default case", in_states(accept_by_default)},
      {"bug in assignment order", in_states(assign_in_turn)},
      {"bug in noise", in_states(silence_noise)},
      {"bug in offsets", in_states(consume_window)},
      {"bug in accepts_at_end", in_states(fail_at_end)},
      {"claim with another relation", swap_relation},
      {"claim on other packets", swap_packets},
      {"claim with other sharing", share_nothing},
      {"claim with other conditions", drop_condition},
  };
  return all;
}

std::optional<Evidence> settle(Terms& terms, const Problem& problem) {
  try {
    Evidence evidence =
        decide(terms, problem, Engine::automatic, Deadline(kSearchSeconds)).evidence;
    if (const auto* example = std::get_if<Counterexample>(&evidence)) {
      REQUIRE(breaks_claim(terms, problem, *example));
    }
    return evidence;
  } catch (const Undecided&) {
    const Certificate statement = encode(terms, problem);
    MESSAGE("left out, since the search gave up:\n", certchecker::claim_text(statement, true),
            "// left\n", certchecker::automaton_text(statement, certchecker::kLeft), "// right\n",
            certchecker::automaton_text(statement, certchecker::kRight));
    return std::nullopt;
  }
}

Twins find_twins(Random& random, const Misreading& misreading) {
  for (;;) {
    Twins twins;
    twins.holds = twins.fails = random_problem(random, twins.terms);
    misreading.apply(random, twins.terms, twins.holds);
    if (encode(twins.terms, twins.holds).SerializeAsString() ==
        encode(twins.terms, twins.fails).SerializeAsString()) {
      continue;
    }
    auto proof = settle(twins.terms, twins.holds);
    auto refutation = settle(twins.terms, twins.fails);
    if (!proof || !refutation || proof->index() == refutation->index()) {
      continue;
    }
    if (std::holds_alternative<Counterexample>(*proof)) {
      std::swap(twins.holds, twins.fails);
      std::swap(proof, refutation);
    }
    twins.relation = without_frame(twins.terms, twins.holds, std::get<ProofRelation>(*proof));
    twins.example = std::get<Counterexample>(*refutation);
    if (twins.relation.entries.size() >= 3) {  // a smaller one leaves little to forge
      REQUIRE_FALSE(breaks_on_short_packet(twins.terms, twins.holds, kShortPacket));
      return twins;
    }
  }
}

}  // namespace leapcert::testing
