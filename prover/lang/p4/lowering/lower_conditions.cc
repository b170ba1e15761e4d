// Filters and requirements: expressions over the results of runs that have ended.
#include "prover/core/rewrite.h"
#include "prover/lang/p4/lowering/lowering.h"

namespace leapcert::p4 {

Term Lowering::lower_condition(const Expr& expr, const Results& results) {
  for (const auto& [parameter, cells] : results) {
    storage_.write(declare(*parameter), cells);
  }
  const Term holds = verdict(expr).holds;
  // Where it holds, no undefined bit has mattered, so any will do.
  return Substitution(terms_, [this](Term leaf) {
    const Node& node = terms_[leaf];
    return node.symbol.kind == Symbol::Kind::draw ? terms_.constant(node.width, 0) : leaf;
  })(holds);
}

// `true || x` holds and `false && x` fails whatever `x` is, in either order. Anything else is
// neither true nor false once it has used an undefined value, or an element that is not there.
Lowering::Verdict Lowering::verdict(const Expr& expr) {
  if (expr.kind == Expr::Kind::complement) {
    const Verdict inner = verdict(expr.operand(0));
    return {inner.fails, inner.holds};
  }
  if (expr.kind == Expr::Kind::binary &&
      (expr.op == Operator::logical_and || expr.op == Operator::logical_or)) {
    const Verdict a = verdict(expr.operand(0));
    const Verdict b = verdict(expr.operand(1));
    return expr.op == Operator::logical_and
               ? Verdict{terms_.bit_and(a.holds, b.holds), terms_.bit_or(a.fails, b.fails)}
               : Verdict{terms_.bit_or(a.holds, b.holds), terms_.bit_and(a.fails, b.fails)};
  }
  const size_t failures_before = flow_.cases().size();
  const size_t reads_before = flow_.notes().undefined_reads.size();
  const Term result = bits(expr);
  std::vector<Term> faults;
  for (const UndefinedRead& read : std::span(flow_.notes().undefined_reads).subspan(reads_before)) {
    faults.push_back(read.when);
  }
  for (const Case& failure : flow_.cases().subspan(failures_before)) {
    faults.push_back(failure.guard);
  }
  const Term is_sound = terms_.bit_not(terms_.any_of(faults));
  return {terms_.bit_and(is_sound, result), terms_.bit_and(is_sound, terms_.bit_not(result))};
}

}  // namespace leapcert::p4
