#include "prover/tasks/diff/condition.h"

#include <unordered_set>

namespace leapcert::diff {
namespace {

constexpr size_t kMostRounds = 6;
constexpr uint32_t kWidestNarrowed = 32;
constexpr size_t kMostVisits = 2;      // of one state, whose choices count
constexpr size_t kLargestChoice = 40;  // in terms: a larger test, such as a checksum's, says little

// One conjunct of a path's condition.
struct Item {
  Term holds;
  Side side = kOld;
  size_t step = 0;
  size_t round = 0;  // how many source states have branched, up to and with this one
};

// Whether the old version can test it.
bool is_testable(const Terms& terms, Term term) {
  return std::ranges::all_of(symbols_of(terms, {&term, 1}), [](Symbol symbol) {
    return symbol == kBits || (symbol.kind == Symbol::Kind::variable && symbol.side == kOld);
  });
}

size_t size_of(const Terms& terms, Term term) {
  std::unordered_set<Term, TermHash> seen;
  visit_operands_first(
      terms, term, [&](Term t) { return seen.contains(t); }, [&](Term t) { seen.insert(t); });
  return seen.size();
}

// Leaves out the values of each small field on which both versions fail.
void narrow_to_survivors(Trails& trails, const Agreement& agreement, Condition& condition) {
  Terms& terms = trails.versions().terms();
  for (const Term field : leaves_of(terms, {&condition.holds, 1})) {
    if (terms.width(field) > kWidestNarrowed) {
      continue;
    }
    const Term survives = trails.with_values(agreement.survival(), [&](const Node& leaf) {
      return common_bits(leaf, terms[field]) < leaf.width;
    });
    if (trails.holds(survives) &&
        trails.may_hold(std::array{condition.holds, terms.bit_not(survives)})) {
      condition.holds = terms.bit_and(condition.holds, survives);
    }
  }
}

class Generaliser {
 public:
  Generaliser(Trails& trails, Sided<size_t> steps, const Agreement& explored, Term agreement)
      : trails_(trails),
        versions_(trails.versions()),
        terms_(versions_.terms()),
        steps_(steps),
        explored_(explored),
        agreement_(agreement) {
    for (const Side side : kSides) {
      list_items(side);
    }
    std::ranges::stable_sort(items_, {}, &Item::round);
  }

  Condition run() && {
    Condition condition{trails_.scene().anchor()};

    const bool is_before_loop = stop_before_lone_loop();
    std::vector<Item> kept;
    for (size_t round = 1; round <= kMostRounds && meets_agreement(kept); ++round) {
      kept = items_up_to(round);
    }
    if (!meets_agreement(kept)) {
      widen(kept);
      drop_common_checks(kept);
    } else if (const std::optional<Side> side = short_side(); side && !is_before_loop) {
      kept = items_;
      std::erase_if(kept, [&](const Item& item) { return item.side != *side; });
      const Step& last = trails_.of(*side).back().step;
      condition.fewer_bits_than = last.offset + versions_.automaton(*side).states[last.state].need;
    } else if (!is_before_loop) {
      kept = items_up_to(1);
    }
    for (const Item& item : kept) {
      condition.steps[item.side] = std::max(condition.steps[item.side], item.step + 1);
      const auto is_lone = [&](Term leaf) {
        return !explored_.is_tested_by(other(item.side), terms_[leaf]);
      };
      if (std::ranges::any_of(leaves_of(terms_, {&item.holds, 1}), is_lone)) {
        const Step& step = trails_.of(item.side)[item.step].step;
        condition.lone_case = {item.side, step.state, step.target};
      }
    }
    condition.is_coarse =
        std::erase_if(kept, [&](const Item& item) { return !is_testable(terms_, item.holds); }) > 0;
    if (!condition.fewer_bits_than) {
      condition.is_coarse = is_before_loop || meets_agreement(kept);
    }
    condition.holds = terms_.all_of(conjuncts(kept));
    return condition;
  }

 private:
  void list_items(Side side) {
    std::map<Target, size_t> visits;
    size_t round = 1;
    bool has_branched = false;
    for (size_t index = 0; index < steps_[side]; ++index) {
      const Passage& passage = trails_.of(side)[index];
      if (has_branched && versions_.starts_source_state(side, passage.step.state)) {
        ++round;
        has_branched = false;
      }
      if (++visits[passage.step.state] > kMostVisits || passage.guard == kTrue) {
        continue;
      }
      has_branched = true;
      for (const Term conjunct : passage.inner_branches.empty()
                                     ? conjuncts_of(terms_, passage.guard)
                                     : std::vector{passage.guard}) {
        items_.push_back({conjunct, side, index, round});
        tested_[side].insert(conjunct);
      }
    }
  }

