#include "tests/lang/p4/running.h"

#include <fmt/core.h>

#include "prover/base/error.h"
#include "prover/lang/registry.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

constexpr uint32_t kNoiseBits = 4096;

BitVector bits_of(const Field& field, Evaluator& store) {
  BitVector value = store.value(field.value);
  if (!field.length) {
    return value;
  }
  return value.slice(0, static_cast<uint32_t>(store.value(*field.length).value().get_ui()));
}

std::vector<std::pair<std::string, std::string>> valid_headers(const std::vector<Field>& fields,
                                                               Evaluator& store) {
  std::vector<std::pair<std::string, std::string>> headers;
  BitVector bits;
  for (const Field& field : fields) {
    if (field.name == field.header && store.holds(field.value)) {
      headers.emplace_back(field.name, "");
      bits = {};
    } else if (!headers.empty() && field.header == headers.back().first) {
      bits = bits.followed_by(bits_of(field, store));
      headers.back().second = bits.to_packet_hex();
    }
  }
  return headers;
}

std::string show(const Field& field, Evaluator& store) {
  if (!store.holds(field.present) || !store.holds(field.defined)) {
    return store.holds(field.present) ? "undefined" : "absent";
  }
  const BitVector value = bits_of(field, store);
  if (field.length) {
    return fmt::format("{}:{}", value.width(), value.to_packet_hex());
  }
  const auto named = field.value_names.find(value.value().get_ui());
  return named != field.value_names.end() ? named->second : value.to_number();
}

}  // namespace

std::string program(std::string_view body, std::string_view declarations) {
  const bool has_outputs = declarations.find("struct H ") != std::string_view::npos;
  return fmt::format(
      "#include <core.p4>\n"
      "header B {{ bit<8> v; }} header W {{ bit<16> v; }} {}\n"
      "{}\n"
      "parser P(packet_in p, out H h) {{\n{}\n}}\n",
      has_outputs ? "" : "struct H { B a; B b; W w; B[3] s; bit<8> x; }", declarations, body);
}

std::string straight(std::string_view statements, std::string_view declarations) {
  return program(fmt::format("state start {{\n{}\ntransition accept; }}", statements),
                 declarations);
}

Outcome run_text(const std::string& text, std::string_view hex, const RunOptions& options) {
  const ScratchDir scratch;
  RunOptions picking = options;
  if (picking.selector.empty() && text.find("parser P(") != std::string::npos) {
    picking.selector = "P";
  }
  return Runner(scratch.write("test.p4", text), picking).run(hex);
}

std::string refusal_of(const std::string& text, const RunOptions& options) {
  try {
    run_text(text, "", options);
  } catch (const InputError& error) {
    return fmt::format("{}:{}: {}", error.line, error.column, error.message);
  }
  return "no error";
}

BitVector packet_from_hex(std::string_view hex) {
  std::string digits(hex);
  std::erase(digits, ' ');
  return {static_cast<uint32_t>(4 * digits.size()), mpz_class("0" + digits, 16)};
}

Runner::Runner(const std::string& path, const RunOptions& options)
    : program_(language_of({}, "p4").read(sources_, sources_.read(path), options.selector,
                                          options.read)),
      parser_(program_->lower(
          options.parser, {terms_, codes_, Side::left, options.undefined, options.claim, true})) {}

Outcome Runner::run(std::string_view hex, const Inputs& inputs) const {
  return run(packet_from_hex(hex), inputs);
}

Outcome Runner::run(const BitVector& packet, const Inputs& inputs) const {
  Store start = zero_store(parser_->automaton);
  for (const Input& input : parser_->inputs) {
    const auto given = inputs.find(input.name);
    const mpz_class unnamed = input.kind == Input::Kind::packet_length ? packet.width() / 8 : 0;
    const mpz_class value = given != inputs.end() ? given->second : unnamed;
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
  for (const auto* fields : {&parser_->fields, &parser_->calls}) {
    for (const Field& field : *fields) {
      outcome.fields[field.name] = show(field, store);
    }
  }
  outcome.headers = valid_headers(parser_->fields, store);
  return outcome;
}

}  // namespace leapcert::testing
