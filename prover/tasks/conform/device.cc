#include "prover/tasks/conform/device.h"

#include <numeric>

#include "prover/core/editor.h"
#include "prover/core/rewrite.h"

namespace leapcert::conform {
namespace {

constexpr int64_t kNowhere = INT64_MIN;
constexpr uint32_t kMostReports = 8;  // of one header in a run; later ones are not kept

// Of a value that is a run of the packet's bits, or is made of some: where each came from.
using Origins = std::vector<int64_t>;  // empty if no bit came from the packet

// Follows the packet's bits through one run, as they are copied.
class BitTracker {
 public:
  BitTracker(const Terms& terms, size_t variables) : terms_(terms), stored_(variables) {}

  // Returns the variables whose origins change.
  std::vector<uint32_t> follow(const State& state, int64_t offset, Evaluator& evaluator) {
    std::vector<std::pair<uint32_t, Origins>> writes;
    for (const auto& [variable, value] : state.assignments) {
      if (Origins origins = origins_of(value, offset, evaluator); origins != stored_[variable]) {
        writes.emplace_back(variable, std::move(origins));
      }
    }
    std::vector<uint32_t> changed;
    for (auto& [variable, origins] : writes) {
      stored_[variable] = std::move(origins);
      changed.push_back(variable);
    }
    return changed;
  }

  // Where the field starts, if it is one run of bits.
  int64_t start_of(Term field) const {
    const Node& node = terms_[field];
    const Origins origins =
        node.op == Op::leaf ? part_of(stored_[node.symbol.index], node) : Origins();
    const auto breaks = [](int64_t a, int64_t b) { return a == kNowhere || a + 1 != b; };
    return origins.empty() || std::ranges::adjacent_find(origins, breaks) != origins.end()
               ? kNowhere
               : origins[0];
  }

 private:
  static Origins part_of(const Origins& whole, const Node& node) {
    return whole.empty()
               ? whole
               : Origins(whole.begin() + node.offset, whole.begin() + node.offset + node.width);
  }

  Origins origins_of(Term term, int64_t offset, Evaluator& evaluator) const {
    while (terms_[term].op == Op::choice) {
      const std::vector<Term>& operands = terms_[term].operands;
      term = operands[evaluator.holds(operands[0]) ? 1 : 2];
    }
    const Node& node = terms_[term];
    Origins origins;
    if (node.op == Op::slice) {
      origins = part_of(origins_of(node.operands[0], offset, evaluator), node);
    } else if (node.op == Op::leaf && node.symbol.kind == Symbol::Kind::variable) {
      origins = part_of(stored_[node.symbol.index], node);
    } else if (node.op == Op::leaf && node.symbol.kind == Symbol::Kind::window) {
      origins.resize(node.width);
      std::iota(origins.begin(), origins.end(), offset + node.offset);
    } else if (node.op == Op::concat) {
      for (const Term operand : node.operands) {
        Origins part = origins_of(operand, offset, evaluator);
        part.resize(terms_.width(operand), kNowhere);
        origins.insert(origins.end(), part.begin(), part.end());
      }
    } else if (node.width == 1 && (node.op == Op::bit_and || node.op == Op::bit_or)) {
      // The simplifier's form of a choice between a bit and a constant.
      for (const size_t which : {0U, 1U}) {
        if (origins.empty() &&
            evaluator.holds(node.operands[1 - which]) == (node.op == Op::bit_and)) {
          origins = origins_of(node.operands[which], offset, evaluator);
        }
      }
    }
    return origins;
  }

