// Hopcroft, "An n log n Algorithm for Minimizing States in a Finite Automaton" (1971), on ranges:
// states stay in one block while the same symbols lead them into each block.
#include <set>

#include "prover/lang/abnf/derivatives.h"

namespace leapcert::abnf {
namespace {

using States = std::vector<uint32_t>;

class Partition {
 public:
  explicit Partition(const Dfa& dfa) : arrivals_(dfa.size()), block_of_(dfa.size()), blocks_(2) {
    for (uint32_t state = 0; state < dfa.size(); ++state) {
      block_of_[state] = dfa[state].is_final ? 1 : 0;
      blocks_[block_of_[state]].insert(state);
      for (const DfaEdge& edge : dfa[state].edges) {
        arrivals_[edge.target].push_back({state, edge.symbols});
      }
    }
    while (!splitters_.empty()) {
      split_by(splitters_.extract(splitters_.begin()).value());
    }
  }

  uint32_t block_of(uint32_t state) const { return block_of_[state]; }

 private:
  struct Arrival {
    uint32_t source = 0;
    Range symbols;
  };

  void split_by(uint32_t splitter) {
    std::map<uint32_t, Ranges> leading_in;  // by state
    for (const uint32_t state : blocks_[splitter]) {
      for (const Arrival& arrival : arrivals_[state]) {
        leading_in[arrival.source].push_back(arrival.symbols);
      }
    }
    std::map<uint32_t, std::map<Ranges, States>> groups;  // by block
    for (auto& [state, symbols] : leading_in) {
      groups[block_of_[state]][merged(std::move(symbols))].push_back(state);
    }
    for (const auto& [block, alike] : groups) {
      split(block, alike);
    }
  }

  void split(uint32_t block, const std::map<Ranges, States>& groups) {
    std::vector<uint32_t> parts = {block};
    for (const auto& [symbols, states] : groups) {
      if (states.size() == blocks_[block].size()) {
        break;
      }
      parts.push_back(static_cast<uint32_t>(blocks_.size()));
      blocks_.emplace_back(states.begin(), states.end());
      for (const uint32_t state : states) {
        blocks_[block].erase(state);
        block_of_[state] = parts.back();
      }
    }
    // Once the whole block has been a splitter, any one part tells no more than the others do.
    if (!splitters_.contains(block)) {
      parts.erase(
          std::ranges::max_element(parts, {}, [&](uint32_t part) { return blocks_[part].size(); }));
    }
    splitters_.insert(parts.begin(), parts.end());
  }

  std::vector<std::vector<Arrival>> arrivals_;  // per state
  std::vector<uint32_t> block_of_;
  std::vector<std::set<uint32_t>> blocks_;
  std::set<uint32_t> splitters_ = {0, 1};
};

}  // namespace

Dfa minimal(const Dfa& dfa) {
  const Partition partition(dfa);
  States members = {0};  // one of each block, in the order in which they are reached
  std::map<uint32_t, uint32_t> numbers = {{partition.block_of(0), 0}};
  Dfa result;
  while (result.size() < members.size()) {
    const DfaState& member = dfa[members[result.size()]];
    DfaState& state = result.emplace_back();
    state.is_final = member.is_final;
    for (const DfaEdge& edge : member.edges) {
      const auto [found, is_new] = numbers.try_emplace(partition.block_of(edge.target),
                                                       static_cast<uint32_t>(members.size()));
      if (is_new) {
        members.push_back(edge.target);
      }
      append_edge(state.edges, {edge.symbols, found->second});
    }
  }
  return result;
}

}  // namespace leapcert::abnf