  std::vector<Item> items_up_to(size_t round) const {
    return {items_.begin(), std::ranges::upper_bound(items_, round, {}, &Item::round)};
  }

  static std::vector<Term> conjuncts(const std::vector<Item>& items) {
    std::vector<Term> all;
    std::ranges::transform(items, std::back_inserter(all), &Item::holds);
    return all;
  }

  bool meets_agreement(const std::vector<Item>& items) {
    std::vector<Term> all = conjuncts(items);
    all.push_back(agreement_);
    return trails_.may_hold(all);
  }

  // No few tests tell the packets apart that a loop parses alike, so the condition of one that the
  // other version lacks is only that it is entered.
  bool stop_before_lone_loop() {
    for (const Side side : {kNew, kOld}) {
      const Automaton& automaton = versions_.automaton(side);
      const std::string& anchor = versions_.notes(side, trails_.of(side)[0].step.state).label;
      for (size_t index = 0; index < steps_[side]; ++index) {
        const Target state = trails_.of(side)[index].step.state;
        const std::string& label = versions_.notes(side, state).label;
        if (label != anchor && versions_.is_common(label)) {
          break;
        }
        if (label == anchor || label.empty() || automaton.states[state].need == 0 ||
            !is_in_lone_loop(side, state)) {
          continue;
        }
        std::vector<Item> before = items_;
        std::erase_if(before,
                      [&](const Item& item) { return item.side != side || item.step >= index; });
        const bool suffices = !meets_agreement(before);
        items_ = std::move(before);
        return !suffices;
      }
    }
    return false;
  }

  bool is_in_lone_loop(Side side, Target state) const {
    std::set<Target> common;
    for (Target index = 0; index < versions_.automaton(side).states.size(); ++index) {
      if (versions_.is_common(versions_.notes(side, index).label)) {
        common.insert(index);
      }
    }
    return reachable_from(versions_.automaton(side), state, common)[state];
  }

  std::optional<Side> short_side() const {
    for (const Side side : kSides) {
      const Walk& walk = trails_.scene().walks[side];
      if (walk.ran_out() && !walk.end.accepted && steps_[side] == walk.steps.size()) {
        return side;
      }
    }
    return std::nullopt;
  }

  // The cases that the two anchors take stay, unless they have no bearing: without them, two
  // changes to one select could become one. They have none beside a test of other bits that only
  // the other side makes.
  bool may_go(const Item& item, const std::vector<Item>& kept) const {
    const auto is_apart = [&](const Item& theirs) {
      return theirs.side != item.side && !tested_[item.side].contains(theirs.holds) &&
             !overlap(terms_, theirs.holds, item.holds);
    };
    const auto is_of_same_bits = [&](const Item& theirs) {
      return theirs.side != item.side && !tested_[item.side].contains(theirs.holds) &&
             overlap(terms_, theirs.holds, item.holds);
    };
    return item.round > 1 || tested_[other(item.side)].contains(item.holds) ||
           (!trails_.scene().walks[other(item.side)].end.accepted &&
            std::ranges::none_of(kept, is_of_same_bits)) ||
           !trails_.of(item.side)[item.step].inner_branches.empty() ||
           std::ranges::any_of(kept, is_apart);
  }

  void widen(std::vector<Item>& kept) {
    for (size_t index = kept.size(); index-- > 0;) {
      if (!may_go(kept[index], kept)) {
        continue;
      }
      const Term own = std::exchange(kept[index].holds, kTrue);
      if (!meets_agreement(kept)) {
        kept.erase(kept.begin() + static_cast<ptrdiff_t>(index));
        continue;
      }
      // A length from the packet is a branch for each of its values.
      Term wider = kFalse;
      for (const Term branch : trails_.of(kept[index].side)[kept[index].step].inner_branches) {
        kept[index].holds = branch;
        wider = meets_agreement(kept) ? wider : terms_.bit_or(wider, branch);
      }
      kept[index].holds = trails_.holds(wider) ? wider : terms_.bit_or(own, wider);
    }
  }

