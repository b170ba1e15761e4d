#include "prover/engine/search/projection.h"

#include <algorithm>
#include <optional>
#include <unordered_set>

#include "prover/core/rewrite.h"

namespace leapcert {
namespace {

// The bits of `leaf` are to be replaced by `value`.
struct Replacement {
  Term leaf;
  Term value;
};

class Projector {
 public:
  Projector(Terms& terms, const Evaluator::LeafValue& model)
      : terms_(terms), model_(terms, model) {}

  Term project(Term condition) {
    while (const std::optional<Term> instance = replace_some(condition)) {
      condition = *instance;
    }
    return Substitution(terms_, [this](Term leaf) {
      return is_of_leap(terms_[leaf]) ? terms_.constant(model_.value(leaf)) : leaf;
    })(condition);
  }

 private:
  // Each replacement removes some bits for good, so this succeeds only finitely often.
  std::optional<Term> replace_some(Term condition) {
    for (const Replacement& replacement : candidates(condition)) {
      const std::vector<Term> leaves = leaves_of(terms_, {&replacement.value, 1});
      const auto is_circular = [&](Term leaf) {
        return common_bits(terms_[leaf], terms_[replacement.leaf]) > 0;
      };
      if (leaves.empty() || std::ranges::any_of(leaves, is_circular)) {
        continue;
      }
      if (const Term instance = apply(replacement, condition); model_.holds(instance)) {
        return instance;
      }
    }
    return std::nullopt;
  }

  // Solutions of the equalities that hold come first, then the boundaries of the inequalities.
  std::vector<Replacement> candidates(Term condition) {
    std::vector<Replacement> exact;
    std::vector<Replacement> bounds;
    std::unordered_set<Term, TermHash> seen;
    const auto visit = [&](Term term) {
      seen.insert(term);
      const Node& node = terms_[term];
      if (node.op == Op::equal && model_.holds(term)) {
        solve(node.operands[0], node.operands[1], exact);
        solve(node.operands[1], node.operands[0], exact);
      } else if (node.op == Op::less) {
        const Term gap =
            terms_.constant(terms_.width(node.operands[0]), model_.holds(term) ? 1 : 0);
        solve(node.operands[0], terms_.subtract(node.operands[1], gap), bounds);
        solve(node.operands[1], terms_.add(node.operands[0], gap), bounds);
      }
    };
    visit_operands_first(
        terms_, condition, [&](Term term) { return seen.contains(term); }, visit);
    exact.insert(exact.end(), bounds.begin(), bounds.end());
    return exact;
  }

  // Adds the replacements that would make `term` equal `wanted`.
  void solve(Term term, Term wanted, std::vector<Replacement>& found, int depth = 0) {
    constexpr int kMaxDepth = 8;
    const Node& node = terms_[term];
    const auto operand = [&](size_t index, Term value) {
      if (depth < kMaxDepth) {
        solve(node.operands[index], value, found, depth + 1);
      }
    };
    switch (node.op) {
      case Op::leaf:
        if (is_of_leap(node)) {
          found.push_back({term, wanted});
        }
        break;
      case Op::concat:
        for (uint32_t index = 0, at = 0; index < node.operands.size(); ++index) {
          operand(index, terms_.slice(wanted, at, terms_.width(node.operands[index])));
          at += terms_.width(node.operands[index]);
        }
        break;
      case Op::bit_not:
        operand(0, terms_.bit_not(wanted));
        break;
      case Op::bit_xor:
        operand(0, terms_.bit_xor(wanted, node.operands[1]));
        operand(1, terms_.bit_xor(wanted, node.operands[0]));
        break;
      case Op::add:
        operand(0, terms_.subtract(wanted, node.operands[1]));
        operand(1, terms_.subtract(wanted, node.operands[0]));
        break;
      case Op::subtract:
        operand(0, terms_.add(wanted, node.operands[1]));
        operand(1, terms_.subtract(node.operands[0], wanted));
        break;
      case Op::choice:
        operand(model_.holds(node.operands[0]) ? 1 : 2, wanted);
        break;
      default:
        break;
    }
  }

  Term apply(const Replacement& replacement, Term condition) {
    return Substitution(terms_, [&](Term leaf) {
      return overwrite(terms_, leaf, terms_[leaf], terms_[replacement.leaf], replacement.value);
    })(condition);
  }

  Terms& terms_;
  Evaluator model_;
};

}  // namespace

bool is_of_leap(const Node& leaf) {
  return leaf.symbol.kind == Symbol::Kind::input || leaf.symbol.kind == Symbol::Kind::draw;
}

Term project(Terms& terms, Term condition, const Evaluator::LeafValue& model) {
  return Projector(terms, model).project(condition);
}

}  // namespace leapcert
