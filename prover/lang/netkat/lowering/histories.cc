// A symbol is a packet, and then a bit that is set on the last one. The store holds the packet
// before, and one bit for each derivative, which is set while the history so far can lead there.
// So the subset construction is done by the automaton as it runs, and the checker follows it.
#include "prover/core/evidence.h"
#include "prover/lang/netkat/diagrams/subsets.h"
#include "prover/lang/netkat/lowering/entries.h"
#include "prover/lang/netkat/lowering/guards.h"
#include "prover/lang/netkat/lowering/translation.h"

namespace leapcert::netkat {
namespace {

// State 0 reads the input packet.
Target state_at(Place place) { return place + 1; }

class HistoryAutomaton {
 public:
  HistoryAutomaton(Terms& terms, Setting& setting, const Nfa& nfa, LoweredParser& parser)
      : terms_(terms),
        setting_(setting),
        nfa_(nfa),
        parser_(parser),
        is_last_(terms.window(setting.layout.bits(), 1)) {
    CoreNames names;
    keep_packet_ = setting.layout.add_variables(terms, fields(), names, parser.automaton);
    parser.automaton.variables.push_back({names.take("derivatives"), width()});
  }

  void build() {
    std::set<Place> everywhere;
    for (Place place = 0; place <= setting_.places.elsewhere(); ++place) {
      everywhere.insert(place);
    }
    add_state("input", "input", {{is_last_, kReject}},
              terms_.constant(width(), mpz_class(1) << (width() - 1)), everywhere);
    for (const Place place : everywhere) {
      add_state_at(place);
    }
  }

 private:
  const Fields& fields() const { return setting_.semantics.policies.fields(); }
  uint32_t width() const { return static_cast<uint32_t>(nfa_.size()); }
  uint32_t derivatives_variable() const { return static_cast<uint32_t>(keep_packet_.size()); }

  void add_state_at(Place place) {
    Guards guards(terms_, setting_, parser_.automaton.side, place, shared_);
    const Term live = parser_.automaton.read(terms_, derivatives_variable());
    std::vector<std::vector<Term>> arrivals(width());
    std::vector<Term> endings;
    for (uint32_t state = 0; state < width(); ++state) {
      shared_.allowance.spend(32 * (1 + nfa_[state].steps.size()));
      const Term is_live = terms_.slice(live, state, 1);
      endings.push_back(terms_.bit_and(is_live, guards.of(nfa_[state].output)));
      for (const auto& [label, to] : nfa_[state].steps) {
        arrivals[to].push_back(terms_.bit_and(is_live, guards.of(label)));
      }
    }
    std::vector<Term> next;
    next.reserve(arrivals.size());
    for (const std::vector<Term>& ways : arrivals) {
      next.push_back(terms_.any_of(ways));
    }
    const Term accepts = terms_.bit_and(is_last_, terms_.any_of(endings));
    const Term rejects = terms_.bit_or(is_last_, terms_.bit_not(terms_.any_of(next)));
    std::string name = setting_.places.is_split() ? "elsewhere" : "next";
    std::string label = name;
    if (place != setting_.places.elsewhere()) {
      const FieldId field = setting_.layout.columns()[0].field;
      label = fields().name(field) + "=" + fields().value_text(field, setting_.places.value(place));
      name = fmt::format("at.{}", place);
    }
    add_state(name, label, {{accepts, kAccept}, {rejects, kReject}}, terms_.concat(next),
              guards.next_places());
  }

  void add_state(const std::string& name, const std::string& label, std::vector<Case> cases,
                 Term live, const std::set<Place>& next_places) {
    const Places& places = setting_.places;
    for (const Place place : next_places) {
      if (place != places.elsewhere()) {
        const Column& first = setting_.layout.columns()[0];
        cases.push_back({terms_.equal(terms_.window(first.offset, first.width),
                                      first.constant(terms_, places.value(place))),
                         state_at(place)});
      }
    }
    if (!places.is_split() || next_places.contains(places.elsewhere())) {
      cases.push_back({kTrue, state_at(places.elsewhere())});
    }
    std::erase_if(cases, [](const Case& option) { return option.guard == kFalse; });
    const uint32_t bits = setting_.layout.bits() + 1;
    State state{name, bits, bits, 0, false, keep_packet_, std::move(cases)};
    state.assignments.push_back({derivatives_variable(), live});
    parser_.automaton.states.push_back(std::move(state));
    parser_.notes.emplace_back().label = label;
  }

  Terms& terms_;
  Setting& setting_;
  const Nfa& nfa_;
  LoweredParser& parser_;
  const Term is_last_;
  std::vector<Assignment> keep_packet_;
  Guards::Shared shared_;
};

// An entry for each pair of sets of derivatives and each place, with the packets that get there.
class HistoryProof {
 public:
  HistoryProof(Terms& terms, Setting& setting, const Problem& problem, SubsetSearch& search)
      : terms_(terms),
        setting_(setting),
        problem_(problem),
        search_(search),
        conditions_{Conditions(terms, setting, Side::left),
                    Conditions(terms, setting, Side::right)} {}

