#include "prover/tasks/diff/behind.h"

#include "prover/core/editor.h"
#include "prover/engine/search/liveness.h"
#include "prover/tasks/diff/examples.h"
#include "prover/tasks/diff/finder.h"

namespace leapcert::diff {
namespace {

constexpr size_t kMostRestarts = 16;

// All that the core states of a source state do, in terms that are the same for both versions.
using Shape = std::multiset<std::tuple<uint32_t, uint32_t, Term, Term, std::string>>;

std::map<std::string, Shape> shapes_of(const Versions& versions, Side side) {
  Substitution in_step = versions.in_step();
  std::map<std::string, Shape> shapes;
  const Automaton& automaton = versions.automaton(side);
  for (Target index = 0; index < automaton.states.size(); ++index) {
    const State& state = automaton.states[index];
    Shape& shape = shapes[versions.notes(side, index).label];
    for (const auto& [variable, value] : state.assignments) {
      shape.emplace(0, 0, versions.in_step(Symbol::variable(side, variable)), in_step(value), "=");
    }
    for (const auto& [guard, target] : state.cases) {
      shape.emplace(state.need, state.consume, in_step(guard), target == kAccept ? kTrue : kFalse,
                    is_finished(target) ? "" : versions.notes(side, target).label);
    }
  }
  return shapes;
}

// A run that has just come to a state.
struct Arrived {
  Counterexample example;
  Run run;
};

std::optional<Arrived> arrive_at(const Versions& versions, Side side, Target state,
                                 const Deadline& deadline) {
  Automaton until = accepting_at(versions.automaton(side), state);
  until.states[state] = {until.states[state].name, 0, 0, 0, false, {}, {{kTrue, kAccept}}};
  std::optional<Counterexample> example =
      accepted_by(versions.terms(), until, versions.problem().claim.unit, kTrue, deadline);
  if (!example) {
    return std::nullopt;
  }
  Run run = run_automaton(versions.terms(), until, example->packet, example->stores[side],
                          example->noise[side]);
  return Arrived{std::move(*example), std::move(run)};
}

// The problem in which both versions start in these states, in step, and have yet to write any
// output that the other lacks.
Problem starting_at(const Versions& versions, Sided<Target> states, Sided<Store> stores) {
  Terms& terms = versions.terms();
  put_in_step(versions, stores.left, stores.right);
  for (const Output& output : versions.outputs()) {
    if (const Node& written = terms[output.field().written];
        output.is_lone() && written.op == Op::leaf &&
        (output.field().header.empty() || output.field().header == output.field().name)) {
      BitVector& value = stores[written.symbol.side][written.symbol.index];
      value = {value.width(), 0};
    }
  }
  // What the headers hold is free, since a state may branch on one that was read before it.
  Problem problem = versions.problem();
  std::set<Symbol> free;
  Evaluator at_start = store_evaluator(terms, stores.left, stores.right);
  for (const Output& output : versions.outputs()) {
    const Field& field = output.field();
    const Node& own = terms[field.value];
    if (output.is_lone() || field.header.empty() || field.name == field.header ||
        own.op != Op::leaf ||
        std::ranges::count(problem.claim.shared, own.symbol.index, &SharedPair::right) > 0 ||
        !at_start.holds(field.present)) {
      continue;
    }
    if (const Node& partner = terms[versions.in_step(own.symbol)];
        partner.op == Op::leaf && partner.symbol.side == kOld &&
        std::ranges::count(problem.claim.shared, partner.symbol.index, &SharedPair::left) == 0) {
      problem.claim.shared.push_back({partner.symbol.index, own.symbol.index});
      free.insert({partner.symbol, own.symbol});
    }
  }
  for (const Side side : kSides) {
    std::set<uint32_t> assigned;  // the others are inputs, and stay free
    for (const State& state : problem.automata[side].states) {
      for (const Assignment& assignment : state.assignments) {
        if (!free.contains(Symbol::variable(side, assignment.variable))) {
          assigned.insert(assignment.variable);
        }
      }
    }
    State& start = problem.automata[side].states[0];
    start.assignments.clear();
    start.noise = 0;
    for (const uint32_t variable : assigned) {
      start.assignments.push_back({variable, terms.constant(stores[side][variable])});
    }
    start.cases = {{kTrue, states[side]}};
  }
  return problem;
}

void share_inputs(const Claim& claim, Counterexample& example) {
  for (const SharedPair& pair : claim.shared) {
    example.stores.right[pair.right] = example.stores.left[pair.left];
  }
}

// The whole packet for an example from such a start.
Counterexample joined(const Versions& versions, const Arrived& before,
                      const Counterexample& after) {
  Counterexample whole = after;
  const uint32_t unit = versions.problem().claim.unit;
  whole.packet = before.run.offset == 0
                     ? after.packet
                     : before.example.packet.slice(0, before.run.offset).followed_by(after.packet);
  whole.packet = whole.packet.followed_by({(unit - whole.packet.width() % unit) % unit, 0});
  for (size_t index = 0; index < whole.stores.left.size(); ++index) {
    if (const BitVector& needed = before.example.stores.left[index]; !needed.is_zero()) {
      whole.stores.left[index] = needed;
    }
  }
  share_inputs(versions.problem().claim, whole);
  whole.noise = {};
  return whole;
}

class Restarter {
 public:
  Restarter(const Versions& versions, const std::vector<Cause>& causes, const Deadline& deadline)
      : versions_(versions),
        old_(versions.automaton(kOld)),
        all_(causes),
        known_(causes.size()),
        deadline_(deadline) {}

