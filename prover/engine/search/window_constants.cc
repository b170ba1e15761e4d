#include "prover/engine/search/window_constants.h"

#include <utility>

namespace leapcert {
namespace {

constexpr size_t kTermsPerComparison = 64;

// Follows each comparison of a guard back to the windows that its operands come from.
class ConstantTracer {
 public:
  ConstantTracer(const Terms& terms, const Automaton& automaton)
      : terms_(terms),
        automaton_(automaton),
        sources_(automaton.variables.size()),
        found_(automaton.states.size()) {
    for (uint32_t state = 0; state < automaton.states.size(); ++state) {
      for (const Assignment& assignment : automaton.states[state].assignments) {
        if (!terms.is_constant(assignment.value)) {
          sources_[assignment.variable].emplace_back(state, assignment.value);
        }
      }
    }
  }

  std::vector<WindowConstants> run() {
    for (uint32_t state = 0; state < automaton_.states.size(); ++state) {
      std::unordered_set<Term, TermHash> seen;
      for (const Case& branch : automaton_.states[state].cases) {
        // What several guards of a state share is followed once, but for a guard's own comparisons.
        visit_operands_first(
            terms_, branch.guard, [&](Term term) { return seen.contains(term); },
            [&](Term term) {
              seen.insert(term);
              trace_comparison(state, terms_[term]);
            });
        forget_conjunction(branch.guard, seen);
        for (auto& [reader, key] : std::exchange(keys_, {})) {
          found_[reader].keys.push_back(std::move(key));
        }
      }
    }
    return std::move(found_);
  }

 private:
  // That the bits of `term` from `offset` on, in `state`, are compared with `value`.
  struct Lead {
    uint32_t state;
    Term term;
    uint32_t offset;
    BitVector value;
    bool is_exact;
  };

  void forget_conjunction(Term guard, std::unordered_set<Term, TermHash>& seen) const {
    std::vector<Term> open = {guard};
    for (size_t next = 0; next < open.size() && next < kTermsPerComparison; ++next) {
      seen.erase(open[next]);
      if (const Node& node = terms_[open[next]]; node.op == Op::bit_and) {
        open.insert(open.end(), node.operands.begin(), node.operands.end());
      }
    }
  }

  void trace_comparison(uint32_t state, const Node& node) {
    if (node.op != Op::equal && node.op != Op::less) {
      return;
    }
    leads_.clear();
    for (const size_t index : {0U, 1U}) {
      const Node& against = terms_[node.operands[1 - index]];
      const bool is_constant = against.op == Op::constant;
      leads_.push_back({state, node.operands[index], 0,
                        is_constant ? against.value : BitVector(against.width, 0),
                        is_constant && node.op == Op::equal});
    }
    for (size_t next = 0; next < leads_.size() && next < kTermsPerComparison; ++next) {
      follow(leads_[next]);
    }
  }

  void follow(const Lead& lead) {
    const Node& node = terms_[lead.term];
    if (node.op == Op::leaf) {
      follow_leaf(lead, node);
      return;
    }
    if (node.op == Op::slice) {
      leads_.push_back(
          {lead.state, node.operands[0], node.offset + lead.offset, lead.value, lead.is_exact});
      return;
    }
    uint32_t start = 0;
    for (const Term operand : node.operands) {
      const uint32_t width = terms_.width(operand);
      if (node.op == Op::concat) {
        const uint32_t from = std::max(start, lead.offset);
        const uint32_t to = std::min(start + width, lead.offset + lead.value.width());
        if (from < to) {
          leads_.push_back({lead.state, operand, from - start,
                            lead.value.slice(from - lead.offset, to - from), lead.is_exact});
        }
        start += width;
      } else if (width == node.width) {
        leads_.push_back(
            {lead.state, operand, lead.offset, lead.value, lead.is_exact && node.op == Op::choice});
      }
    }
  }

  void follow_leaf(const Lead& lead, const Node& leaf) {
    const uint32_t offset = leaf.offset + lead.offset;
    if (leaf.symbol.kind == Symbol::Kind::variable) {
      for (const auto& [state, value] : sources_[leaf.symbol.index]) {
        if (leads_.size() >= kTermsPerComparison) {
          break;
        }
        leads_.push_back({state, value, offset, lead.value, lead.is_exact});
      }
    } else if (leaf.symbol.kind == Symbol::Kind::window && lead.is_exact) {
      keys_[lead.state].push_back({offset, lead.value});
    } else if (leaf.symbol.kind == Symbol::Kind::window) {
      found_[lead.state].numbers[{offset, lead.value.width()}].push_back(lead.value);
    }
  }

  const Terms& terms_;
  const Automaton& automaton_;
  std::vector<std::vector<std::pair<uint32_t, Term>>> sources_;  // by variable: state and value
  std::vector<WindowConstants> found_;
  std::deque<Lead> leads_;                             // of one comparison
  std::map<uint32_t, std::vector<WindowValue>> keys_;  // of one guard, by the state that reads them
};

}  // namespace

std::vector<WindowConstants> window_constants(const Terms& terms, const Automaton& automaton) {
  return ConstantTracer(terms, automaton).run();
}

}  // namespace leapcert
