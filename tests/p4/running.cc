#include "tests/p4/running.h"

#include <fmt/core.h>

#include "prover/p4/language.h"

namespace leapcert::testing {
namespace {

constexpr uint32_t kNoiseBits = 4096;

std::string show(const Field& field, Evaluator& store) {
  if (!store.holds(field.present) || !store.holds(field.defined)) {
    return store.holds(field.present) ? "undefined" : "absent";
  }
  const BitVector value = store.value(field.value);
  if (field.length) {
    const auto length = static_cast<uint32_t>(store.value(*field.length).value().get_ui());
    return fmt::format("{}:{}", length, value.slice(0, length).to_packet_hex());
  }
  const auto named = field.value_names.find(value.value().get_ui());
  return named != field.value_names.end() ? named->second : value.to_number();
}

}  // namespace

BitVector packet_from_hex(std::string_view hex) {
  std::string digits(hex);
  std::erase(digits, ' ');
  return {static_cast<uint32_t>(4 * digits.size()), mpz_class("0" + digits, 16)};
}

Runner::Runner(const std::string& path, const RunOptions& options)
    : program_(kP4Language.read(sources_, sources_.read(path), options.selector, options.read)),
      parser_(program_->lower(
          options.parser, {terms_, codes_, Side::left, options.undefined, options.claim, true})) {}

Outcome Runner::run(std::string_view hex, const std::map<std::string, uint64_t>& inputs) const {
  return run(packet_from_hex(hex), inputs);
}

Outcome Runner::run(const BitVector& packet, const std::map<std::string, uint64_t>& inputs) const {
  Store start = zero_store(parser_->automaton);
  for (const Input& input : parser_->inputs) {
    const auto given = inputs.find(input.name);
    const uint64_t value = input.kind == Input::Kind::packet_length ? packet.width() / 8
                           : given != inputs.end()                  ? given->second
                                                                    : 0;
    start[input.variable] = {start[input.variable].width(), value};
  }
  Outcome outcome;
  const auto observe = [&](const Step& step, Evaluator& /*terms*/) {
    const StateNotes& notes = parser_->notes[step.state];
    if (!notes.label.empty() && !notes.continues) {
      outcome.trace += (outcome.trace.empty() ? "" : " ") + notes.label;
    }
    for (const Extraction& extraction : notes.extractions) {
      outcome.header_offsets[extraction.name] = step.offset + extraction.offset;
    }
  };
  const Run run = run_automaton(terms_, parser_->automaton, packet, std::move(start),
                                {kNoiseBits, -1}, observe);
  Evaluator store = store_evaluator(terms_, run.store, run.store);
  outcome.end = run.accepted ? "accept" : show(parser_->error.value(), store);
  outcome.offset = run.offset;
  if (parser_->overrun) {
    outcome.offset -= static_cast<uint32_t>(store.value(*parser_->overrun).value().get_ui());
  }
  for (const Field& field : parser_->fields) {
    outcome.fields[field.name] = show(field, store);
  }
  return outcome;
}

}  // namespace leapcert::testing