  // Within the tests of an `if`: that a stack has room, say.
  void drop_common_checks(std::vector<Item>& kept) {
    for (Item& item : kept) {
      if (trails_.of(item.side)[item.step].inner_branches.empty()) {
        continue;
      }
      std::vector<Term> parts = conjuncts_of(terms_, item.holds);
      for (size_t index = parts.size(); index-- > 0 && parts.size() > 1;) {
        const Term own = std::exchange(parts[index], kTrue);
        item.holds = terms_.all_of(parts);
        parts[index] = meets_agreement(kept) ? own : kTrue;
      }
      item.holds = terms_.all_of(parts);
    }
  }

  Trails& trails_;
  const Versions& versions_;
  Terms& terms_;
  const Sided<size_t> steps_;
  const Agreement& explored_;
  const Term agreement_;
  std::vector<Item> items_;
  Sided<std::set<Term>> tested_;
};

// The conditions of the choices in `values`, and what the conditions among them are made of.
std::vector<Term> choices_in(const Terms& terms, std::span<const Term> values) {
  std::vector<Term> found;
  std::unordered_set<Term, TermHash> seen;
  std::vector<std::pair<Term, bool>> pending;  // and whether it is a test
  for (const Term value : values) {
    pending.emplace_back(value, terms[value].op == Op::equal || terms[value].op == Op::less);
  }
  while (!pending.empty()) {
    const auto [term, is_test] = pending.back();
    pending.pop_back();
    const Node& node = terms[term];
    if (node.op == Op::constant || (node.op == Op::leaf && !is_test) || !seen.insert(term).second) {
      continue;
    }
    const bool is_logic = node.width == 1 && (node.op == Op::bit_and || node.op == Op::bit_or ||
                                              node.op == Op::bit_not);
    if (is_logic || node.op == Op::choice || node.op == Op::concat) {
      for (size_t index = 0; index < node.operands.size(); ++index) {
        pending.emplace_back(node.operands[index],
                             is_logic || (node.op == Op::choice && index == 0));
      }
    } else if (is_test) {
      found.push_back(term);
    }
  }
  return found;
}

}  // namespace

Condition condition_for(Trails& trails, Sided<size_t> steps, const Agreement& agreement,
                        Term agrees) {
  Condition condition{trails.scene().anchor()};
  if (condition.anchor == 0 || agreement.is_rekeyed()) {
    condition.is_rekeyed = condition.anchor != 0;
    condition.is_coarse = trails.may_hold({&agrees, 1});
    return condition;
  }
  condition = Generaliser(trails, steps, agreement, agrees).run();
  if (!trails.scene().both_accept() && !condition.fewer_bits_than) {
    narrow_to_survivors(trails, agreement, condition);
  }
  return condition;
}

void narrow_by_choices(Trails& trails, std::span<const Term> values, Term agrees,
                       const std::set<Symbol>& own, Condition& condition) {
  Terms& terms = trails.versions().terms();
  const Term differs = terms.bit_not(
      trails.with_values(agrees, [&](const Node& leaf) { return own.contains(leaf.symbol); }));
  std::vector<Term> tests;
  for (const Term choice : choices_in(terms, values)) {
    const bool reads_own = std::ranges::any_of(symbols_of(terms, {&choice, 1}),
                                               [&](Symbol symbol) { return own.contains(symbol); });
    if (condition.anchor != 0 && !reads_own && is_testable(terms, choice) &&
        size_of(terms, choice) <= kLargestChoice) {
      tests.push_back(trails.holds(choice) ? choice : terms.bit_not(choice));
    }
  }
  // A test stays if the values always agree where it alone fails.
  for (size_t index = tests.size(); index-- > 0;) {
    std::vector<Term> flipped = tests;
    flipped[index] = terms.bit_not(tests[index]);
    flipped.insert(flipped.end(), {condition.holds, differs});
    if (trails.may_hold(flipped)) {
      tests.erase(tests.begin() + static_cast<ptrdiff_t>(index));
    }
  }
  condition.holds = terms.bit_and(condition.holds, terms.all_of(tests));
}

bool overlap(const Terms& terms, Term first, Term second) {
  const std::vector<Term> others = leaves_of(terms, {&second, 1});
  return std::ranges::any_of(leaves_of(terms, {&first, 1}), [&](Term leaf) {
    return std::ranges::any_of(
        others, [&](Term other) { return common_bits(terms[leaf], terms[other]) > 0; });
  });
}

uint32_t reach_of(const Terms& terms, Term term) {
  uint32_t reach = 0;
  for (const Term leaf : leaves_of(terms, {&term, 1})) {
    const Node& node = terms[leaf];
    reach = node.symbol == kBits ? std::max(reach, node.offset + node.width) : reach;
  }
  return reach;
}

}  // namespace leapcert::diff
