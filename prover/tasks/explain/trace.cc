#include "prover/tasks/explain/trace.h"

namespace leapcert {
namespace {

// The step in which a run of this core state is shown, or null if it is not shown.
TraceStep* step_for(Trace& trace, const StateNotes& notes, uint32_t offset) {
  if (notes.label.empty()) {
    return nullptr;
  }
  if (!notes.continues || trace.steps.empty() || trace.steps.back().state != notes.label) {
    TraceStep& step = trace.steps.emplace_back();
    step.state = notes.label;
    step.offset = offset;
  }
  return &trace.steps.back();
}

}  // namespace

std::string Trace::ending() const {
  if (accepted) {
    return "accept";
  }
  if (goes_on) {
    return "still running";
  }
  const std::string how = ran_out ? "packet too short" : "reject";
  return error.empty() || error == "NoError" || (ran_out && error == "PacketTooShort")
             ? how
             : how + " (" + error + ")";
}

std::string show_field(const Field& field, Evaluator& evaluator) {
  if (!evaluator.holds(field.present)) {
    return "absent";
  }
  if (!evaluator.holds(field.defined)) {
    return "undefined";
  }
  const BitVector value = evaluator.value(field.value);
  if (field.length) {
    const uint32_t bits = clamped_shift(evaluator.value(*field.length), value.width());
    return bits == 0 ? "no bits" : value.slice(0, bits).to_number();
  }
  const auto name = field.value_names.find(value.value().get_ui());
  return value.value().fits_ulong_p() && name != field.value_names.end() ? name->second
                                                                         : value.to_number();
}

TracedRun trace_run(const Terms& terms, const LoweredParser& parser, const BitVector& packet,
                    const Store& store, const BitVector& noise) {
  Trace trace;
  std::vector<bool> visited(parser.notes.size());
  const auto show = [&](uint32_t state, uint32_t offset) {
    const StateNotes& notes = parser.notes[state];
    TraceStep* shown = step_for(trace, notes, offset);
    if (shown != nullptr && shown->place.empty() && notes.position.file != nullptr) {
      shown->place = notes.position.to_string();
    }
    return shown;
  };
  const auto observe = [&](const Step& step, Evaluator& evaluator) {
    visited[step.state] = true;
    TraceStep* shown = show(step.state, step.offset);
    if (shown == nullptr) {
      return;
    }
    const StateNotes& notes = parser.notes[step.state];
    for (const Extraction& extraction : notes.extractions) {
      if (!evaluator.holds(extraction.when)) {
        continue;
      }
      // A counted loop reads one field in many parts.
      const NamedBits read{extraction.name, step.offset + extraction.offset, extraction.width};
      NamedBits* last = shown->reads.empty() ? nullptr : &shown->reads.back();
      if (last != nullptr && last->name == read.name && last->offset + last->width == read.offset) {
        last->width += read.width;
      } else {
        shown->reads.push_back(read);
      }
    }
    for (const Field& key : notes.keys) {
      if (evaluator.holds(key.present)) {
        shown->keys.push_back({key.name, show_field(key, evaluator)});
      }
    }
    if (step.case_taken && *step.case_taken < notes.case_labels.size() &&
        !notes.case_labels[*step.case_taken].empty()) {
      shown->branch = notes.case_labels[*step.case_taken];
    }
  };
  Run run = run_automaton(terms, parser.automaton, packet, store, noise, observe);
  trace.accepted = run.accepted;
  trace.ran_out = !is_finished(run.end);
  trace.offset = run.offset;
  if (trace.ran_out) {
    show(run.end, run.offset);
  }
  if (!run.accepted) {
    Evaluator at_end = store_evaluator(terms, run.store, run.store);
    trace.error = parser.error ? show_field(*parser.error, at_end) : "";
    trace.offset -= parser.overrun ? clamped_shift(at_end.value(*parser.overrun), run.offset) : 0;
  }
  return {std::move(trace), std::move(run), std::move(visited)};
}

}  // namespace leapcert
