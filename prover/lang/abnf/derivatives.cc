// Brzozowski, "Derivatives of Regular Expressions" (JACM 1964): a state is what is left of the
// expression after the symbols read so far. It is derived once for each class of symbols that its
// first steps cannot tell apart. A derivative is kept as a set of alternatives, each a first step
// and what follows it, which makes their number finite and needs no recursion.
#include "prover/lang/abnf/derivatives.h"

#include <utility>

#include "prover/base/error.h"
#include "prover/lang/abnf/grammar.h"

namespace leapcert::abnf {
namespace {

using RegexKind = Regexes::Kind;

constexpr size_t kMaxStates = 100'000;

template <typename Item>
void make_set(std::vector<Item>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

// An expression as: the empty string if it has that, or a symbol of `set` and then `rest`, or ...
struct Derivative {
  struct Step {
    Regex set = kNothing;
    Regex rest = kNothing;
    auto operator<=>(const Step& that) const = default;
  };

  bool has_empty_string = false;
  std::vector<Step> steps;
  auto operator<=>(const Derivative& that) const = default;
};

class Deriver {
 public:
  explicit Deriver(Regexes& regexes) : regexes_(regexes) {}

  Dfa run(Regex regex) {
    state_of({regex});
    Dfa dfa;
    while (dfa.size() < derivatives_.size()) {
      const Derivative& next = *derivatives_[dfa.size()];
      dfa.push_back({next.has_empty_string, edges_of(next)});
    }
    return dfa;
  }

 private:
  uint32_t state_of(std::vector<Regex> alternatives) {
    make_set(alternatives);
    const auto [known, is_new] = by_alternatives_.try_emplace(std::move(alternatives));
    if (!is_new) {
      return known->second;
    }
    regexes_.spend(2 * kStepsPerRecord);
    const auto [found, is_new_state] =
        states_.try_emplace(unfolded(known->first), static_cast<uint32_t>(states_.size()));
    if (is_new_state) {
      derivatives_.push_back(&found->first);
    }
    if (states_.size() > kMaxStates) {
      throw InputError(regexes_.position(), "this rule's automaton is over the limit of {} states",
                       kMaxStates);
    }
    return known->second = found->second;
  }

  Derivative unfolded(std::vector<Regex> pending) {
    Derivative result;
    ++round_;
    while (!pending.empty()) {
      const Regex regex = pending.back();
      pending.pop_back();
      regexes_.spend(kStepsPerVisit);
      seen_in_round_.resize(regexes_.size());
      if (std::exchange(seen_in_round_[regex], round_) == round_) {
        continue;
      }
      const Regexes::Node node = regexes_[regex];
      if (node.kind == RegexKind::then) {
        unfold(node.first, node.second, result, pending);
      } else {
        unfold(regex, kEmptyString, result, pending);
      }
    }
    make_set(result.steps);
    return result;
  }

  // Takes apart the head of `head` followed by `rest`.
  void unfold(Regex head, Regex rest, Derivative& result, std::vector<Regex>& pending) {
    const Regexes::Node node = regexes_[head];
    switch (node.kind) {
      case RegexKind::nothing:
        break;
      case RegexKind::empty_string:  // is never followed by anything
        result.has_empty_string = true;
        break;
      case RegexKind::set:
        result.steps.push_back({head, rest});
        break;
      case RegexKind::then:
        pending.push_back(regexes_.then(node.first, regexes_.then(node.second, rest)));
        break;
      case RegexKind::either:
        pending.push_back(regexes_.then(node.first, rest));
        pending.push_back(regexes_.then(node.second, rest));
        break;
      case RegexKind::repeat:
        const Regex others =
            regexes_.repeat(node.first, one_fewer(node.second), one_fewer(node.most));
        pending.push_back(regexes_.then(node.first, regexes_.then(others, rest)));
        if (node.second == 0) {
          pending.push_back(rest);
        }
        break;
    }
  }

  std::vector<DfaEdge> edges_of(const Derivative& derivative) {
    std::vector<uint32_t> starts;  // of the classes
    for (const auto& [set, rest] : derivative.steps) {
      regexes_.spend(2 * kStepsPerVisit * regexes_.symbols(set).size());
      for (const Range range : regexes_.symbols(set)) {
        starts.insert(starts.end(), {range.first, range.last + 1});
      }
    }
    make_set(starts);
    std::vector<std::vector<Regex>> rests(starts.size());  // after a symbol of each class
    for (const auto& [set, rest] : derivative.steps) {
      for (const Range range : regexes_.symbols(set)) {
        for (auto start = std::ranges::lower_bound(starts, range.first); *start <= range.last;
             ++start) {
          regexes_.spend(kStepsPerVisit);
          rests[static_cast<size_t>(start - starts.begin())].push_back(rest);
        }
      }
    }
    std::vector<DfaEdge> edges;
    for (size_t index = 0; index < starts.size(); ++index) {
      if (!rests[index].empty()) {
        append_edge(edges,
                    {{starts[index], starts[index + 1] - 1}, state_of(std::move(rests[index]))});
      }
    }
    return edges;
  }

  Regexes& regexes_;
  std::map<std::vector<Regex>, uint32_t> by_alternatives_;
  std::map<Derivative, uint32_t> states_;
  std::vector<const Derivative*> derivatives_;  // by state
  std::vector<uint32_t> seen_in_round_;         // per expression
  uint32_t round_ = 0;
};

}  // namespace

void append_edge(std::vector<DfaEdge>& edges, const DfaEdge& edge) {
  if (!edges.empty() && edges.back().target == edge.target &&
      edges.back().symbols.last + 1 == edge.symbols.first) {
    edges.back().symbols.last = edge.symbols.last;
  } else {
    edges.push_back(edge);
  }
}

Dfa derive_automaton(Regexes& regexes, Regex regex) { return Deriver(regexes).run(regex); }

}  // namespace leapcert::abnf
