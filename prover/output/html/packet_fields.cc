#include <set>

#include "prover/output/html/sections.h"

namespace leapcert {
namespace {

// For each bit of the packet, the last thing that claimed it.
class Owners {
 public:
  explicit Owners(uint32_t bits) : owners_(bits) {}

  void claim(const std::string& name, uint32_t offset, uint32_t width) {
    for (uint64_t bit = offset; bit < uint64_t{offset} + width && bit < owners_.size(); ++bit) {
      owners_[bit] = names_.size();
    }
    names_.push_back(name);
  }

  bool changes_at(uint32_t bit) const { return bit == 0 || owners_[bit] != owners_[bit - 1]; }
  const std::string& name_at(uint32_t bit) const { return names_[owners_[bit]]; }

 private:
  std::vector<size_t> owners_;
  std::vector<std::string> names_ = {""};
};

// The leaves below `root`, but for those in the arm of a choice that was not taken. Unless
// `through_operations`, only those whose bits reach `root` unchanged.
std::vector<const Node*> leaves_in_use(const Terms& terms, Term root, Evaluator& evaluator,
                                       bool through_operations) {
  std::vector<const Node*> leaves;
  std::set<Term> seen;
  for (std::vector<Term> pending = {root}; !pending.empty();) {
    const Term term = pending.back();
    pending.pop_back();
    const Node& node = terms[term];
    if (!seen.insert(term).second) {
      continue;
    }
    if (node.op == Op::leaf) {
      leaves.push_back(&node);
    } else if (node.op == Op::choice) {
      pending.push_back(node.operands[evaluator.holds(node.operands[0]) ? 1 : 2]);
      if (through_operations) {
        pending.push_back(node.operands[0]);
      }
    } else if (through_operations || node.op == Op::concat) {
      pending.insert(pending.end(), node.operands.begin(), node.operands.end());
    }
  }
  return leaves;
}

Owners headers_of(const Trace& trace, uint32_t bits) {
  std::vector<NamedBits> reads;
  for (const TraceStep& step : trace.steps) {
    reads.insert(reads.end(), step.reads.begin(), step.reads.end());
  }
  Owners headers(bits);
  for (size_t index = 0; index < reads.size(); ++index) {
    const NamedBits& read = reads[index];
    // A table says only where a header starts.
    const uint32_t next = index + 1 < reads.size() ? reads[index + 1].offset : trace.offset;
    headers.claim(read.name, read.offset,
                  read.width > 0 ? read.width : next - std::min(next, read.offset));
  }
  return headers;
}

class FieldTracker {
 public:
  FieldTracker(const Terms& terms, const LoweredParser& parser,
               const std::vector<std::string>& names, uint32_t bits)
      : fields(bits), tested(bits), terms_(terms), parser_(parser), names_(names) {}

  void follow(const Step& step, Evaluator& evaluator) {
    const State& state = parser_.automaton.states[step.state];
    const size_t tried = step.case_taken ? *step.case_taken + 1 : state.cases.size();
    for (const Case& option : std::span(state.cases).first(tried)) {
      for (const Node* leaf : leaves_in_use(terms_, option.guard, evaluator, true)) {
        if (const std::optional<uint32_t> origin = origin_of(*leaf, step)) {
          std::fill_n(tested.begin() + *origin, leaf->width, true);
        }
      }
    }
    for (const Field& key : parser_.notes[step.state].keys) {
      const Node& node = terms_[key.value];
      if (is_window(node) && state.assignments.empty()) {
        fields.claim(key.name, step.offset + node.offset, node.width);
      }
    }
    take_assignments(state, step, evaluator);
  }

  Owners fields;
  std::vector<bool> tested;

 private:
  static bool is_window(const Node& node) {
    return node.op == Op::leaf && node.symbol.kind == Symbol::Kind::window;
  }

  std::optional<uint32_t> origin_of(const Node& leaf, const Step& step) const {
    if (is_window(leaf)) {
      return step.offset + leaf.offset;
    }
    const auto found = origins_.find(leaf.symbol.index);
    if (leaf.symbol.kind != Symbol::Kind::variable || found == origins_.end() || !found->second) {
      return std::nullopt;
    }
    return *found->second + leaf.offset;
  }

  void take_assignments(const State& state, const Step& step, Evaluator& evaluator) {
    std::vector<std::pair<uint32_t, std::optional<uint32_t>>> moved;
    // Last first, so that a header's own field has the last word over a copy in the metadata.
    for (auto write = state.assignments.rbegin(); write != state.assignments.rend(); ++write) {
      std::optional<uint32_t> origin;
      for (const Node* leaf : leaves_in_use(terms_, write->value, evaluator, false)) {
        if (is_window(*leaf)) {
          fields.claim(names_[write->variable], step.offset + leaf->offset, leaf->width);
        }
        if (leaf->width == terms_.width(write->value)) {
          origin = origin_of(*leaf, step);
        }
      }
      moved.emplace_back(write->variable, origin);
    }
    for (const auto& [variable, origin] : moved) {
      origins_[variable] = origin;
    }
  }

  const Terms& terms_;
  const LoweredParser& parser_;
  const std::vector<std::string>& names_;
  std::map<uint32_t, std::optional<uint32_t>> origins_;  // where in the packet a variable came from
};

}  // namespace

std::vector<PacketField> packet_fields(const Terms& terms, const LoweredParser& parser,
                                       const std::vector<std::string>& names,
                                       const Counterexample& example, const Trace& trace) {
  const uint32_t bits = example.packet.width();
  const Side side = parser.automaton.side;
  FieldTracker tracker(terms, parser, names, bits);
  run_automaton(terms, parser.automaton, example.packet, example.stores[side], example.noise[side],
                [&](const Step& step, Evaluator& evaluator) { tracker.follow(step, evaluator); });
  const Owners headers = headers_of(trace, bits);
  std::vector<PacketField> fields;
  for (uint32_t bit = 0; bit < bits; ++bit) {
    if (headers.changes_at(bit) || tracker.fields.changes_at(bit)) {
      fields.push_back({headers.name_at(bit), tracker.fields.name_at(bit), bit, 0, false});
    }
    ++fields.back().width;
    fields.back().is_tested |= tracker.tested[bit];
  }
  return fields;
}

}  // namespace leapcert
