// Whole-term operations: substituting for leaves, and taking terms apart.
#pragma once

#include <functional>
#include <set>
#include <unordered_map>
#include <vector>

#include "prover/core/term_map.h"
#include "prover/core/terms.h"

namespace leapcert {

// Replaces leaves by terms, all at once, remembering what it has rewritten.
class Substitution {
 public:
  // Gives a term of the same width for a leaf, or the leaf itself to keep it.
  using Replace = std::function<Term(Term leaf)>;

  Substitution(Terms& terms, Replace replace) : terms_(terms), replace_(std::move(replace)) {}

  Term operator()(Term term);

 private:
  Terms& terms_;
  Replace replace_;
  TermMap<Term> rewritten_;
};

// The distinct leaves below `roots`, in the order in which they are met.
std::vector<Term> leaves_of(const Terms& terms, std::span<const Term> roots);
std::set<Symbol> symbols_of(const Terms& terms, std::span<const Term> roots);

// Distinct conditions whose conjunction is `condition`, split as far as `and`, `or` and `not`
// allow. None is `kTrue`.
std::vector<Term> conjuncts_of(Terms& terms, Term condition);

// `term`, which stands for the bits of `leaf`, with those that `leaf` has in common with `replaced`
// taken from `value`, which stands for the bits of `replaced`.
Term overwrite(Terms& terms, Term term, const Node& leaf, const Node& replaced, Term value);

}  // namespace leapcert
