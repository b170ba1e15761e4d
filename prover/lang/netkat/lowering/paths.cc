// The input is a packet, and then the number of a branch for each step that chooses. A proof that
// nothing is accepted lists the packets that can be at each such step. A refutation is a path.
#include <algorithm>
#include <bit>

#include "prover/core/evidence.h"
#include "prover/lang/netkat/diagrams/reach.h"
#include "prover/lang/netkat/lowering/conditions.h"
#include "prover/lang/netkat/lowering/entries.h"
#include "prover/lang/netkat/lowering/flowchart.h"
#include "prover/lang/netkat/lowering/translation.h"

namespace leapcert::netkat {
namespace {

uint32_t choice_bits(const FlowStep& step) {
  return step.chooses ? static_cast<uint32_t>(std::bit_width(step.branches.size() - 1)) : 0;
}

const char* kind_of(const FlowStep& step) {
  if (step.mark != Mark::none) {
    constexpr std::array kNames = {"", "dup", "forward", "backward"};
    return kNames.at(static_cast<size_t>(step.mark));
  }
  if (!step.sets.empty()) {
    return "set";
  }
  return step.chooses ? "choose" : "test";
}

class Paths : public Translation {
 public:
  using Translation::Translation;

  uint32_t symbol_bits() const override { return 1; }

  void lower(Terms& terms, LoweredParser& parser) override {
    const Side side = parser.automaton.side;
    charts_[side] = flowchart_of(setting_, setting_.compared[side]);
    const Layout& layout = setting_.layout;
    Conditions conditions(terms, setting_, side);
    for (const FlowStep& step : charts_[side]) {
      const uint32_t bits = choice_bits(step);
      State& state = parser.automaton.states.emplace_back(State{
          fmt::format("{}.{}", kind_of(step), parser.notes.size()), bits, bits, 0, false, {}, {}});
      for (const auto& [field, value] : step.sets) {
        const uint32_t column = layout.index_of(field);
        state.assignments.push_back({column, layout.columns()[column].constant(terms, value)});
      }
      std::ranges::sort(state.assignments, {}, &Assignment::variable);
      for (const auto& [test, target] : step.branches) {
        const Term is_chosen = step.chooses ? terms.equal(terms.window(0, bits),
                                                          terms.constant(bits, state.cases.size()))
                                            : kTrue;
        state.cases.push_back({terms.bit_and(is_chosen, conditions.of_test(test)), target});
      }
      parser.notes.emplace_back().label = step.sets.empty() ? state.name : sets_text(step);
    }
    CoreNames names;
    State& start = parser.automaton.states[0];
    start.name = parser.notes[0].label = "input";
    start.need = start.consume = packet_bits();
    start.assignments =
        layout.add_variables(terms, semantics_->policies.fields(), names, parser.automaton);
  }

  Decision decide(Terms& terms, const Problem& problem) override {
    Reach reach(semantics_->diagrams, [this](uint32_t node) { return moves(node); });
    const std::optional<Visit> accepted = reach.explore({0, kIdentity}, [](const Visit& visit) {
      return visit.node == kAccept ? visit.packets : kNothing;
    });
    if (!accepted) {
      return {invariant(terms, reach), false, {}};
    }
    return {Counterexample{input_for(reach.path_to(*accepted, setting_.layout)),
                           {zero_store(problem.automata.left), zero_store(problem.automata.right)},
                           {}},
            false,
            {}};
  }

 private:
  // The side that is not just `drop`, if either.
  Side walker() const { return setting_.compared.right == kDrop ? Side::left : Side::right; }
  const std::vector<FlowStep>& chart() const { return charts_[walker()]; }
  // At least one, so that both sides wait at the start.
  uint32_t packet_bits() const { return std::max(setting_.layout.bits(), 1U); }

  std::string sets_text(const FlowStep& step) const {
    const Fields& fields = semantics_->policies.fields();
    std::string text;
    for (const auto& [field, value] : step.sets) {
      text += fmt::format("{}{}:={}", text.empty() ? "" : " ", fields.name(field),
                          fields.value_text(field, value));
    }
    return text;
  }

  std::span<const Move> moves(uint32_t node) {
    const auto [known, is_new] = moves_.try_emplace(node);
    if (!is_new || is_finished(node)) {
      return known->second;
    }
    Diagrams& diagrams = semantics_->diagrams;
    Diagram sets = kIdentity;
    for (const auto& [field, value] : chart()[node].sets) {
      sets = diagrams.compose(sets,
                              diagrams.assign(semantics_->policies.fields().level(field), value));
    }
    for (const auto& [test, target] : chart()[node].branches) {
      known->second.push_back(
          {diagrams.compose(sets, semantics_->relation(test)), target, sets == kIdentity});
    }
    return known->second;
  }

