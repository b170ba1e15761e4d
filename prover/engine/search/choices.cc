#include "prover/engine/search/choices.h"

#include <algorithm>
#include <unordered_set>

namespace leapcert {
namespace {

// Each question costs a call of the solver.
constexpr size_t kMaxConditions = 32;
constexpr size_t kMaxFailedMatches = 16;

bool is_choice(const Terms& terms, Term value) { return terms[value].op == Op::choice; }

// A choice that sets or clears one bit, such as a header's validity, is built as a condition.
bool is_flag(const Terms& terms, Term value) {
  return terms.width(value) == 1 && !terms[value].operands.empty();
}

Sided<std::vector<Binding*>> unmatched_choices(const Terms& terms, Arrival& arrival) {
  Sided<std::vector<Binding*>> choices;
  Sided<std::unordered_set<Term, TermHash>> held;
  for (Binding& binding : arrival.values) {
    if (is_choice(terms, binding.value) || is_flag(terms, binding.value)) {
      choices[binding.location.side].push_back(&binding);
      held[binding.location.side].insert(binding.value);
    }
  }
  for (const Side side : kSides) {
    std::erase_if(choices[side], [&](const Binding* binding) {
      return held[other(side)].contains(binding->value);
    });
  }
  return choices;
}

void drop_decided(Terms& terms, Arrival& arrival, const std::function<bool(Term)>& holds) {
  std::map<Term, std::optional<bool>> known;
  const auto truth_of = [&](Term condition) -> std::optional<bool> {
    const auto [found, is_new] = known.try_emplace(condition);
    if (is_new && known.size() <= kMaxConditions) {
      if (holds(condition)) {
        found->second = true;
      } else if (holds(terms.bit_not(condition))) {
        found->second = false;
      }
    }
    return found->second;
  };
  const Sided<std::vector<Binding*>> choices = unmatched_choices(terms, arrival);
  for (const Side side : kSides) {
    for (Binding* binding : choices[side]) {
      while (is_choice(terms, binding->value)) {
        const std::vector<Term>& operands = terms[binding->value].operands;
        const std::optional<bool> truth = truth_of(operands[0]);
        if (!truth) {
          break;
        }
        binding->value = operands[*truth ? 1 : 2];
      }
      if (is_flag(terms, binding->value)) {
        if (const std::optional<bool> truth = truth_of(binding->value)) {
          binding->value = *truth ? kTrue : kFalse;
        }
      }
    }
  }
}

void match_undecided(Terms& terms, Arrival& arrival, const std::function<bool(Term)>& holds) {
  Sided<std::vector<Binding*>> choices = unmatched_choices(terms, arrival);
  size_t failures = 0;
  for (Binding* right : choices.right) {
    const auto is_equal = [&](const Binding* left) {
      if (failures >= kMaxFailedMatches || terms.width(left->value) != terms.width(right->value)) {
        return false;
      }
      const bool equal = holds(terms.equal(left->value, right->value));
      failures += equal ? 0 : 1;
      return equal;
    };
    // Both sides tend to list their fields in one order, so the first that is left usually fits.
    if (const auto left = std::ranges::find_if(choices.left, is_equal);
        left != choices.left.end()) {
      right->value = (*left)->value;
      choices.left.erase(left);
    }
  }
}

}  // namespace

void unify_choices(Terms& terms, Arrival& arrival, const std::function<bool(Term)>& holds) {
  drop_decided(terms, arrival, holds);
  match_undecided(terms, arrival, holds);
}

void unify_outputs(Terms& terms, std::span<const SharedPair> compared, Arrival& arrival,
                   const std::function<bool(Term)>& holds) {
  for (const SharedPair& pair : compared) {
    const Binding* left = find_binding(arrival.values, Symbol::variable(Side::left, pair.left));
    const Binding* right = find_binding(arrival.values, Symbol::variable(Side::right, pair.right));
    if (left == nullptr || right == nullptr || left->value == right->value) {
      continue;
    }
    const auto is_merged = [&](Term value) {
      return is_choice(terms, value) || is_flag(terms, value);
    };
    const Term merged = is_merged(right->value) ? right->value : left->value;
    const Term kept = is_merged(right->value) ? left->value : right->value;
    if (is_merged(merged) && holds(terms.equal(merged, kept))) {
      for (Binding& binding : arrival.values) {
        binding.value = binding.value == merged ? kept : binding.value;
      }
    }
  }
}

}  // namespace leapcert
