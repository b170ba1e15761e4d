#include "certchecker/obligations.h"

#include <algorithm>
#include <numeric>

#include "certchecker/machine.h"

namespace certchecker {
namespace {

using Indices = google::protobuf::RepeatedField<uint32_t>;

// Builds the formula of one obligation.
class Derivation {
 public:
  Derivation(Circuit& circuit, const WellFormed& checked)
      : circuit_(circuit), checked_(checked), machines_(circuit, checked) {}

  Literal formula(Obligation obligation) {
    if (obligation.kind == Obligation::kInitial) {
      return initial();
    }
    const format::Entry& entry = certificate_.proof().entries(obligation.entry);
    return obligation.kind == Obligation::kClosure ? closure(entry) : claim(entry);
  }

 private:
  // shared variables equal  =>  on no bits, the start states come to rest in an initial entry
  Literal initial() {
    for (const format::SharedPair& pair : certificate_.claim().shared()) {
      machines_[kRight].start_with(pair.right(), machines_[kLeft].read({}, pair.left()));
    }
    unassumed_.resize(static_cast<size_t>(frame_.size()));
    std::iota(unassumed_.begin(), unassumed_.end(), 0);
    leap({Template{0, 0}, Template{0, 0}}, 0);
    return lands_in(certificate_.proof().initial_entries());
  }

  // the entry holds  =>  after a leap, one of its successors is reached and holds
  Literal closure(const format::Entry& entry) {
    const TemplatePair templates = templates_of(entry);
    if (templates[kLeft].finished() && templates[kRight].finished()) {
      return kTrue;
    }
    enter(entry);
    const Literal premise = conjuncts_hold(entry);
    unassumed_.assign(entry.suspended().begin(), entry.suspended().end());
    leap(templates, leap_size(templates));
    return circuit_.implies(premise, lands_in(entry.successors()));
  }

  // the entry holds  =>  the claim holds of a packet that ends here
  Literal claim(const format::Entry& entry) {
    enter(entry);
    const Literal holds = machines_.claim_holds(templates_of(entry), Path{}, Path{});
    return holds == kTrue ? kTrue : circuit_.implies(conjuncts_hold(entry), holds);
  }

  // Sets up stores and buffers that are arbitrary but for the entry's definitions and pairs in
  // force, which are substituted. A pair costs nothing until it is read.
  void enter(const format::Entry& entry) {
    const TemplatePair templates = templates_of(entry);
    for (const Side side : kSides) {
      bits_[side] = circuit_.new_inputs(templates[side].finished() ? 0 : templates[side].count);
    }
    machines_[kRight].late_start = [this, &entry](uint32_t variable) {
      const format::SharedPair* pair = pair_in_force(entry, kRight, variable);
      return pair != nullptr ? machines_[kLeft].read({}, pair->left()) : Word();
    };
    substitute_definitions(entry);
  }

  const format::SharedPair* pair_in_force(const format::Entry& entry, Side side,
                                          uint32_t variable) const {
    const std::optional<uint32_t> pair = checked_.frame_pair(side, variable);
    return pair && is_in_force(entry, *pair) ? &frame_[static_cast<int>(*pair)] : nullptr;
  }

  Literal conjuncts_hold(const format::Entry& entry) {
    const Path unchanged;
    BitBlaster blaster = machines_.blaster(unchanged, unchanged, bits_);
    return all_hold(blaster, entry.conjuncts(), kTrue);
  }

  void substitute_definitions(const format::Entry& entry) {
    const auto name_of = [&](const Term& term) {
      require(is_buffer(term) || pair_in_force(entry, side_of(term), term.index()) == nullptr,
              "a definition names a variable of a pair in force");
      const uint64_t index = is_variable(term) ? term.index() : 0;
      return index << 32U | static_cast<uint64_t>(term.op());
    };
    Table<int> definitions_of;
    for (const uint32_t index : entry.definitions()) {
      const Term& target = term_at(certificate_, term_at(certificate_, index).operands(0));
      require(++definitions_of[name_of(target)] == 1, "a variable or buffer is defined twice");
    }
    BitBlaster over_undefined(circuit_, certificate_, [&](const Term& term) {
      require(definitions_of[name_of(term)] == 0, "a definition reads what the entry defines");
      return is_buffer(term) ? bits_[side_of(term)]
                             : machines_[side_of(term)].read({}, term.index());
    });
    for (const uint32_t index : entry.definitions()) {
      const Term& definition = term_at(certificate_, index);
      const Term& target = term_at(certificate_, definition.operands(0));
      const Word value = over_undefined.word(definition.operands(1));
      if (is_buffer(target)) {
        bits_[side_of(target)] = value;
      } else {
        machines_[side_of(target)].start_with(target.index(), value);
      }
    }
  }

  // The fewest bits that let a running side move, rounded up to whole units.
  uint64_t leap_size(const TemplatePair& templates) const {
    uint64_t fewest = kMaxWidth;
    for (const Side side : kSides) {
      if (const Template& own = templates[side]; !own.finished()) {
        fewest = std::min(fewest, side_of(certificate_, side).states(own.place).need() - own.count);
      }
    }
    const uint64_t unit = certificate_.claim().unit();
    return (fewest + unit - 1) / unit * unit;
  }

