#include "prover/engine/search/product.h"

#include <algorithm>

#include "prover/core/rewrite.h"
#include "prover/engine/search/case_screen.h"

namespace leapcert {
namespace {

constexpr uint32_t kMaxWaysApart = 8;

Sided<Liveness> analyse(const Terms& terms, const Problem& problem, Term on_accept,
                        Term on_failure) {
  return {Liveness(terms, problem.automata.left, on_accept, on_failure),
          Liveness(terms, problem.automata.right, on_accept, on_failure)};
}

bool is_failing(const Automaton& automaton, Target place) {
  return is_finished(place) ? place == kReject : automaton.states[place].cases.empty();
}

Term written_or(const Writes& writes, Symbol variable, const Valuation& before) {
  const auto written = writes.find(variable.index);
  return written != writes.end() ? written->second : before(variable);
}

}  // namespace

struct Product::Path {
  Term guard = kFalse;
  std::shared_ptr<Writes> writes;

  void merge(Terms& terms, Path that, Side side, const Valuation& before) {
    if (writes && writes != that.writes) {
      auto merged = std::make_shared<Writes>(*writes);
      merged->insert(that.writes->begin(), that.writes->end());
      for (auto& [index, value] : *merged) {
        const Symbol variable = Symbol::variable(side, index);
        const Term incoming = written_or(*that.writes, variable, before);
        value = terms.choice(that.guard, incoming, written_or(*writes, variable, before));
      }
      that.writes = std::move(merged);
    }
    writes = std::move(that.writes);
    guard = terms.bit_or(guard, that.guard);
  }
};

Pair cut(Pair pair) {
  const Pair uncut = pair;
  for (const Side side : kSides) {
    if (is_finished(pair[side].place)) {
      pair[side].count = std::min(uncut[side].count, uncut[other(side)].count + 1);
    }
  }
  return pair;
}

Term value_after(const Outcome& outcome, Symbol location, const Valuation& before) {
  return location.kind == Symbol::Kind::buffer ? outcome.buffer
                                               : written_or(*outcome.writes, location, before);
}

Term read_leaf(Terms& terms, Term leaf, const Valuation& valuation) {
  const Node& node = terms[leaf];
  return terms.slice(valuation(node.symbol), node.offset, node.width);
}

Product::Product(Terms& terms, const Problem& problem, const Deadline& deadline,
                 DeadWrites dead_writes)
    : terms_(terms),
      problem_(problem),
      deadline_(deadline),
      dead_writes_(dead_writes),
      patterns_(terms),
      observed_(analyse(terms, problem, problem.claim.on_accept,
                        problem.claim.on_failure.value_or(kTrue))),
      steering_(analyse(terms, problem, kTrue, kTrue)) {
  for (const Side side : kSides) {
    StateOrder order = order_states(problem.automata[side]);
    ensure(!order.cycle, "no cycle of states consumes nothing");
    ranks_[side] = std::move(order.rank);
  }
  for (const SharedPair& pair : problem.claim.shared) {
    left_partner_[pair.right] = pair.left;
  }
}

Term Product::location(Symbol symbol, const Pair& pair) const {
  if (symbol.kind == Symbol::Kind::buffer) {
    return terms_.leaf(symbol, 0, pair[symbol.side].count);
  }
  return problem_.automata[symbol.side].read(terms_, symbol.index);
}

Term Product::start_value(Symbol variable) const {
  const auto partner = left_partner_.find(variable.index);
  if (variable.side == Side::right && partner != left_partner_.end()) {
    return problem_.automata.left.read(terms_, partner->second);
  }
  return location(variable, {});
}

Leap Product::start(const LeapOptions& options) {
  return feed(
      {}, [this](Symbol variable) { return start_value(variable); }, {}, options);
}

uint32_t Product::leap_size(const Pair& pair) const {
  uint32_t missing = UINT32_MAX;
  for (const Side side : kSides) {
    if (const Template& own = pair[side]; !is_finished(own.place)) {
      missing = std::min(missing, problem_.automata[side].states[own.place].need - own.count);
    }
  }
  const uint32_t unit = problem_.claim.unit;
  return missing + (unit - missing % unit) % unit;
}

Leap Product::leap(const Pair& pair, const Valuation& before, const LeapOptions& options) {
  Leap leap;
  leap.from = pair;
  leap.input = {Symbol::Kind::input, Side::left, options.number};
  leap.size = leap_size(pair);
  return feed(pair, before, std::move(leap), options);
}

Leap Product::feed(const Pair& pair, const Valuation& before, Leap leap,
                   const LeapOptions& options) {
  Settled settled;
  for (const Term premise : options.premises) {
    const Node& node = terms_[premise];
    const bool negated = node.op == Op::bit_not;
    settled.emplace(negated ? node.operands[0] : premise, negated ? kFalse : kTrue);
  }
  for (const Side side : kSides) {
    if (is_finished(pair[side].place)) {
      const Template rest{pair[side].place, pair[side].count + leap.size};
      leap.outcomes[side].push_back({rest, kTrue, std::make_shared<Writes>(), {}});
    } else {
      run_side(side, pair[side], before, settled, options, leap);
    }
  }
  return leap;
}

// The condition for each target. An earlier case that cannot overlap a later one is left out of the
// later one's condition, so the condition of an ordinary `select` case is just its own match.
std::map<Target, Term> Product::branch(const State& state,
                                       const std::function<Term(Term)>& evaluate,
                                       const Settled& settled) {
  if (!state.cases.empty() && state.cases[0].guard == kTrue) {
    return {{state.cases[0].target, kTrue}};
  }
  std::map<Target, std::vector<Term>> ways;
  std::vector<Term> earlier;
  CoverIndex earlier_covers(patterns_);
  CaseScreen screen(terms_, evaluate);
  for (size_t index = 0; index <= state.cases.size(); ++index) {
    const Case option = index < state.cases.size() ? state.cases[index] : Case{kTrue, kReject};
    Term guard = screen.rules_out(option.guard) ? kFalse : evaluate(option.guard);
    if (const auto truth = settled.find(guard); truth != settled.end()) {
      guard = truth->second;
    }
    if (guard == kFalse) {
      continue;
    }
    deadline_.check();
    const Patterns::Cover& cover = patterns_.cover(guard);
    std::vector<Term> conditions = {guard};
    for (const size_t overlapping : earlier_covers.compatible(cover)) {
      conditions.push_back(terms_.bit_not(earlier[overlapping]));
    }
    ways[option.target].push_back(terms_.all_of(conditions));
    if (guard == kTrue) {
      break;
    }
    earlier.push_back(guard);
    earlier_covers.add(cover);
  }
  std::map<Target, Term> conditions;
  for (const auto& [target, alternatives] : ways) {
    conditions[target] = ways.size() == 1 ? kTrue : terms_.any_of(alternatives);
  }
  return conditions;
}

void Product::run_side(Side side, Template from, const Valuation& before, const Settled& settled,
                       const LeapOptions& options, Leap& leap) {
  const Automaton& automaton = problem_.automata[side];
  std::vector<Term> parts;
  if (from.count > 0) {
    parts.push_back(before(Symbol::buffer(side)));
  }
  if (leap.size > 0) {
    parts.push_back(terms_.leaf(leap.input, 0, leap.size));
  }
  const uint32_t available = from.count + leap.size;
  const Term bits = available > 0 ? terms_.concat(parts) : kFalse;

  // By offset, then rank. The last number tells apart paths that were not merged.
  std::map<std::tuple<uint32_t, uint32_t, Target, uint32_t>, Path> moving;
  std::map<std::pair<Template, uint32_t>, Path> resting;
  uint32_t ways = 0;
  const auto arrive = [&](Target place, uint32_t offset, Path path) {
    const bool rests = is_finished(place) || automaton.states[place].need > available - offset;
    const auto slot = [&](uint32_t way) -> Path& {
      return rests ? resting[{{place, available - offset}, way}]
                   : moving[{offset, ranks_[side][place], place, way}];
    };
    Path& all = slot(0);
    if (all.writes && options.is_impossible) {
      if (options.is_impossible(path.guard)) {
        return;
      }
      if (options.is_impossible(all.guard)) {
        all = {};
      } else if (options.keeps_apart == side && ways < kMaxWaysApart &&
                 !is_failing(automaton, place) && *all.writes != *path.writes) {
        slot(++ways) = std::move(path);
        return;
      }
    }
    all.merge(terms_, std::move(path), side, before);
  };
  arrive(from.place, 0, {kTrue, std::make_shared<Writes>()});

  while (!moving.empty()) {
    const uint32_t offset = std::get<0>(moving.begin()->first);
    const Target place = std::get<2>(moving.begin()->first);
    Path path = std::move(moving.extract(moving.begin()).mapped());
    const State& state = automaton.states[place];
    const Symbol noise{Symbol::Kind::draw, side,
                       options.first_draw + static_cast<uint32_t>(leap.draws.size())};
    if (state.noise > 0) {
      leap.draws.push_back({noise, state.noise, path.guard});
    }
    Substitution evaluate(terms_, [&](Term leaf) {
      const Node& node = terms_[leaf];
      if (node.symbol.kind == Symbol::Kind::window) {
        return terms_.slice(bits, offset + node.offset, node.width);
      }
      if (node.symbol.kind == Symbol::Kind::noise) {
        return terms_.leaf(noise, node.offset, node.width);
      }
      return terms_.slice(written_or(*path.writes, node.symbol, before), node.offset, node.width);
    });
    const std::map<Target, Term> conditions = branch(state, std::ref(evaluate), settled);
    std::vector<Assignment> values;
    for (const Assignment& assignment : state.assignments) {
      if (dead_writes_ == DeadWrites::kept || options.keeps_dead_writes ||
          observed_[side].is_live_after(place, assignment.variable)) {
        values.push_back({assignment.variable, evaluate(assignment.value)});
      }
    }
    if (path.writes.use_count() > 1 && !values.empty()) {
      path.writes = std::make_shared<Writes>(*path.writes);
    }
    for (const Assignment& value : values) {
      (*path.writes)[value.variable] = value.value;
    }
    for (const auto& [target, condition] : conditions) {
      if (const Term guard = terms_.bit_and(path.guard, condition); guard != kFalse) {
        arrive(target, offset + state.consume, {guard, path.writes});
      }
    }
  }

  for (auto& [way, path] : resting) {
    const Template rest = way.first;
    const Term buffer =
        rest.has_buffer() ? terms_.slice(bits, available - rest.count, rest.count) : kFalse;
    const Term guard = resting.size() == 1 ? kTrue : path.guard;
    leap.outcomes[side].push_back({rest, guard, std::move(path.writes), buffer});
  }
}

bool Product::accepts(const Pair& pair, Side side) const {
  const Target place = pair[side].place;
  if (is_finished(place)) {
    return place == kAccept;
  }
  return !problem_.claim.endless && problem_.automata[side].states[place].accepts_at_end;
}

Term Product::claim_in(const Pair& pair) const {
  if (excluded_.ends.contains(pair)) {
    return kTrue;
  }
  const Claim& claim = problem_.claim;
  const bool left = accepts(pair, Side::left);
  const bool right = accepts(pair, Side::right);
  const bool aligned = pair.left.count == pair.right.count;
  if (left && right) {
    return aligned || claim.relation == Relation::unconstrained ? claim.on_accept : kFalse;
  }
  if (!left && !right) {
    return !claim.on_failure ? kTrue : aligned ? *claim.on_failure : kFalse;
  }
  const Side lone = left ? Side::left : Side::right;
  const Template& follower = pair[other(lone)];
  const bool may_still_follow =
      claim.endless && !is_finished(follower.place) && follower.count >= pair[lone].count;
  return !must_follow(claim, lone) || may_still_follow ? kTrue : kFalse;
}

bool Product::observes(const Pair& pair) const {
  return problem_.claim.on_failure || (pair.left.place != kReject && pair.right.place != kReject);
}

std::vector<Symbol> Product::live_in(const Pair& pair) const {
  const auto& liveness = observes(pair) ? observed_ : steering_;
  std::vector<Symbol> live;
  for (const Side side : kSides) {
    for (const uint32_t variable : liveness[side].live_at(pair[side].place).list()) {
      live.push_back(Symbol::variable(side, variable));
    }
  }
  for (const Side side : kSides) {
    if (pair[side].has_buffer()) {
      live.push_back(Symbol::buffer(side));
    }
  }
  return live;
}

bool Product::steers(Symbol location, const Pair& pair) const {
  return location.kind == Symbol::Kind::buffer ||
         steering_[location.side].is_live(pair[location.side].place, location.index);
}

}  // namespace leapcert