  std::vector<Cause> run() && {
    const Sided<std::map<std::string, Shape>> shapes{shapes_of(versions_, kOld),
                                                     shapes_of(versions_, kNew)};
    const std::vector<uint32_t> order = flow_order(old_);
    std::map<uint32_t, Target> suspects;
    for (Target state = 0; state < old_.states.size(); ++state) {
      const std::string& label = versions_.notes(kOld, state).label;
      if (versions_.starts_source_state(kOld, state) && versions_.is_common(label) &&
          shapes.left.at(label) != shapes.right.at(label)) {
        suspects.emplace(order[state], state);
      }
    }
    for (const auto& [rank, state] : suspects) {
      if (roots_.size() <= kMostRestarts && !is_covered(state)) {
        roots_.push_back(state);
        restart_at(state);
      }
    }
    return {all_.begin() + static_cast<ptrdiff_t>(known_), all_.end()};
  }

 private:
  // Whether a search has been there, by a way on which no cause can excuse anything.
  bool is_covered(Target state) const {
    std::set<Target> anchors;
    for (const Cause& cause : all_) {
      anchors.insert(cause.condition.anchor);
    }
    return anchors.contains(state) || std::ranges::any_of(roots_, [&](Target root) -> bool {
             return reachable_from(old_, root, anchors)[state];
           });
  }

  // The new state that starts the same source state; of several, the one in the same position.
  std::optional<Target> counterpart_of(Target state) const {
    Sided<std::vector<Target>> starts;
    for (const Side side : kSides) {
      for (Target index = 0; index < versions_.automaton(side).states.size(); ++index) {
        if (versions_.meeting_key(side, index) == versions_.meeting_key(kOld, state)) {
          starts[side].push_back(index);
        }
      }
    }
    return starts.left.size() == starts.right.size()
               ? std::optional(starts.right[static_cast<size_t>(
                     std::ranges::find(starts.left, state) - starts.left.begin())])
               : std::nullopt;
  }

  // One that meets the condition in a whole run, and on which the versions differ.
  std::optional<Counterexample> packet_for(const Cause& cause, const Arrived& before) const {
    Terms& terms = versions_.terms();
    const Problem& problem = versions_.problem();
    const auto shows = [&](const Counterexample& example) {
      const Sided<Run> runs = replay(terms, problem, example);
      return find_breach(terms, problem.claim, runs.left, runs.right) != Breach::none &&
             is_met(terms, old_, cause.condition, example.packet, example.stores.left);
    };
    Counterexample whole =
        joined(versions_, before, (cause.shown ? *cause.shown : cause.scene).example);
    if (shows(whole)) {
      return whole;
    }
    // The way there may rest on bits that the rest of the packet changed.
    const std::optional<Counterexample> found =
        accepted_by(terms, passing_through(terms, old_, cause.condition, {}), problem.claim.unit,
                    kTrue, deadline_);
    if (!found) {
      return std::nullopt;
    }
    whole.packet = found->packet;
    whole.stores.left = found->stores.left;
    share_inputs(problem.claim, whole);
    return shows(whole) ? std::optional(whole) : std::nullopt;
  }

  void restart_at(Target state) {
    const std::optional<Target> counterpart = counterpart_of(state);
    const std::optional<Arrived> before =
        counterpart ? arrive_at(versions_, kOld, state, deadline_) : std::nullopt;
    const std::optional<Arrived> after =
        before ? arrive_at(versions_, kNew, *counterpart, deadline_) : std::nullopt;
    if (!counterpart || !before || !after) {
      return;
    }
    const std::vector<bool> is_ahead = reachable_from(old_, state);
    std::vector<Cause> ahead = all_;
    std::erase_if(ahead, [&](const Cause& cause) { return !is_ahead[cause.condition.anchor]; });
    const Problem start =
        starting_at(versions_, {state, *counterpart}, {before->run.store, after->run.store});
    Finder finder(versions_, start, ahead, deadline_);
    finder.run();
    std::vector<Cause> found = finder.causes();
    try_on_packets(versions_, start, found, std::min(ahead.size(), found.size()), deadline_);
    for (Cause& cause : found) {
      if (finder.is_rewrite() || cause.condition.anchor == 0 ||
          std::ranges::count(all_, cause.condition, &Cause::condition) > 0) {
        continue;
      }
      if ((cause.whole = packet_for(cause, *before))) {
        all_.push_back(std::move(cause));
      }
    }
  }

  const Versions& versions_;
  const Automaton& old_;
  std::vector<Cause> all_;
  const size_t known_;
  const Deadline& deadline_;
  std::vector<Target> roots_ = {0};  // from which a search has run
};

}  // namespace

std::vector<Cause> causes_behind(const Versions& versions, const std::vector<Cause>& causes,
                                 const Deadline& deadline) {
  return Restarter(versions, causes, deadline).run();
}

}  // namespace leapcert::diff
