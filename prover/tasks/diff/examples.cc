#include "prover/tasks/diff/examples.h"

#include <cmath>

#include "prover/engine/search/decide.h"
#include "prover/engine/search/minimise.h"
#include "prover/tasks/diff/rest.h"

namespace leapcert::diff {
namespace {

constexpr double kSecondsForExample = 2;
constexpr uint32_t kRoomUnits = 256;

// One that both automata accept, and that breaks `on_accept`.
std::optional<Counterexample> accepted_by_both(Terms& terms, Problem problem, Term on_accept,
                                               const Deadline& deadline) {
  problem.claim.relation = Relation::unconstrained;
  problem.claim.on_accept = on_accept;
  Product product(terms, problem, deadline);
  SearchStatistics statistics;
  std::optional<Counterexample> example = find_counterexample(product, statistics);
  return example ? std::optional(minimise(terms, problem, std::move(*example), deadline))
                 : std::nullopt;
}

std::optional<Scene> accepted_scene(const Versions& versions, const Problem& base, Cause& cause,
                                    const std::vector<Cause>& others, const Deadline& deadline) {
  Terms& terms = versions.terms();
  Problem problem = base;
  problem.automata.left = passing_through(terms, base.automata.left, cause.condition, {});
  std::optional<Counterexample> example = accepted_by_both(terms, problem, kFalse, deadline);
  if (!example) {
    return std::nullopt;
  }
  std::vector<Condition> avoided;
  for (const Cause& one : others) {
    const bool is_sibling = one.condition.anchor == cause.condition.anchor;
    if ((is_sibling ? one.condition.holds != kTrue : one.is_total) &&
        one.condition != cause.condition) {
      avoided.push_back(one.condition);
    }
  }
  std::vector<Term> agreeing;
  for (const size_t index : outputs_left_to(versions, cause, others)) {
    // Those that it names were found on a packet with no more to show.
    if (!cause.outputs.contains(index)) {
      agreeing.push_back(versions.outputs()[index].agrees);
    }
  }
  const Term all_agree = terms.all_of(agreeing);
  const Sided<Run> runs = replay(terms, base, *example);
  const bool is_telling =
      !store_evaluator(terms, runs.left.store, runs.right.store).holds(all_agree) &&
      std::ranges::none_of(avoided, [&](const Condition& condition) {
        return is_met(terms, base.automata.left, condition, example->packet, example->stores.left);
      });
  cause.condition.is_coarse = cause.condition.is_coarse ||
                              (cause.outputs.empty() && find_breach(terms, base.claim, runs.left,
                                                                    runs.right) == Breach::none);
  if (!is_telling) {
    problem.automata.left = passing_through(terms, base.automata.left, cause.condition, avoided);
    example = accepted_by_both(terms, problem, all_agree, deadline).value_or(*example);
  }
  const auto shows = [&](const Scene& scene) {
    const auto& [before, after] = scene.walks;
    return scene.anchor() == cause.condition.anchor && scene.both_accept() &&
           find_breach(terms, base.claim, before.end, after.end) != Breach::none &&
           Trails(versions, scene, deadline).holds(cause.condition.holds);
  };
  Scene scene = last_scene(versions, base, *example, shows);
  const Sided<Run> whole = replay(terms, base, *example);
  return shows(scene) && find_breach(terms, base.claim, whole.left, whole.right) != Breach::none
             ? std::optional(std::move(scene))
             : std::nullopt;
}

// For a scene in which one version only runs out of bits: the same with room to go on.
std::optional<Scene> longer_scene(const Versions& versions, const Problem& base,
                                  const Cause& cause) {
  if (!cause.scene.walks.left.ran_out() && !cause.scene.walks.right.ran_out()) {
    return std::nullopt;
  }
  Counterexample example = cause.scene.example;
  example.packet = example.packet.followed_by({kRoomUnits * base.claim.unit, 0});
  const auto shows = [&](const Scene& scene) {
    return scene.anchor() == cause.condition.anchor && scene.differs_in_path();
  };
  const Sided<Run> whole = replay(versions.terms(), base, example);
  Scene scene = last_scene(versions, base, example, shows);
  return shows(scene) &&
                 find_breach(versions.terms(), base.claim, whole.left, whole.right) != Breach::none
             ? std::optional(std::move(scene))
             : std::nullopt;
}

// Whether some packet meets the condition and keeps the outputs. Outputs that come from the packet
// or an input always agree on some by chance, so of those it says no.
bool spares_a_packet(const Versions& versions, Problem problem, const Cause& cause,
                     const Deadline& deadline) {
  Terms& terms = versions.terms();
  std::vector<Term> agreeing;
  for (const size_t index : cause.outputs) {
    agreeing.push_back(versions.outputs()[index].agrees);
  }
  const Term all_agree = terms.all_of(agreeing);
  Trails trails(versions, cause.scene, deadline);
  const Term at_end = trails.after(trails.ends())(all_agree);
  const std::set<Symbol> read = symbols_of(terms, {&at_end, 1});
  const auto is_read = [&](const SharedPair& input) {
    return read.contains(Symbol::variable(kOld, input.left));
  };
  const auto is_lone = [&](size_t index) { return versions.outputs()[index].is_lone(); };
  if (trails.with_store(at_end) != kFalse || std::ranges::any_of(problem.claim.shared, is_read) ||
      std::ranges::all_of(cause.outputs, is_lone)) {
    return false;
  }
  problem.automata.left = passing_through(terms, problem.automata.left, cause.condition, {});
  return accepted_by_both(terms, std::move(problem), terms.bit_not(all_agree), deadline)
      .has_value();
}

}  // namespace

std::optional<Counterexample> accepted_by(Terms& terms, const Automaton& automaton, uint32_t unit,
                                          Term condition, const Deadline& deadline) {
  Problem problem;
  problem.claim.unit = unit;
  problem.automata[automaton.side] = automaton;
  problem.automata[other(automaton.side)] = {
      other(automaton.side), {}, {State{"any", 0, 0, 0, false, {}, {{kTrue, kAccept}}}}};
  return accepted_by_both(terms, std::move(problem), terms.bit_not(condition), deadline);
}

OutputSet outputs_left_to(const Versions& versions, const Cause& cause,
                          const std::vector<Cause>& others) {
  OutputSet outputs;
  for (size_t index = 0; index < versions.outputs().size(); ++index) {
    if (cause.outputs.contains(index) || std::ranges::none_of(others, [&](const Cause& one) {
          return one.outputs.contains(index) && !one.is_total;
        })) {
      outputs.insert(index);
    }
  }
  return outputs;
}

Deadline soon(const Deadline& deadline) {
  return Deadline(std::min(kSecondsForExample, deadline.seconds_left().value_or(HUGE_VAL) / 8));
}

void try_on_packets(const Versions& versions, const Problem& base, std::vector<Cause>& causes,
                    size_t first, const Deadline& deadline) {
  for (Cause& cause : std::span(causes).subspan(first)) {
    try {
      if (cause.is_total && !cause.condition.fewer_bits_than) {
        cause.shown = accepted_scene(versions, base, cause, causes, soon(deadline));
        cause.shown = cause.shown ? cause.shown : longer_scene(versions, base, cause);
      } else if (!cause.is_total && !cause.condition.is_coarse) {
        cause.condition.is_coarse = spares_a_packet(versions, base, cause, soon(deadline));
      }
    } catch (const Undecided&) {
      // Its own scene serves.
    }
  }
}

}  // namespace leapcert::diff
