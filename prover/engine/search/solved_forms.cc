#include "prover/engine/search/solved_forms.h"

#include <algorithm>

#include "prover/core/rewrite.h"

namespace leapcert {
namespace {

// That some bits of a term have a value, and the conjuncts that say so.
struct Equated {
  uint32_t offset = 0;
  Term value;
  std::vector<Term> sources;
};

struct Solution {
  Binding definition;
  std::vector<Term> sources;
  std::vector<Term> left_over;  // with the definition, these say what the sources do
};

class Equations {
 public:
  Equations(const Product& product, const RelationEntry& entry)
      : product_(product), terms_(product.terms()), pair_(entry.pair) {
    for (const Term conjunct : entry.conjuncts) {
      const Node& node = terms_[conjunct];
      if (node.op == Op::equal) {
        note(node.operands[0], node.operands[1], conjunct);
        note(node.operands[1], node.operands[0], conjunct);
      } else if (node.op == Op::bit_not) {
        note(node.operands[0], kFalse, conjunct);
      } else {
        note(conjunct, kTrue, conjunct);
      }
    }
  }

  // The wider the variable, the more free bits go.
  std::optional<Solution> widest_solution() {
    for (const auto& [whole, parts] : equated_) {
      if (const std::optional<Equated> all = joined(parts, terms_.width(whole))) {
        isolate(whole, all->value, all->sources, {});
      }
    }
    return std::move(widest_);
  }

 private:
  // Each sum on the way to a variable doubles the ways to try.
  static constexpr int kMaxDepth = 4;

  bool is_variable(const Node& node) const {
    return node.op == Op::leaf && node.symbol.kind == Symbol::Kind::variable;
  }

  void note(Term bits, Term value, Term conjunct) {
    const Node& node = terms_[bits];
    const Term whole = is_variable(node)      ? product_.location(node.symbol, pair_)
                       : node.op == Op::slice ? node.operands[0]
                                              : bits;
    if (const Node& base = terms_[whole];
        is_variable(base) || base.op == Op::add || base.op == Op::subtract) {
      equated_[whole].push_back({node.offset, value, {conjunct}});
    }
  }

  // Some of the parts end to end, if they can cover `width` bits.
  std::optional<Equated> joined(std::vector<Equated> parts, uint32_t width) const {
    std::ranges::stable_sort(parts, {}, &Equated::offset);
    std::map<uint32_t, Equated> by_end;
    for (Equated& part : parts) {
      const uint32_t end = part.offset + terms_.width(part.value);
      if (part.offset == 0) {
        by_end.emplace(end, std::move(part));
      } else if (const auto before = by_end.find(part.offset); before != by_end.end()) {
        std::ranges::copy(before->second.sources, std::back_inserter(part.sources));
        by_end.emplace(end,
                       Equated{0, terms_.concat(before->second.value, part.value), part.sources});
      }
    }
    const auto all = by_end.find(width);
    return all != by_end.end() ? std::optional(all->second) : std::nullopt;
  }

  // Tries each way to get a variable alone on the left of `term == value`.
  void isolate(Term term, Term value, const std::vector<Term>& sources, std::vector<Term> left_over,
               int depth = 0) {
    const Node& node = terms_[term];
    if (is_variable(node)) {
      offer(node, {0, value, sources}, std::move(left_over));
    } else if (depth == kMaxDepth) {
      return;
    } else if (node.op == Op::add) {
      for (const size_t index : {0U, 1U}) {
        if (!terms_.is_constant(node.operands[index])) {
          isolate(node.operands[index], terms_.subtract(value, node.operands[1 - index]), sources,
                  left_over, depth + 1);
        }
      }
    } else if (node.op == Op::subtract) {
      isolate(node.operands[0], terms_.add(value, node.operands[1]), sources, left_over, depth + 1);
    } else if (node.op == Op::concat) {
      std::vector<std::pair<Term, Term>> varying;
      uint32_t offset = 0;
      for (const Term part : node.operands) {
        const Term beside = terms_.slice(value, offset, terms_.width(part));
        if (terms_.is_constant(part)) {
          left_over.push_back(terms_.equal(beside, part));
        } else {
          varying.emplace_back(part, beside);
        }
        offset += terms_.width(part);
      }
      if (varying.size() == 1) {
        isolate(varying[0].first, varying[0].second, sources, std::move(left_over), depth + 1);
      }
    }
  }

  // `leaf` has the value in `found`. Other conjuncts may give the rest of its variable.
  void offer(const Node& leaf, Equated found, std::vector<Term> left_over) {
    const Term variable = product_.location(leaf.symbol, pair_);
    const uint32_t width = terms_.width(variable);
    if (widest_ && terms_.width(widest_->definition.value) >= width) {
      return;
    }
    found.offset = leaf.offset;
    std::vector<Equated> parts = {std::move(found)};
    if (const auto others = equated_.find(variable); others != equated_.end()) {
      std::ranges::copy_if(others->second, std::back_inserter(parts), [&](const Equated& part) {
        return part.offset >= leaf.offset + leaf.width ||
               part.offset + terms_.width(part.value) <= leaf.offset;
      });
    }
    const std::optional<Equated> all = joined(std::move(parts), width);
    if (all && !symbols_of(terms_, {&all->value, 1}).contains(leaf.symbol)) {
      widest_ = {{leaf.symbol, all->value}, all->sources, std::move(left_over)};
    }
  }

  const Product& product_;
  Terms& terms_;
  const Pair pair_;
  std::map<Term, std::vector<Equated>> equated_;  // by the variable or sum that they are bits of
  std::optional<Solution> widest_;
};

}  // namespace

void define_solved_variables(const Product& product, RelationEntry& entry) {
  Terms& terms = product.terms();
  while (std::optional<Solution> solution = Equations(product, entry).widest_solution()) {
    const Binding solved = solution->definition;
    Substitution substitute(terms, [&](Term leaf) {
      const Node& node = terms[leaf];
      return node.symbol == solved.location ? terms.slice(solved.value, node.offset, node.width)
                                            : leaf;
    });
    for (Binding& definition : entry.definitions) {
      definition.value = substitute(definition.value);
    }
    entry.definitions.push_back(solved);
    std::erase_if(entry.conjuncts, [&](Term conjunct) {
      return std::ranges::count(solution->sources, conjunct) > 0;
    });
    std::ranges::copy(solution->left_over, std::back_inserter(entry.conjuncts));
    entry.conjuncts = conjuncts_of(terms, substitute(terms.all_of(entry.conjuncts)));
  }
}

}  // namespace leapcert