  const Terms& terms_;
  std::vector<Origins> stored_;
};

// Whether the fields lie side by side in some order, as when a parser fills them one by one.
bool are_rearranged(const Header& header, const std::vector<int64_t>& offsets) {
  std::map<int64_t, int64_t> ends;
  for (size_t field = 0; field < offsets.size(); ++field) {
    if (offsets[field] == kNowhere ||
        !ends.emplace(offsets[field], offsets[field] + header.fields[field].width).second) {
      return false;
    }
  }
  const auto leave_a_gap = [](const auto& a, const auto& b) { return a.second != b.first; };
  return std::ranges::adjacent_find(ends, leave_a_gap) == ends.end();
}

// A header has been read if half of its bits lie as declared. One that holds only a few copies,
// such as metadata for the next pipeline, has not.
std::optional<Reading> reading_of(const Header& header, const BitTracker& tracker) {
  Reading reading{0, 0, 0, {}};
  std::map<int64_t, uint32_t> votes;
  for (const Header::Part& field : header.fields) {
    const int64_t start = reading.offsets.emplace_back(tracker.start_of(field.value));
    if (start != kNowhere) {
      votes[start - field.offset] += field.width;
    }
  }
  if (votes.empty()) {
    return std::nullopt;
  }
  if (are_rearranged(header, reading.offsets)) {
    reading.start = std::ranges::min(reading.offsets);
    return reading;
  }
  const auto [start, bits] =
      *std::ranges::max_element(votes, {}, &std::pair<const int64_t, uint32_t>::second);
  reading.start = start;
  for (size_t field = header.fields.size(); field-- > 0;) {
    const int64_t declared = start + header.fields[field].offset;
    reading.changed =
        std::exchange(reading.offsets[field], declared) == declared ? reading.changed : field;
  }
  return 2 * bits >= header.bits() ? std::optional(reading) : std::nullopt;
}

// A graph's state that passes over the rest of a header names that header too.
bool is_report(const StateNotes& notes, const Extraction& read) {
  return !notes.continues || (read.width == 0 && read.name != notes.label);
}

// How often one run can report the header: at least 1, and at most `kMostReports`.
uint32_t most_reports(const LoweredParser& parser, const std::string& name) {
  std::map<Target, uint32_t> before = {{0, 0}};
  uint32_t most = 1;
  for (std::set<Target> pending = {0}; !pending.empty();) {
    const Target state = pending.extract(pending.begin()).value();
    uint32_t count = before.at(state);
    for (const Extraction& read : parser.notes[state].extractions) {
      count += count < kMostReports && read.name == name && is_report(parser.notes[state], read);
    }
    most = std::max(most, count);
    for (const Case& option : parser.automaton.states[state].cases) {
      if (!is_finished(option.target) &&
          (!before.contains(option.target) || before.at(option.target) < count)) {
        before[option.target] = count;
        pending.insert(option.target);
      }
    }
  }
  return most;
}

}  // namespace

const Reading* Probe::last_of(size_t header) const {
  const auto found = std::find_if(readings.rbegin(), readings.rend(),
                                  [&](const Reading& one) { return one.header == header; });
  return found == readings.rend() ? nullptr : &*found;
}

Device::Device(Request request) : single_(std::move(request)) {
  // The store of a failed run counts, since most targets pass such a packet on.
  const LoweredParser& lowered = single_.lower(ClaimKind::errors, true);
  if (lowered.notation || lowered.strings) {
    throw InputError({}, "'{}' is no packet parser, so it has no frames to conform on",
                     single_.file.argument);
  }
  if (is_stream()) {
    keep_reported_headers();
  }
  find_headers();
  start_ = zero_store(lowered.automaton);
  std::set<Symbol> set_entries;
  for (const Input& input : lowered.inputs) {
    if (input.kind == Input::Kind::control_plane) {
      set_entries.insert(Symbol::variable(Side::left, input.variable));
    }
  }
  for (const State& state : lowered.automaton.states) {
    looks_in_set_.push_back(
        !set_entries.empty() && std::ranges::any_of(state.cases, [&](const Case& option) {
          return std::ranges::any_of(symbols_of(terms(), {&option.guard, 1}),
                                     [&](Symbol read) { return set_entries.contains(read); });
        }));
  }
}

// A parse graph or a table has no fields, so each time that it reports a header gets one: "ipv4",
// then "ipv4#2".
void Device::keep_reported_headers() {
  LoweredParser& lowered = *single_.parser;
  Terms& own_terms = single_.terms;
  Editor editor(lowered.automaton);
  std::map<std::string, std::vector<std::pair<uint32_t, uint32_t>>> slots;  // validity and bits
  std::vector<Assignment> start;
  const auto add_slot = [&](const std::string& name, uint32_t width) {
    const uint32_t valid = editor.add_variable(name + ".valid", 1);
    const uint32_t bits = editor.add_variable(name, width > 0 ? width : 8);
    start.push_back({valid, kFalse});
    for (const uint32_t variable : {valid, bits}) {
      Field& field = lowered.fields.emplace_back();
      field.name = variable == valid ? name : name + (width > 0 ? ".$bits" : ".$start");
      field.header = name;
      field.value = lowered.automaton.read(own_terms, variable);
    }
    return std::pair(valid, bits);
  };
  for (size_t index = 0; index < lowered.notes.size(); ++index) {
    std::map<uint32_t, Term> written;
    const auto value_of = [&](uint32_t variable) {
      return written.contains(variable) ? written.at(variable)
                                        : lowered.automaton.read(own_terms, variable);
    };
    State& state = lowered.automaton.states[index];
    for (const Extraction& read : lowered.notes[index].extractions) {
      if (!is_report(lowered.notes[index], read)) {
        continue;
      }
      auto& own = slots[read.name];
      for (uint32_t left = own.empty() ? most_reports(lowered, read.name) : 0; left > 0; --left) {
        own.push_back(add_slot(
            read.name + (own.empty() ? "" : "#" + std::to_string(own.size() + 1)), read.width));
      }
      Term follows = kTrue;  // the slot before is full
      for (const auto& [valid, bits] : own) {
        const uint32_t width = lowered.automaton.variables[bits].width;
        const Term is_full = own.size() == 1 ? kFalse : value_of(valid);
        state.need = std::max(state.need, read.offset + width);
        written[bits] = own_terms.choice(own_terms.bit_and(follows, own_terms.bit_not(is_full)),
                                         own_terms.window(read.offset, width), value_of(bits));
        written[valid] = std::exchange(follows, is_full);
      }
    }
    for (const auto& [variable, value] : written) {
      state.assignments.push_back({variable, value});
    }
  }
  editor.start_with("clear", std::move(start));
  lowered.notes.emplace_back();
  std::swap(lowered.notes.front(), lowered.notes.back());
}

void Device::find_headers() {
  header_of_.resize(parser().automaton.variables.size());
  bool is_past_varbit = false;
  for (const Field& field : parser().fields) {
    if (field.name == field.header) {
      headers_.push_back({field.name, field.value});
      is_past_varbit = false;
    } else if (!headers_.empty() && field.header == headers_.back().name) {
      is_past_varbit |= field.length.has_value();
      if (!is_past_varbit) {
        Header& header = headers_.back();
        header.fields.push_back(
            {field.name, field.value, field.defined, header.bits(), terms().width(field.value)});
        header.is_only_start = field.name.ends_with(".$start");
        if (const Node& node = terms()[field.value]; node.op == Op::leaf) {
          header_of_[node.symbol.index] = headers_.size() - 1;
        }
      }
    }
  }
}

std::optional<uint32_t> Device::length_variable() const {
  auto found = std::ranges::find(parser().inputs, Input::Kind::packet_length, &Input::kind);
  if (found == parser().inputs.end()) {
    // v1model and uBPF also hand the length in.
    found = std::ranges::find_if(parser().inputs, [&](const Input& input) {
      return input.kind == Input::Kind::parameter && input.name.ends_with(".packet_length") &&
             parser().automaton.variables[input.variable].width == 32;
    });
  }
  return found == parser().inputs.end() ? std::nullopt : std::optional(found->variable);
}

BitVector Device::packet_of(const std::string& frame) const {
  // Hardware looks past the end of a packet.
  return BitVector::from_bytes(std::string(parser().prefix_bits / 8, '\0') + frame +
                               std::string(is_stream() ? 2 * kRoomBytes : 0, '\0'));
}

Store Device::store_for(const std::string& frame) const {
  Store store = start_;
  if (const std::optional<uint32_t> length = length_variable()) {
    store[*length] = {32, frame.size()};
  }
  return store;
}

void Device::set_start(uint32_t variable, BitVector value) { start_[variable] = std::move(value); }

Probe Device::probe(const std::string& frame) const {
  const Automaton& automaton = parser().automaton;
  BitTracker tracker(terms(), automaton.variables.size());
  Probe probe;
  std::map<size_t, size_t> current;  // by header, its reading
  const auto observe = [&](const Step& step, Evaluator& evaluator) {
    probe.steps.push_back(step);
    if (looks_in_set_[step.state] && !probe.keys.contains(step.state)) {
      for (const Field& key : parser().notes[step.state].keys) {
        probe.keys[step.state].push_back(evaluator.value(key.value));
      }
    }
    std::set<size_t> touched;
    for (const uint32_t variable :
         tracker.follow(automaton.states[step.state], int64_t{step.offset} - parser().prefix_bits,
                        evaluator)) {
      if (header_of_[variable]) {
        touched.insert(*header_of_[variable]);
      }
    }
    for (const size_t header : touched) {
      current.erase(header);
      if (std::optional<Reading> reading = reading_of(headers_[header], tracker)) {
        reading->header = header;
        reading->state = step.state;
        current[header] = probe.readings.size();
        probe.readings.push_back(std::move(*reading));
      }
    }
  };
  const Run run =
      run_automaton(terms(), automaton, packet_of(frame), store_for(frame), {}, observe);
  Evaluator at_end = store_evaluator(terms(), run.store, run.store);
  for (const auto& [header, reading] : current) {
    probe.readings[reading].is_final = at_end.holds(headers_[header].valid);
  }
  probe.end = run.accepted ? kAccept : run.end;
  probe.offset = int64_t{run.offset} - parser().prefix_bits;
  return probe;
}

}  // namespace leapcert::conform