  BitVector input_for(const std::vector<Hop>& path) const {
    BitVector input(packet_bits(), setting_.layout.encode(path[0].packet).value());
    for (size_t index = 0; index + 1 < path.size(); ++index) {
      if (const FlowStep& step = chart()[path[index].node]; step.chooses) {
        const auto taken = std::ranges::find(step.branches, path[index + 1].node, &Branch::target);
        input = input.followed_by({choice_bits(step), taken - step.branches.begin()});
      }
    }
    return input;
  }

  EntryKey key_for(const EntryKey& from, Target node, Place place) const {
    const Template walking{node, 0};
    const Template dropped{kReject, from.node == 0 ? 0U : 1U};
    return walker() == Side::left ? EntryKey{walking, dropped, node, place}
                                  : EntryKey{dropped, walking, node, place};
  }

  // The steps that choose, and the places there, to which one leap takes these packets.
  std::vector<EntryKey> successors(const EntryKey& from, Diagram packets) {
    constexpr uint32_t kOrigin = kMaxFlowSteps;
    Reach leap(semantics_->diagrams, [&](uint32_t node) {
      if (node == kOrigin) {
        return moves(from.node);
      }
      return is_finished(node) || chart()[node].chooses ? std::span<const Move>() : moves(node);
    });
    leap.explore({kOrigin, packets});
    std::vector<EntryKey> keys = {key_for(from, kReject, 0)};
    for (const auto& [node, arrived] : leap.reached()) {
      if (node < chart().size() && chart()[node].chooses) {
        for (const Place place : setting_.places.met_by(semantics_->diagrams, arrived)) {
          keys.push_back(key_for(from, node, place));
        }
      }
    }
    return keys;
  }

  ProofRelation invariant(Terms& terms, const Reach& reach) {
    Diagrams& diagrams = semantics_->diagrams;
    const Places& places = setting_.places;
    Conditions conditions(terms, setting_, walker());
    return build_relation([&](const EntryKey& key, RelationEntry& entry) {
      if (key.node == 0) {
        return successors(key, kIdentity);
      }
      const Diagram packets = reach.reached().at(key.node);
      if (key.place != places.elsewhere()) {
        entry.definitions.push_back(
            {Symbol::variable(walker(), 0),
             setting_.layout.columns()[0].constant(terms, places.value(key.place))});
      }
      if (const Term holds = conditions.of_set(places.given(diagrams, packets, key.place));
          holds != kTrue) {
        entry.conjuncts.push_back(holds);
      }
      return successors(key, places.within(diagrams, packets, key.place));
    });
  }

  // The branch that the packet takes, if it takes one.
  const Branch* branch_taken(const FlowStep& step, const Packet& packet, const BitVector& input,
                             uint32_t& offset) const {
    std::span<const Branch> open = step.branches;
    if (step.chooses) {
      size_t chosen = 0;
      for (uint32_t bit = 0; bit < choice_bits(step); ++bit, ++offset) {
        if (offset >= input.width()) {
          return nullptr;
        }
        chosen = 2 * chosen + (input.bit(offset) ? 1 : 0);
      }
      open = chosen < open.size() ? open.subspan(chosen, 1) : open.first(0);
    }
    const auto taken = std::ranges::find_if(open, [&](const Branch& branch) {
      return setting_.layout.contains(semantics_->diagrams, semantics_->relation(branch.test),
                                      packet);
    });
    return taken != open.end() ? &*taken : nullptr;
  }

  History history_of(const BitVector& input) const override {
    if (input.width() < packet_bits()) {
      return {};
    }
    Packet packet = setting_.layout.decode(input, 0);
    History history = {packet};
    uint32_t offset = packet_bits();
    for (Target node = 0; !is_finished(node) && chart()[node].mark != Mark::ends;) {
      const FlowStep& step = chart()[node];
      if (step.mark != Mark::none) {
        history.resize(step.mark == Mark::begins ? 0 : history.size());
        history.push_back(packet);
      }
      const Branch* taken = branch_taken(step, packet, input, offset);
      node = taken != nullptr ? taken->target : kReject;
      for (const auto& [field, value] : step.sets) {
        packet[setting_.layout.index_of(field)] = value;
      }
    }
    history.push_back(packet);
    return history;
  }

  Sided<std::vector<FlowStep>> charts_;
  std::map<uint32_t, std::vector<Move>> moves_;
};

}  // namespace

bool asks_emptiness(const Policies& policies, const Sided<Policy>& compared, bool is_inclusion) {
  return (compared.right == kDrop && policies[compared.left].is_regular) ||
         (compared.left == kDrop && policies[compared.right].is_regular && !is_inclusion);
}

std::shared_ptr<Translation> translate_paths(std::shared_ptr<Semantics> semantics,
                                             const Sided<Policy>& compared, bool is_inclusion) {
  return std::make_shared<Paths>(std::move(semantics), compared, is_inclusion);
}

}  // namespace leapcert::netkat
