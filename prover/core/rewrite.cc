#include "prover/core/rewrite.h"

namespace leapcert {

Term Substitution::operator()(Term term) {
  const auto result = [this](Term t) { return terms_.is_constant(t) ? t : *rewritten_.find(t); };
  std::vector<Term> operands;
  visit_operands_first(
      terms_, term, [this](Term t) { return terms_.is_constant(t) || rewritten_.contains(t); },
      [&](Term t) {
        const Node& node = terms_[t];
        if (node.op == Op::leaf) {
          rewritten_.insert(t, replace_(t));
          return;
        }
        operands.clear();
        for (const Term operand : node.operands) {
          operands.push_back(result(operand));
        }
        rewritten_.insert(t, operands == node.operands ? t : terms_.rebuild(node, operands));
      });
  return result(term);
}

std::vector<Term> leaves_of(const Terms& terms, std::span<const Term> roots) {
  std::vector<Term> leaves;
  TermSet seen;
  for (const Term root : roots) {
    visit_operands_first(
        terms, root, [&](Term t) { return terms.is_constant(t) || seen.contains(t); },
        [&](Term t) {
          seen.insert(t);
          if (terms[t].op == Op::leaf) {
            leaves.push_back(t);
          }
        });
  }
  return leaves;
}

std::vector<Term> conjuncts_of(Terms& terms, Term condition) {
  std::vector<Term> conjuncts;
  TermSet seen;
  std::vector<Term> pending = {condition};
  while (!pending.empty()) {
    const Term term = pending.back();
    pending.pop_back();
    if (term == kTrue || !seen.insert(term)) {
      continue;
    }
    const Node& node = terms[term];
    if (node.op == Op::bit_and) {
      pending.push_back(node.operands[1]);
      pending.push_back(node.operands[0]);
    } else if (node.op == Op::bit_not && terms[node.operands[0]].op == Op::bit_or) {
      pending.push_back(terms.bit_not(terms[node.operands[0]].operands[1]));
      pending.push_back(terms.bit_not(terms[node.operands[0]].operands[0]));
    } else {
      conjuncts.push_back(term);
    }
  }
  return conjuncts;
}

Term overwrite(Terms& terms, Term term, const Node& leaf, const Node& replaced, Term value) {
  const uint32_t common = common_bits(leaf, replaced);
  if (common == 0) {
    return term;
  }
  const uint32_t from = std::max(leaf.offset, replaced.offset);
  const uint32_t before = from - leaf.offset;
  Term result = terms.slice(value, from - replaced.offset, common);
  if (before > 0) {
    result = terms.concat(terms.slice(term, 0, before), result);
  }
  if (const uint32_t after = leaf.width - before - common; after > 0) {
    result = terms.concat(result, terms.slice(term, before + common, after));
  }
  return result;
}

std::set<Symbol> symbols_of(const Terms& terms, std::span<const Term> roots) {
  std::set<Symbol> symbols;
  for (const Term leaf : leaves_of(terms, roots)) {
    symbols.insert(terms[leaf].symbol);
  }
  return symbols;
}

}  // namespace leapcert