  // Feeds both sides the same `size` arbitrary bits, and runs each to rest.
  void leap(const TemplatePair& templates, uint64_t size) {
    const Word fed = circuit_.new_inputs(size);
    const auto fresh_noise = [this](uint32_t width) { return circuit_.new_inputs(width); };
    for (const Side side : kSides) {
      const Template& own = templates[side];
      if (own.finished()) {
        outcomes_[side] = {{Template{own.place, own.count + size}, Path{}}};
      } else {
        bits_[side] = concatenate(circuit_, std::array{bits_[side], fed});
        outcomes_[side] = machines_[side].run(own.place, bits_[side], fresh_noise);
      }
    }
  }

  // The paths on which `side` ends in its template of `target`, once counts are cut. Only the
  // larger of two counts can be cut, so the other side's count in `target` is its true one.
  std::vector<const Path*> paths_to(const TemplatePair& target, Side side) {
    const Template& own = target[side];
    const bool may_be_cut = own.finished() && own.count == target[1 - side].count + 1;
    const auto end = outcomes_[side].upper_bound({own.place, may_be_cut ? UINT64_MAX : own.count});
    std::vector<const Path*> paths;
    for (auto outcome = outcomes_[side].lower_bound(own); outcome != end; ++outcome) {
      circuit_.spend(kStepsPerRecord);
      paths.push_back(&outcome->second);
    }
    return paths;
  }

  // Whether the leap has reached one of these entries, and that entry holds of the new values.
  Literal lands_in(const Indices& entries) {
    Literal lands = kFalse;
    for (const uint32_t index : entries) {
      const format::Entry& entry = certificate_.proof().entries(static_cast<int>(index));
      const std::vector<const Path*> right_paths = paths_to(templates_of(entry), kRight);
      for (const Path* left : paths_to(templates_of(entry), kLeft)) {
        for (const Path* right : right_paths) {
          const Literal reached = circuit_.both(left->taken, right->taken);
          lands = circuit_.either(lands, circuit_.both(reached, holds_after(entry, *left, *right)));
        }
      }
    }
    return lands;
  }

  // Here a definition is an equality like any other, and nothing is substituted.
  Literal holds_after(const format::Entry& entry, const Path& left, const Path& right) {
    const TemplatePair templates = templates_of(entry);
    std::array<Word, 2> buffers;
    for (const Side side : kSides) {
      buffers[side] = bits_[side].last(templates[side].finished() ? 0 : templates[side].count);
    }
    BitBlaster blaster = machines_.blaster(left, right, buffers);
    Literal holds =
        all_hold(blaster, entry.conjuncts(), all_hold(blaster, entry.definitions(), kTrue));
    for (const uint32_t index : pairs_in_doubt({&left, &right})) {
      if (const format::SharedPair& pair = frame_[static_cast<int>(index)];
          is_in_force(entry, index)) {
        holds =
            circuit_.both(holds, equal(circuit_, machines_[kLeft].read(*left.writes, pair.left()),
                                       machines_[kRight].read(*right.writes, pair.right())));
      }
    }
    return holds;
  }

  // The pairs that were not assumed equal, or that these paths assign, rising. Any other still has
  // the same word on both sides, so its equality would fold to true.
  std::vector<uint32_t> pairs_in_doubt(const std::array<const Path*, 2>& paths) {
    std::vector<uint32_t> pairs = unassumed_;
    if (frame_.empty()) {
      return pairs;
    }
    for (const Side side : kSides) {
      circuit_.spend(paths[side]->writes->size());
      for (const auto& [variable, value] : *paths[side]->writes) {
        if (const std::optional<uint32_t> pair = checked_.frame_pair(side, variable)) {
          pairs.push_back(*pair);
        }
      }
    }
    circuit_.spend(kStepsPerRecord * pairs.size());
    std::ranges::sort(pairs);
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    return pairs;
  }

  Literal all_hold(BitBlaster& blaster, const Indices& conditions, Literal so_far) {
    for (const uint32_t condition : conditions) {
      so_far = circuit_.both(so_far, blaster.condition(condition));
    }
    return so_far;
  }

  Circuit& circuit_;
  const WellFormed& checked_;
  const Certificate& certificate_ = checked_.certificate();
  const Pairs& frame_ = certificate_.proof().frame();
  MachinePair machines_;
  std::vector<uint32_t> unassumed_;  // the pairs that may differ before the leap
  std::array<Word, 2> bits_;  // each side's buffer, and after a leap the bits fed to it as well
  std::array<Outcomes, 2> outcomes_;
};

}  // namespace

std::string Obligation::name() const {
  if (kind == kInitial) {
    return "initial";
  }
  return (kind == kClosure ? "closure of entry " : "claim of entry ") + std::to_string(entry);
}

const format::Witness& Obligation::witness(const format::Proof& proof) const {
  if (kind == kInitial) {
    return proof.initial_witness();
  }
  const format::Entry& own = proof.entries(entry);
  return kind == kClosure ? own.closure_witness() : own.claim_witness();
}

std::vector<Obligation> list_obligations(const format::Proof& proof) {
  std::vector<Obligation> obligations = {{Obligation::kInitial}};
  for (int entry = 0; entry < proof.entries_size(); ++entry) {
    obligations.push_back({Obligation::kClosure, entry});
    obligations.push_back({Obligation::kClaim, entry});
  }
  return obligations;
}

std::optional<Cnf> derive_clauses(const WellFormed& checked, Obligation obligation,
                                  Budget& budget) {
  Circuit circuit(budget);
  const Literal holds = Derivation(circuit, checked).formula(obligation);
  require(holds != kFalse, "it is false");
  if (holds == kTrue) {
    return std::nullopt;
  }
  return circuit.clauses_against(holds);
}

}  // namespace certchecker