  ProofRelation build() {
    return build_relation([this](const EntryKey& key, RelationEntry& entry) {
      std::vector<EntryKey> successors = endings(key);
      if (key.left.place == 0) {
        add_successors(key, 0, kIdentity, successors);
        return successors;
      }
      add_facts(key, entry);
      Diagrams& diagrams = setting_.semantics.diagrams;
      const Diagram here = setting_.places.within(diagrams, search_.packets(key.node), key.place);
      for (const Move& move : search_.moves(key.node)) {
        add_successors(key, move.to, diagrams.image(here, move.relation), successors);
      }
      return successors;
    });
  }

 private:
  // A side that rejected a step earlier is behind the other.
  static Template rejected_after(Template before) {
    return {kReject, before.place == kReject ? 1U : 0U};
  }

  std::vector<EntryKey> endings(const EntryKey& from) const {
    const Template accepted{kAccept, 0};
    std::vector<EntryKey> ends = {{rejected_after(from.left), rejected_after(from.right)}};
    if (from.right.place != kReject && from.left.place != kReject) {
      ends.push_back({accepted, accepted});
    }
    if (from.right.place != kReject && setting_.is_inclusion) {
      ends.push_back({rejected_after(from.left), accepted});
    }
    return ends;
  }

  void add_successors(const EntryKey& from, uint32_t node, Diagram packets,
                      std::vector<EntryKey>& successors) const {
    const auto& [left, right] = search_.subsets(node);
    for (const Place place : setting_.places.met_by(setting_.semantics.diagrams, packets)) {
      const Template running{state_at(place), 0};
      successors.push_back({left.empty() ? rejected_after(from.left) : running,
                            right.empty() ? rejected_after(from.right) : running, node, place});
    }
  }

  void add_facts(const EntryKey& key, RelationEntry& entry) {
    const Sided<bool> runs{key.left.place != kReject, key.right.place != kReject};
    for (const Side side : kSides) {
      if (runs[side]) {
        entry.definitions.push_back(live_derivatives(key.node, side));
      }
    }
    const auto columns = static_cast<uint32_t>(setting_.layout.columns().size());
    for (uint32_t column = 0; column < columns && runs.left && runs.right; ++column) {
      entry.definitions.push_back(
          {Symbol::variable(Side::right, column), conditions_.left.stored(column)});
    }
    const Term invariant = conditions_[runs.left ? Side::left : Side::right].of_set(
        setting_.places.given(setting_.semantics.diagrams, search_.packets(key.node), key.place));
    if (invariant != kTrue) {
      entry.conjuncts.push_back(invariant);
    }
  }

  Binding live_derivatives(uint32_t node, Side side) {
    const std::vector<Variable>& variables = problem_.automata[side].variables;
    BitVector bits(variables.back().width, 0);
    for (const uint32_t state : search_.subsets(node)[static_cast<size_t>(side)]) {
      bits.set_bit(state, true);
    }
    return {Symbol::variable(side, static_cast<uint32_t>(variables.size() - 1)),
            terms_.constant(bits)};
  }

  Terms& terms_;
  Setting& setting_;
  const Problem& problem_;
  SubsetSearch& search_;
  Sided<Conditions> conditions_;
};

class Histories : public Translation {
 public:
  using Translation::Translation;

  uint32_t symbol_bits() const override { return setting_.layout.bits() + 1; }

  void lower(Terms& terms, LoweredParser& parser) override {
    const Side side = parser.automaton.side;
    const PolicyNode& policy = semantics_->policies[setting_.compared[side]];
    if (policy.has_dup) {
      setting_.note_unchecked("the derivatives, which cut a policy at its dups");
    }
    if (!policy.is_regular) {
      setting_.note_unchecked("the states of an intersection or difference with dup");
    }
    automata_[side] = semantics_->nfa_of(setting_.compared[side]);
    HistoryAutomaton(terms, setting_, automata_[side], parser).build();
  }

  Decision decide(Terms& terms, const Problem& problem) override {
    SubsetSearch search(*semantics_, automata_, setting_.is_inclusion);
    if (search.holds()) {
      return {HistoryProof(terms, setting_, problem, search).build(),
              !asks_for_none() && !search.left_has_history(),
              {}};
    }
    const History history = search.counterexample(setting_.layout);
    Counterexample example{
        {}, {zero_store(problem.automata.left), zero_store(problem.automata.right)}, {}};
    for (const Packet& packet : history) {
      example.packet = example.packet.followed_by(
          setting_.layout.encode(packet).followed_by({1, &packet == &history.back() ? 1 : 0}));
    }
    return {std::move(example), false, {}};
  }

 private:
  History history_of(const BitVector& input) const override {
    History history;
    for (uint32_t offset = 0; offset + symbol_bits() <= input.width(); offset += symbol_bits()) {
      history.push_back(setting_.layout.decode(input, offset));
      if (input.bit(offset + setting_.layout.bits())) {
        break;
      }
    }
    return history;
  }

  Sided<Nfa> automata_;
};

}  // namespace

std::shared_ptr<Translation> translate_histories(std::shared_ptr<Semantics> semantics,
                                                 const Sided<Policy>& compared, bool is_inclusion) {
  return std::make_shared<Histories>(std::move(semantics), compared, is_inclusion);
}

}  // namespace leapcert::netkat
