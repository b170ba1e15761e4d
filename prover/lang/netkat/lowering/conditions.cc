#include "prover/lang/netkat/lowering/conditions.h"

#include <algorithm>

namespace leapcert::netkat {
namespace {

constexpr size_t kFewestInTree = 6;  // below that, a list reads better and costs no more

}  // namespace

Term Conditions::stored(uint32_t column) const {
  return terms_.leaf(Symbol::variable(side_, column), 0, setting_.layout.columns()[column].width);
}

Term Conditions::has(uint32_t column, Value value) {
  if (column == 0 && place_ && setting_.places.is_split()) {
    return setting_.places.of(value) == place_ ? kTrue : kFalse;
  }
  const Term test =
      terms_.equal(stored(column), setting_.layout.columns()[column].constant(terms_, value));
  tested_by_.try_emplace(test.id, Values{column, {value}});
  return test;
}

Term Conditions::any_of(std::span<const Term> conditions) {
  std::map<uint32_t, std::vector<Value>> values;
  std::vector<Term> ways;
  for (const Term condition : conditions) {
    if (const auto tested = tested_by_.find(condition.id); tested != tested_by_.end()) {
      std::ranges::copy(tested->second.values, std::back_inserter(values[tested->second.column]));
    } else {
      ways.push_back(condition);
    }
  }
  for (auto& [column, wanted] : values) {
    ways.push_back(has_one_of(column, std::move(wanted)));
  }
  return terms_.any_of(ways);
}

Term Conditions::has_one_of(uint32_t column, std::vector<Value> values) {
  setting_.semantics.diagrams.allowance().spend(values.size());
  std::ranges::sort(values, {}, [](Value value) { return static_cast<uint32_t>(value); });
  values.erase(std::unique(values.begin(), values.end()), values.end());
  Term test = kFalse;
  if (values.size() >= kFewestInTree) {
    test = tree_from(column, 0, values);
  } else {
    for (const Value value : values) {
      test = terms_.bit_or(test, has(column, value));
    }
  }
  tested_by_.try_emplace(test.id, Values{column, std::move(values)});
  return test;
}

Term Conditions::tree_from(uint32_t column, uint32_t bit, std::span<const Value> values) {
  const uint32_t bits_left = setting_.layout.columns()[column].width - bit;
  if (values.empty() || values.size() == uint64_t{1} << bits_left) {
    return values.empty() ? kFalse : kTrue;
  }
  const auto ones = std::ranges::partition_point(values, [&](Value value) {
    return (static_cast<uint32_t>(value) >> (bits_left - 1) & 1U) == 0;
  });
  const Term if_zero = tree_from(column, bit + 1, {values.begin(), ones});
  const Term if_one = tree_from(column, bit + 1, {ones, values.end()});
  return terms_.choice(terms_.slice(stored(column), bit, 1), if_one, if_zero);
}

Term Conditions::of_test(Policy test) {
  if (const auto known = tests_.find(test.id); known != tests_.end()) {
    return known->second;
  }
  const PolicyNode& node = setting_.semantics.policies[test];
  Term condition = test == kSkip ? kTrue : kFalse;
  if (node.kind == Kind::is || node.kind == Kind::is_not) {
    condition = has(setting_.layout.index_of(node.field), node.value);
    condition = node.kind == Kind::is ? condition : terms_.bit_not(condition);
  } else if (node.kind == Kind::either || node.kind == Kind::then) {
    std::vector<Term> operands;
    operands.reserve(node.operands.size());
    for (const Policy operand : node.operands) {
      operands.push_back(of_test(operand));
    }
    if (node.kind == Kind::either) {
      condition = any_of(operands);
    } else if (operands.size() < kFewestInTree) {
      condition = terms_.all_of(operands);
    } else {
      std::ranges::transform(operands, operands.begin(),
                             [&](Term operand) { return terms_.bit_not(operand); });
      condition = terms_.bit_not(any_of(operands));
    }
  } else if (!node.is_plain_test) {
    condition = of_test(setting_.worked_out(test));
  }
  tests_.emplace(test.id, condition);
  return condition;
}

}  // namespace leapcert::netkat
