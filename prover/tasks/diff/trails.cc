#include "prover/tasks/diff/trails.h"

namespace leapcert::diff {
namespace {

constexpr int kMostConflicts = 2000;

BitVector value_in(const Scene& scene, const Node& leaf) {
  if (leaf.symbol.kind == Symbol::Kind::variable) {
    return scene.walks[leaf.symbol.side].start.store[leaf.symbol.index].slice(leaf.offset,
                                                                              leaf.width);
  }
  const BitVector& packet = scene.example.packet;
  const uint32_t from = scene.walks.left.start.offset + leaf.offset;
  if (leaf.symbol != kBits || from >= packet.width()) {
    return {leaf.width, 0};
  }
  const uint32_t there = std::min(leaf.width, packet.width() - from);
  return packet.slice(from, there).followed_by({leaf.width - there, 0});
}

// As a conjunction of what the cases before the first to `target` leave, and of the rest.
Term guard_toward(Terms& terms, const State& state, Target target, Substitution& read) {
  std::vector<Term> before;
  Term taken = kFalse;
  Term open = kTrue;
  bool has_met = false;
  for (size_t index = 0; index <= state.cases.size(); ++index) {
    const Case option = index < state.cases.size() ? state.cases[index] : Case{kTrue, kReject};
    const Term guard = read(option.guard);
    has_met = has_met || option.target == target;
    if (option.target == target) {
      taken = terms.bit_or(taken, terms.bit_and(open, guard));
    } else if (has_met) {
      open = terms.bit_and(open, terms.bit_not(guard));
    } else {
      before.push_back(terms.bit_not(guard));
    }
  }
  return terms.bit_and(terms.all_of(before), taken);
}

}  // namespace

Term Way::value_of(uint32_t variable) const {
  const auto written = writes_.find(variable);
  return written != writes_.end() ? written->second
                                  : versions_->in_step(Symbol::variable(side_, variable));
}

Substitution Way::reader() const {
  Terms& terms = versions_->terms();
  return {terms, [this, &terms](Term leaf) {
            const Node& node = terms[leaf];
            if (node.symbol.kind == Symbol::Kind::window) {
              return terms.leaf(kBits, offset + node.offset, node.width);
            }
            if (node.symbol.kind == Symbol::Kind::noise) {
              return terms.leaf({Symbol::Kind::draw, side_, steps_}, node.offset, node.width);
            }
            return terms.slice(value_of(node.symbol.index), node.offset, node.width);
          }};
}

void Way::run(Substitution& read) {
  const State& state = versions_->automaton(side_).states[place];
  std::vector<Assignment> values = state.assignments;
  for (Assignment& assignment : values) {
    assignment.value = read(assignment.value);
  }
  for (const auto& [variable, value] : values) {
    writes_[variable] = value;
  }
  offset += state.consume;
  ++steps_;
}

std::map<Target, Term> branches_of(Terms& terms, const State& state, Substitution& read) {
  std::map<Target, Term> branches;
  Term open = kTrue;
  for (const Case& option : state.cases) {
    const Term guard = read(option.guard);
    branches[option.target] = terms.bit_or(branches[option.target], terms.bit_and(open, guard));
    open = terms.bit_and(open, terms.bit_not(guard));
  }
  std::erase_if(branches, [](const auto& branch) { return branch.second == kFalse; });
  return branches;
}

Trails::Trails(const Versions& versions, const Scene& scene, const Deadline& deadline)
    : versions_(versions),
      scene_(scene),
      in_scene_(versions.terms(), [&scene](const Node& leaf) { return value_in(scene, leaf); }),
      with_store_(versions.terms(),
                  [&terms = versions.terms(), &scene](Term leaf) {
                    return terms[leaf].symbol.kind == Symbol::Kind::variable
                               ? terms.constant(value_in(scene, terms[leaf]))
                               : leaf;
                  }),
      solver_(versions.terms(), deadline) {
  for (const Side side : kSides) {
    follow(side);
  }
}

void Trails::follow(Side side) {
  Terms& terms = versions_.terms();
  const Walk& walk = scene_.walks[side];
  Way way(versions_, side, walk.start.end);
  for (const Step& step : walk.steps) {
    Passage& passage = passages_[side].emplace_back();
    passage.step = step;
    passage.step.offset = way.offset;
    if (walk.ran_out() && &step == &walk.steps.back()) {
      break;
    }
    way.place = step.state;
    const State& state = versions_.automaton(side).states[step.state];
    Substitution read = way.reader();
    passage.guard = guard_toward(terms, state, step.target, read);
    path_ = terms.bit_and(path_, with_store_(passage.guard));
    const auto is_inner = [&](Target target) {
      return !is_finished(target) && versions_.notes(side, target).continues;
    };
    for (const auto& [target, condition] : branches_of(terms, state, read)) {
      if (is_inner(step.target) && is_inner(target)) {
        passage.inner_branches.push_back(condition);
      }
      const bool fails =
          target == kReject ||
          (target != kAccept && versions_.automaton(side).states[target].cases.empty());
      if (target != step.target && !fails) {
        passage.elsewhere = terms.bit_or(passage.elsewhere, condition);
      }
    }
    passage.keys = versions_.notes(side, step.state).keys;
    for (Field& key : passage.keys) {
      key.value = read(key.value);
    }
    way.run(read);
    for (const Assignment& assignment : state.assignments) {
      passage.values.push_back({assignment.variable, way.value_of(assignment.variable)});
    }
  }
}

Substitution Trails::after(Sided<size_t> steps) const {
  std::map<Symbol, Term> writes;
  for (const Side side : kSides) {
    for (const Passage& passage : std::span(passages_[side]).first(steps[side])) {
      for (const auto& [variable, value] : passage.values) {
        writes[Symbol::variable(side, variable)] = value;
      }
    }
  }
  Terms& terms = versions_.terms();
  return {terms, [this, &terms, writes = std::move(writes)](Term leaf) {
            const Node& node = terms[leaf];
            const auto written = writes.find(node.symbol);
            return terms.slice(
                written != writes.end() ? written->second : versions_.in_step(node.symbol),
                node.offset, node.width);
          }};
}

Term Trails::with_values(Term term, const std::function<bool(const Node&)>& is_fixed) const {
  Terms& terms = versions_.terms();
  return Substitution(terms, [&](Term leaf) {
    return is_fixed(terms[leaf]) ? terms.constant(value_in(scene_, terms[leaf])) : leaf;
  })(term);
}

bool Trails::may_hold(std::span<const Term> conditions) {
  return solver_.may_hold(conditions, kMostConflicts);
}

bool Trails::may_hold_on_path(Term condition) {
  const Term on_packet = with_store_(condition);
  return on_packet != kFalse && (holds(on_packet) || may_hold(std::array{path_, on_packet}));
}

}  // namespace leapcert::diff
