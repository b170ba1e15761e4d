// Gives the operands of a sum one order, however the program groups them.
#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "prover/lang/machine/draft.h"

namespace leapcert::p4 {
namespace {

// A sum of more is left as it is: through shared terms, it may have exponentially many.
constexpr size_t kMaxSummands = 256;

class SumOrderer {
 public:
  explicit SumOrderer(Flow& flow)
      : flow_(flow), terms_(flow.terms()), holds_sum_(flow.draft().automaton.variables.size()) {
    for (const State& state : flow.draft().automaton.states) {
      for (const auto& [variable, value] : state.assignments) {
        // A ones' complement sum is the low bits of a wider one.
        const Term whole = terms_[value].op == Op::slice ? terms_[value].operands[0] : value;
        holds_sum_[variable] = holds_sum_[variable] || terms_[whole].op == Op::add;
      }
    }
  }

  Term operator()(Term root) {
    visit_operands_first(
        terms_, root, [this](Term term) { return seen_.contains(term); },
        [this](Term term) { seen_.emplace(term, visit(term)); });
    return ordered(root);
  }

 private:
  struct Seen {
    std::optional<Term> ordered;   // of a sum, made only when it is used outside a larger one
    const Node* source = nullptr;  // the widest leaf below, noise aside
  };

  Seen visit(Term term) {
    const Node& node = terms_[term];
    Seen seen;
    if (node.op == Op::leaf && node.symbol.kind != Symbol::Kind::noise) {
      seen.source = &node;
    }
    for (const Term operand : node.operands) {
      const Node* source = seen_.at(operand).source;
      if (source != nullptr && (seen.source == nullptr || source->width > seen.source->width)) {
        seen.source = source;
      }
    }
    if (node.op != Op::add) {
      std::vector<Term> operands = node.operands;
      for (Term& operand : operands) {
        operand = ordered(operand);
      }
      seen.ordered = operands == node.operands ? term : terms_.rebuild(node, operands);
    }
    return seen;
  }

  Term ordered(Term term) {
    std::optional<Term>& result = seen_.at(term).ordered;
    if (!result) {
      result = order_sum(term);
    }
    return *result;
  }

  // Running totals come first, so that a sum has one shape however it is spread over states.
  auto place_of(Term summand) const {
    const Node* source = seen_.at(summand).source;
    if (source == nullptr) {
      return std::tuple(terms_.is_constant(summand) ? 3 : 2, uint64_t{0}, uint32_t{0});
    }
    const bool is_total =
        source->symbol.kind == Symbol::Kind::variable && holds_sum_[source->symbol.index];
    return std::tuple(is_total ? 0 : 1, source->symbol.key(), source->offset);
  }

  Term order_sum(Term sum) {
    std::vector<Term> summands;
    for (std::vector<Term> pending = {sum}; !pending.empty();) {
      if (summands.size() + pending.size() > kMaxSummands) {
        return sum;
      }
      flow_.spend(1);
      const Term term = pending.back();
      pending.pop_back();
      if (const Node& node = terms_[term]; node.op == Op::add) {
        pending.insert(pending.end(), node.operands.rbegin(), node.operands.rend());
      } else {
        summands.push_back(term);
      }
    }
    const auto varies = [this](Term term) { return !terms_.is_constant(term); };
    const auto changes = [this](Term term) { return seen_.at(term).ordered != term; };
    if (std::ranges::count_if(summands, varies) < 3 && std::ranges::none_of(summands, changes)) {
      return sum;
    }
    std::ranges::stable_sort(summands, {}, [this](Term term) { return place_of(term); });
    flow_.spend(kStepsPerVisit * summands.size());
    Term total = terms_.constant(terms_.width(sum), 0);
    for (const Term summand : summands) {
      total = terms_.add(total, seen_.at(summand).ordered.value());
    }
    return total;
  }

  Flow& flow_;
  Terms& terms_;
  std::vector<bool> holds_sum_;
  std::unordered_map<Term, Seen, TermHash> seen_;
};

}  // namespace

void order_sums(Flow& flow) {
  LoweredParser& draft = flow.draft();
  SumOrderer order(flow);
  for (size_t index = 0; index < draft.notes.size(); ++index) {
    State& state = draft.automaton.states[index];
    visit_tests(state, draft.notes[index], [&](Term& term) { term = order(term); });
    for (Assignment& assignment : state.assignments) {
      assignment.value = order(assignment.value);
    }
  }
}

}  // namespace leapcert::p4
