#include "prover/lang/netkat/lowering/guards.h"

#include <algorithm>
#include <utility>

namespace leapcert::netkat {
namespace {

constexpr size_t kMostBoxes = 8192;
constexpr uint64_t kMostStepsOnPolicy = uint64_t{1} << 22U;
constexpr uint64_t kStepsPerTerm = 8;

bool is_set_operator(const PolicyNode& node) {
  return !node.is_test && (node.kind == Kind::both || node.kind == Kind::except);
}

}  // namespace

Guards::Guards(Terms& terms, Setting& setting, Side side, Place place, Shared& shared)
    : terms_(terms),
      setting_(setting),
      policies_(setting.semantics.policies),
      place_(place),
      shared_(shared),
      conditions_(terms, setting, side, place) {
  options_.number({});
}

void Guards::spend(uint64_t steps) {
  shared_.allowance.spend(steps);
  steps_on_policy_ += steps;
  if (steps_on_policy_ > kMostStepsOnPolicy) {
    throw TooLarge();
  }
}

Term Guards::of(Policy policy) {
  if (const auto known = guards_.find(policy); known != guards_.end()) {
    return known->second;
  }
  const Term guard = build(policy);
  guards_.emplace(policy, guard);
  return guard;
}

Term Guards::build(Policy policy) {
  const PolicyNode& node = policies_[policy];
  if (is_set_operator(node)) {
    const Term first = of(node.operands[0]);
    const Term second = of(node.operands[1]);
    return terms_.bit_and(first, node.kind == Kind::both ? second : terms_.bit_not(second));
  }
  std::vector<Term> ways;
  if (node.kind == Kind::either && std::ranges::any_of(node.operands, [&](Policy operand) {
        return is_set_operator(policies_[operand]);
      })) {
    for (const Policy operand : node.operands) {
      ways.push_back(of(operand));
    }
    return terms_.any_of(ways);
  }
  if (!shared_.too_large.contains(policy)) {
    try {
      steps_on_policy_ = 0;
      Boxes boxes;
      run(policy, {kTrue, std::vector<uint32_t>(setting_.layout.columns().size())}, boxes);
      for (const Box& box : boxes) {
        ways.push_back(contains_window(box));
      }
      return terms_.any_of(ways);
    } catch (const TooLarge&) {
      shared_.too_large.insert(policy);
    }
  }
  setting_.note_unchecked("what a part without dup does, which was too large for a formula");
  return of_diagram(setting_.semantics.relation(policy), 0);
}

void Guards::run(Policy policy, Box box, Boxes& results) {
  const PolicyNode& node = policies_[policy];
  spend(1 + box.options.size() / 8);
  if (node.is_plain_test && (node.fields_read & box.fields_set) == 0) {
    box.guard = terms_.bit_and(box.guard, conditions_.of_test(policy));
  } else if (node.kind == Kind::is || node.kind == Kind::is_not) {
    box.guard = terms_.bit_and(box.guard, narrow(node, box));
  } else if (node.kind == Kind::set) {
    box.options[setting_.layout.index_of(node.field)] =
        options_.number({kFalse, {{node.value, kTrue}}});
    box.fields_set |= bit_for(node.field);
  } else if (node.kind == Kind::then) {
    return run_sequence(node, std::move(box), results);
  } else if (node.kind == Kind::either) {
    return run_union(policy, std::move(box), results);
  } else {
    return run(setting_.worked_out(policy), std::move(box), results);
  }
  if (box.guard != kFalse) {
    results.push_back(std::move(box));
  }
}

// Leaves the field the options that pass the test, and returns the condition that it has one.
Term Guards::narrow(const PolicyNode& test, Box& box) {
  const uint32_t column = setting_.layout.index_of(test.field);
  const Options& before = options_[box.options[column]];
  const Term had_it = before.stays == kFalse ? kFalse : conditions_.has(column, test.value);
  if (box.options[column] == 0) {
    return test.kind == Kind::is ? had_it : terms_.bit_not(had_it);
  }
  if (test.kind == Kind::is) {
    const auto set = before.values.find(test.value);
    const Term has_it = terms_.bit_or(set != before.values.end() ? set->second : kFalse,
                                      terms_.bit_and(before.stays, had_it));
    box.options[column] = has_it == kFalse ? 0 : options_.number({kFalse, {{test.value, kTrue}}});
    return has_it;
  }
  spend(kStepsPerTerm * before.values.size());
  Options after{terms_.bit_and(before.stays, terms_.bit_not(had_it)), before.values};
  after.values.erase(test.value);
  std::vector<Term> remaining = {after.stays};
  for (const auto& [value, condition] : after.values) {
    remaining.push_back(condition);
  }
  box.options[column] = options_.number(after);
  return terms_.any_of(remaining);
}

void Guards::run_sequence(const PolicyNode& node, Box box, Boxes& results) {
  Boxes boxes = {std::move(box)};
  for (size_t index = 0; index < node.operands.size() && !boxes.empty(); ++index) {
    for (Box& each : std::exchange(boxes, {})) {
      run(node.operands[index], std::move(each), boxes);
    }
    merge(boxes);
  }
  std::ranges::move(boxes, std::back_inserter(results));
}

std::optional<Place> Guards::known_place(const Box& box) const {
  if (!setting_.places.is_split()) {
    return std::nullopt;
  }
  if (box.options[0] == 0) {
    return place_;
  }
  const Options& options = options_[box.options[0]];
  if (options.stays != kFalse || options.values.size() != 1) {
    return std::nullopt;
  }
  return setting_.places.of(options.values.begin()->first);
}

void Guards::run_union(Policy policy, Box box, Boxes& results) {
  const Term guard = std::exchange(box.guard, kTrue);
  std::span<const Policy> alternatives = policies_[policy].operands;
  Boxes boxes;
  if (const std::optional<Place> place = known_place(box)) {
    const Cases& cases = setting_.semantics.cases.cases(policy, setting_.layout.columns()[0].field);
    alternatives = cases.others;
    if (*place != setting_.places.elsewhere()) {
      const auto here = cases.by_value.find(setting_.places.value(*place));
      run(here != cases.by_value.end() ? here->second : kDrop, box, boxes);
    }
  }
  for (const Policy alternative : alternatives) {
    run(alternative, box, boxes);
  }
  merge(boxes);
  for (Box& each : boxes) {
    each.guard = terms_.bit_and(guard, each.guard);
    if (each.guard != kFalse) {
      results.push_back(std::move(each));
    }
  }
}

// Boxes with the same options become one. So do all that are left, if they differ in one column.
void Guards::merge(Boxes& boxes) {
  if (boxes.size() < 2) {
    return;
  }
  spend((kStepsPerTerm + boxes[0].options.size()) * boxes.size());
  Numbering<std::vector<uint32_t>> distinct;
  std::vector<std::vector<Term>> guards;
  uint64_t fields_set = 0;
  for (const Box& box : boxes) {
    const uint32_t number = distinct.number(box.options);
    guards.resize(distinct.size());
    guards[number].push_back(box.guard);
    fields_set |= box.fields_set;
  }
  if (distinct.size() > kMostBoxes) {
    throw TooLarge();
  }
  boxes.clear();
  std::vector<Term> any_guard;
  std::set<uint32_t> differing;
  for (uint32_t number = 0; number < distinct.size(); ++number) {
    boxes.push_back({conditions_.any_of(guards[number]), distinct[number], fields_set});
    any_guard.push_back(boxes.back().guard);
    for (uint32_t column = 0; column < distinct[0].size(); ++column) {
      if (distinct[number][column] != distinct[0][column]) {
        differing.insert(column);
      }
    }
  }
  if (differing.size() == 1) {
    const uint32_t options = merged_options(boxes, *differing.begin());
    boxes.resize(1);
    boxes[0].guard = conditions_.any_of(any_guard);
    boxes[0].options[*differing.begin()] = options;
  }
}

uint32_t Guards::merged_options(const Boxes& boxes, uint32_t column) {
  std::vector<Term> stays;
  std::map<Value, std::vector<Term>> values;
  for (const Box& box : boxes) {
    const Options& options = options_[box.options[column]];
    spend(kStepsPerTerm * options.values.size());
    stays.push_back(terms_.bit_and(box.guard, options.stays));
    for (const auto& [value, condition] : options.values) {
      values[value].push_back(terms_.bit_and(box.guard, condition));
    }
  }
  Options merged{terms_.any_of(stays)};
  for (const auto& [value, conditions] : values) {
    merged.values[value] = conditions_.any_of(conditions);
  }
  return options_.number(merged);
}

Term Guards::window_has(uint32_t column, Value value) {
  const Column& own = setting_.layout.columns()[column];
  if (column == 0) {
    next_places_.insert(setting_.places.of(value));
  }
  return terms_.equal(terms_.window(own.offset, own.width), own.constant(terms_, value));
}

Term Guards::window_keeps(uint32_t column) {
  if (column == 0 && place_ != setting_.places.elsewhere()) {
    return window_has(0, setting_.places.value(place_));
  }
  if (column == 0) {
    next_places_.insert(place_);
  }
  const Column& own = setting_.layout.columns()[column];
  return terms_.equal(terms_.window(own.offset, own.width), conditions_.stored(column));
}

Term Guards::contains_window(const Box& box) {
  std::vector<Term> parts = {box.guard};
  for (uint32_t column = 0; column < box.options.size(); ++column) {
    const Options& options = options_[box.options[column]];
    spend(kStepsPerTerm * (1 + options.values.size()));
    std::vector<Term> ways;
    if (options.stays != kFalse) {
      ways.push_back(terms_.bit_and(options.stays, window_keeps(column)));
    }
    for (const auto& [value, condition] : options.values) {
      ways.push_back(terms_.bit_and(condition, window_has(column, value)));
    }
    parts.push_back(terms_.any_of(ways));
  }
  return terms_.all_of(parts);
}

Term Guards::of_diagram(Diagram relation, uint32_t column) {
  if (relation == kNothing || column == setting_.layout.columns().size()) {
    return relation == kNothing ? kFalse : kTrue;
  }
  if (const auto known = diagram_guards_.find({relation, column}); known != diagram_guards_.end()) {
    return known->second;
  }
  const Diagrams& diagrams = setting_.semantics.diagrams;
  const Branching branching = diagrams.at(relation, setting_.layout.columns()[column].level);
  const auto follows = [&](Row row, Diagram keep) {
    shared_.allowance.spend(4 * kStepsPerTerm * (1 + row.size()));
    std::vector<Term> ways;
    for (const Edge& edge : row) {
      const Term is_set = window_has(column, edge.value);
      ways.push_back(terms_.bit_and(is_set, of_diagram(edge.to, column + 1)));
    }
    if (keep != kNothing) {
      const Term stays = window_keeps(column);
      ways.push_back(terms_.bit_and(stays, of_diagram(keep, column + 1)));
    }
    return terms_.any_of(ways);
  };
  std::vector<Term> tests;
  std::vector<Term> ways;
  for (const Edge& one_case : branching.cases) {
    if (const Term test = conditions_.has(column, one_case.value); test != kFalse) {
      tests.push_back(test);
      ways.push_back(terms_.bit_and(test, follows(diagrams.row(one_case), kNothing)));
    }
  }
  if (const Term no_case = terms_.bit_not(conditions_.any_of(tests)); no_case != kFalse) {
    ways.push_back(terms_.bit_and(no_case, follows(branching.sets, branching.keep)));
  }
  return diagram_guards_[{relation, column}] = terms_.any_of(ways);
}

}  // namespace leapcert::netkat
