#include "prover/tasks/diff/agreement.h"

#include <deque>

namespace leapcert::diff {
namespace {

constexpr size_t kMostStepsExplored = 300;
constexpr size_t kStepsToFirstKeys = 3;
constexpr size_t kMostBranchesOfTest = 4;

}  // namespace

Agreement::Agreement(Trails& trails, Sided<size_t> steps) : trails_(trails) {
  for (const Side side : kSides) {
    explore(side, steps[side]);
  }
}

void Agreement::explore(Side side, size_t steps) {
  const Versions& versions = trails_.versions();
  Terms& terms = versions.terms();
  std::set<Target> passed;
  for (const Passage& passage :
       std::span(trails_.of(side)).first(steps).subspan(std::min<size_t>(1, steps))) {
    passed.insert(passage.step.state);
  }
  std::deque<Way> pending = {Way(versions, side, trails_.scene().walks[side].start.end)};
  for (size_t count = 0; count < kMostStepsExplored && !pending.empty(); ++count) {
    Way way = std::move(pending.front());
    pending.pop_front();
    Substitution read = way.reader();
    const std::map<Target, Term> branches =
        branches_of(terms, versions.automaton(side).states[way.place], read);
    std::vector<Term> keys;
    for (const Field& key : versions.notes(side, way.place).keys) {
      keys.push_back(read(key.value));
    }
    // A length from the packet is a select too, with a case for each of its values.
    if (keys.empty() && branches.size() > kMostBranchesOfTest) {
      std::ranges::transform(branches, std::back_inserter(keys),
                             [](const auto& branch) { return branch.second; });
    }
    keys = leaves_of(terms, keys);
    first_keys_[side] =
        first_keys_[side].empty() && count < kStepsToFirstKeys ? keys : first_keys_[side];
    tested_[side].insert(keys.begin(), keys.end());
    for (const auto& [target, condition] : branches) {
      std::ranges::copy(leaves_of(terms, {&condition, 1}),
                        std::inserter(tested_[side], tested_[side].end()));
    }
    way.run(read);
    for (const auto& [target, condition] : branches) {
      Way next = way;
      next.place = target;
      next.guard = terms.bit_and(way.guard, condition);
      if (target == kReject || next.guard == kFalse) {
        continue;
      }
      const std::optional<std::string> key =
          target == kAccept ? "accept" : versions.meeting_key(side, target);
      if (key) {
        exits_[side].push_back(next);
      }
      if (target != kAccept && (key.value_or("").empty() || passed.contains(target))) {
        pending.push_back(std::move(next));
      } else {
        survival_ = terms.bit_or(survival_, next.guard);
      }
    }
  }
  for (const Way& unexplored : pending) {
    survival_ = terms.bit_or(survival_, unexplored.guard);
  }
}

bool Agreement::is_tested_by(Side side, const Node& leaf) const {
  const Terms& terms = trails_.versions().terms();
  return std::ranges::any_of(tested_[side],
                             [&](Term tested) { return common_bits(leaf, terms[tested]) > 0; });
}

bool Agreement::is_rekeyed() const {
  const Terms& terms = trails_.versions().terms();
  return std::ranges::all_of(kSides, [&](Side side) {
    return std::ranges::any_of(first_keys_[side], [&](Term key) {
      // A variable without a partner may only have been renamed.
      return terms[key].symbol.side == kOld && !is_tested_by(other(side), terms[key]);
    });
  });
}

Term Agreement::with_same(const Sided<std::vector<Term>>& values) {
  const Versions& versions = trails_.versions();
  Terms& terms = versions.terms();
  using Meeting = std::tuple<uint32_t, std::optional<std::string>, std::vector<Term>>;
  std::map<Meeting, Sided<Term>> guards;
  for (const Side side : kSides) {
    for (const Way& exit : exits_[side]) {
      Substitution read(terms, [&](Term leaf) {
        const Node& node = terms[leaf];
        return terms.slice(node.symbol.side == side ? exit.value_of(node.symbol.index)
                                                    : versions.in_step(node.symbol),
                           node.offset, node.width);
      });
      std::vector<Term> signature = values[side];
      // One version may have been lowered with a constant where the other has a variable.
      std::ranges::transform(signature, signature.begin(),
                             [&](Term value) { return trails_.with_store(read(value)); });
      Term& guard =
          guards[{exit.offset,
                  exit.place == kAccept ? std::nullopt : versions.meeting_key(side, exit.place),
                  std::move(signature)}][side];
      guard = terms.bit_or(guard, exit.guard);
    }
  }
  const Scene& scene = trails_.scene();
  const uint32_t bits = scene.example.packet.width() - scene.walks.left.start.offset;
  const bool is_whole = !scene.walks.left.ran_out() && !scene.walks.right.ran_out();
  std::vector<Term> ways;
  for (const auto& [meeting, guard] : guards) {
    // Where the scene itself seems to meet again, the states are only alike by chance.
    const Term both = terms.bit_and(guard.left, guard.right);
    if (both != kFalse && !(is_whole && std::get<0>(meeting) <= bits && trails_.holds(both))) {
      ways.push_back(both);
    }
  }
  return terms.any_of(ways);
}

}  // namespace leapcert::diff
