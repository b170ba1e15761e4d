#include "prover/engine/search/flags.h"

#include <algorithm>

#include "prover/core/rewrite.h"
#include "prover/engine/search/graph.h"

namespace leapcert {
namespace {

// Each of these costs calls of the solver at every arrival.
constexpr size_t kMaxTestsPerFlag = 4;
constexpr size_t kMaxOpenTests = 8;
constexpr size_t kMaxConnectives = 256;

// Whether conditions and the variable's own bits are all that `value` is made of.
bool records_tests(const Terms& terms, Term value, Symbol variable) {
  TermSet seen;
  for (std::vector<Term> pending = {value}; !pending.empty();) {
    const Term term = pending.back();
    pending.pop_back();
    const Node& node = terms[term];
    if (node.width == 1 || !seen.insert(term)) {
      continue;
    }
    if (node.op == Op::leaf && node.symbol != variable) {
      return false;
    }
    pending.insert(pending.end(), node.operands.begin(), node.operands.end());
  }
  return true;
}

// What conditions say of the locations under an assumption. A part that reads bits which no
// location holds is settled by the solver if it can be, and is otherwise given away.
class Residue {
 public:
  Residue(Terms& terms, Naming& naming, std::function<bool(Term)> follows)
      : terms_(terms), naming_(naming), follows_(std::move(follows)) {}

  Term of(Term condition) {
    connectives_ = 0;
    return naming_.express(condition) ? kTrue : mixed(condition, true).value_or(kTrue);
  }

 private:
  // Nothing if no part of `term` has a name. The result is weaker than `term` if `positive`, and
  // otherwise stronger.
  std::optional<Term> mixed(Term term, bool positive) {
    if (const std::optional<Term> named = naming_.express(term)) {
      return named;
    }
    const Node& node = terms_[term];
    if ((node.op != Op::bit_not && node.op != Op::bit_and && node.op != Op::bit_or) ||
        ++connectives_ > kMaxConnectives) {
      return std::nullopt;
    }
    positive = positive != (node.op == Op::bit_not);
    std::vector<std::optional<Term>> parts;
    parts.reserve(node.operands.size());
    for (const Term operand : node.operands) {
      parts.push_back(mixed(operand, positive));
    }
    if (std::ranges::none_of(parts, &std::optional<Term>::has_value)) {
      return std::nullopt;
    }
    std::vector<Term> operands;
    operands.reserve(parts.size());
    for (const std::optional<Term>& part : parts) {
      operands.push_back(part ? *part : settled(node.operands[operands.size()], positive));
    }
    return terms_.rebuild(node, operands);
  }

  Term settled(Term term, bool positive) {
    return follows_(positive ? terms_.bit_not(term) : term) == positive ? kFalse : kTrue;
  }

  Terms& terms_;
  Naming& naming_;
  std::function<bool(Term)> follows_;
  size_t connectives_ = 0;
};

}  // namespace

Flags::Flags(const Product& product, const CounterGuesses& counters) : product_(product) {
  Terms& terms = product.terms();
  for (const Side side : kSides) {
    const Automaton& automaton = product.problem().automata[side];
    std::map<uint32_t, std::vector<Term>> values;
    for (const State& state : automaton.states) {
      for (const auto& [variable, value] : state.assignments) {
        values[variable].push_back(value);
      }
    }
    for (const auto& [variable, assigned] : values) {
      const Symbol symbol = Symbol::variable(side, variable);
      const auto records = [&](Term value) { return records_tests(terms, value, symbol); };
      const auto is_copy = [&](Term value) { return terms[value].op == Op::leaf; };
      const auto is_plain = [&](Term value) { return terms[value].operands.empty(); };
      const bool is_field =
          std::ranges::any_of(assigned, is_copy) && std::ranges::all_of(assigned, is_plain);
      if (is_field || !std::ranges::all_of(assigned, records) ||
          std::ranges::binary_search(counters.of(side), variable)) {
        continue;
      }
      const Term flag = automaton.read(terms, variable);
      std::vector<Term>& tests = tests_[symbol];
      tests = {terms.equal(flag, terms.constant(terms.width(flag), 0))};
      // The first value of a code is the one that means no error.
      for (const Term value : assigned) {
        if (terms.is_constant(value) && terms.width(flag) > 1 && tests.size() < kMaxTestsPerFlag &&
            std::ranges::count(tests, terms.equal(flag, value)) == 0) {
          tests.push_back(terms.equal(flag, value));
        }
      }
    }
  }
}

bool Flags::is_any_open(const Pair& pair, const Bindings& equalities) const {
  return std::ranges::any_of(equalities, [&](const Binding& flag) {
    return tests_.contains(flag.location) && product_.steers(flag.location, pair) &&
           !product_.terms().is_constant(flag.value) &&
           std::ranges::count(equalities, flag.value, &Binding::value) == 1;
  });
}

std::vector<Term> Flags::facts(const Arrival& arrival, Naming& naming,
                               const std::function<bool(Term)>& holds) const {
  Terms& terms = product_.terms();
  std::vector<Term> facts;
  size_t open_tests = 0;
  for (const Binding& flag : arrival.values) {
    const auto tests = tests_.find(flag.location);
    if (tests == tests_.end() || !product_.steers(flag.location, arrival.pair)) {
      continue;
    }
    for (const Term test : tests->second) {
      const Term passes = instantiate(terms, test, [&](Symbol) { return flag.value; });
      if (holds(passes)) {
        facts.push_back(test);
      } else if (holds(terms.bit_not(passes))) {
        facts.push_back(terms.bit_not(test));
      } else if (++open_tests <= kMaxOpenTests) {
        for (const bool outcome : {true, false}) {
          const Term assumed = outcome ? passes : terms.bit_not(passes);
          Residue residue(terms, naming,
                          [&](Term fact) { return holds(terms.implies(assumed, fact)); });
          for (const Term condition : arrival.conditions) {
            facts.push_back(
                terms.implies(outcome ? test : terms.bit_not(test), residue.of(condition)));
          }
        }
      }
    }
  }
  std::erase(facts, kTrue);
  return facts;
}

}  // namespace leapcert
