#include "prover/lang/machine/ladders.h"

#include <algorithm>

#include "prover/lang/machine/draft.h"

namespace leapcert::p4 {
namespace {

// The distinct numbers of bits that may have been skipped since the packet was last looked at.
struct Sums {
  std::set<uint64_t> some;  // all of them, or else enough to be too many
  uint64_t largest = 0;
};

class LadderFinder {
 public:
  LadderFinder(const Flow& flow, const Automaton& automaton, const IsBlind& is_blind, size_t few)
      : flow_(flow),
        states_(automaton.states),
        is_blind_(is_blind),
        few_(few),
        order_(reachable_states(automaton)),
        arriving_(states_.size() + 1),
        owes_(states_.size()) {}

  std::set<uint32_t> find() {
    add_up_skips();
    // A ladder runs from its first skip to its last, after which the sums are too many.
    std::vector<bool> leads_to_many(states_.size());
    std::set<uint32_t> ladders;
    for (auto index = order_.rbegin(); index != order_.rend(); ++index) {
      if (!owes_[*index]) {
        continue;
      }
      bool leads_to_skip = false;
      for (const Case& next : states_[*index].cases) {
        leads_to_skip = leads_to_skip || ladders.contains(next.target);
        leads_to_many[*index] = leads_to_many[*index] ||
                                (!is_finished(next.target) && leads_to_many[next.target]) ||
                                (next.target != kReject && sums_at(next.target).some.size() > few_);
      }
      if (leads_to_many[*index] && (leads_to_skip || states_[*index].consume > 0)) {
        ladders.insert(*index);
      }
    }
    return ladders;
  }

 private:
  Sums& sums_at(Target target) { return arriving_[target == kAccept ? states_.size() : target]; }

  // Every cycle passes one of these.
  std::set<Target> loop_heads() const {
    std::set<Target> heads;
    std::vector<bool> seen(states_.size());
    for (const uint32_t index : order_) {
      seen[index] = true;
      for (const Case& next : states_[index].cases) {
        if (!is_finished(next.target) && seen[next.target]) {
          heads.insert(next.target);
        }
      }
    }
    return heads;
  }

  void add_up_skips() {
    const std::set<Target> heads = loop_heads();
    for (const uint32_t index : order_) {
      const State& state = states_[index];
      const uint64_t largest = arriving_[index].largest + state.consume;
      owes_[index] = index != 0 && !heads.contains(index) && largest > 0 && largest <= UINT32_MAX &&
                     is_blind_(index);
      for (const Case& next : state.cases) {
        if (next.target == kReject) {
          continue;
        }
        Sums& sums = sums_at(next.target);
        if (!owes_[index]) {
          sums.some.insert(0);
          continue;
        }
        sums.largest = std::max(sums.largest, largest);
        for (const uint64_t sum : arriving_[index].some) {
          if (sums.some.size() > few_) {
            break;
          }
          flow_.spend(kStepsPerVisit);
          sums.some.insert(sum + state.consume);
        }
      }
    }
  }

  const Flow& flow_;
  const std::vector<State>& states_;
  const IsBlind& is_blind_;
  size_t few_;
  std::vector<uint32_t> order_;
  std::vector<Sums> arriving_;  // at each state, and last at `accept`
  std::vector<bool> owes_;      // it is blind, and it or such a state before it has a size
};

}  // namespace

std::set<uint32_t> find_ladders(const Flow& flow, const Automaton& automaton,
                                const IsBlind& is_blind, size_t few) {
  return LadderFinder(flow, automaton, is_blind, few).find();
}

}  // namespace leapcert::p4
