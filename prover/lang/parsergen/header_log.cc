#include "prover/lang/parsergen/header_log.h"

#include <algorithm>

#include "prover/base/error.h"

namespace leapcert::parsergen {
namespace {

constexpr size_t kMaxStates = 100000;
constexpr uint64_t kMaxLogAssignments = 1U << 20U;

// A slot holds 0 if it is empty, and otherwise the number that both sides give to its report.
constexpr uint32_t kSlotBits = 20;

std::string describe(const Report& report) {
  return report.distance ? fmt::format("{} at {:+} bytes", report.name, *report.distance)
                         : report.name + " further on";
}

}  // namespace

Target ReportingParser::add_state(const std::string& name, StateNotes state_notes, uint32_t need,
                                  uint32_t consume, std::vector<Report> reported) {
  if (automaton.states.size() == kMaxStates) {
    throw InputError(state_notes.position, "unrolling this is over the limit of {} states",
                     kMaxStates);
  }
  uint64_t steps = 4 * (kStepsPerRecord + name.size());
  for (const Report& report : reported) {
    steps += 2 * (kStepsPerRecord + report.name.size());
  }
  for (const Field& key : state_notes.keys) {
    steps += sizeof(Field) + key.name.size();
  }
  work.spend(steps, state_notes.position);
  automaton.states.push_back({state_names.take(name), need, consume, 0, false, {}, {}});
  notes.push_back(std::move(state_notes));
  reports.push_back(std::move(reported));
  return static_cast<Target>(automaton.states.size() - 1);
}

std::optional<HeaderBound> bound_of(const ReportingParser& parser) {
  // With no state consuming, an order of the states exists exactly when there is no cycle at all.
  Automaton silent = parser.automaton;
  for (State& state : silent.states) {
    state.consume = 0;
  }
  const StateOrder order = order_states(silent);
  if (order.cycle) {
    return std::nullopt;
  }
  std::vector<Target> by_rank(order.rank.size());
  for (Target state = 0; state < by_rank.size(); ++state) {
    by_rank[order.rank[state]] = state;
  }
  std::vector<HeaderBound> from(by_rank.size());
  for (auto index = by_rank.rbegin(); index != by_rank.rend(); ++index) {
    const State& state = parser.automaton.states[*index];
    HeaderBound& bound = from[*index];
    for (const Case& option : state.cases) {
      if (!is_finished(option.target)) {
        bound.headers = std::max(bound.headers, from[option.target].headers);
        bound.bytes = std::max(bound.bytes, from[option.target].bytes);
      }
    }
    bound.headers += parser.reports[*index].size();
    bound.bytes += state.consume / 8;
    for (const Extraction& start : parser.notes[*index].extractions) {
      bound.bytes = std::max<uint64_t>(bound.bytes, start.offset / 8);
    }
  }
  return from[0];
}

void add_header_log(ReportingParser& parser, const HeaderBound& bound,
                    const LowerContext& context) {
  Terms& terms = context.terms;
  Automaton& automaton = parser.automaton;
  if ((bound.headers + 1) * automaton.states.size() > kMaxLogAssignments) {
    throw InputError(parser.notes[0].position,
                     "comparing up to {} headers in {} states is over the limit of {} assignments; "
                     "--claim language compares none",
                     bound.headers, automaton.states.size(), kMaxLogAssignments);
  }
  const auto slots = static_cast<uint32_t>(bound.headers + 1);
  for (uint32_t slot = 0; slot < slots; ++slot) {
    automaton.variables.push_back({fmt::format("header.{}", slot), kSlotBits});
  }
  std::map<uint64_t, std::string> value_names = {{0, "none"}};
  for (Target index = 0; index < automaton.states.size(); ++index) {
    const std::vector<Report>& reports = parser.reports[index];
    // Nothing leads back to the first state, which therefore can empty the log.
    for (uint32_t slot = 0; slot < slots && (index == 0 || !reports.empty()); ++slot) {
      Term value = terms.constant(kSlotBits, 0);
      if (slot < reports.size()) {
        const std::string text = describe(reports[reports.size() - 1 - slot]);
        const uint32_t code = context.codes.code("header", text) + 1;
        if (code >> kSlotBits != 0) {
          throw InputError(parser.notes[index].position,
                           "the distinct header starts are over the limit of {}", code - 1);
        }
        // Each slot gets a copy of the names.
        if (value_names.emplace(code, text).second) {
          parser.work.spend(slots * (kStepsPerRecord + text.size()), parser.notes[index].position);
        }
        value = terms.constant(kSlotBits, code);
      } else if (index != 0) {
        value = automaton.read(terms, slot - static_cast<uint32_t>(reports.size()));
      }
      automaton.states[index].assignments.push_back({slot, value});
    }
  }
  for (uint32_t slot = 0; slot < slots; ++slot) {
    Field& field = parser.fields.emplace_back();
    field.name = slot == 0 ? "headers[last]" : fmt::format("headers[last-{}]", slot);
    field.value = automaton.read(terms, slot);
    field.value_names = value_names;
  }
}

}  // namespace leapcert::parsergen
