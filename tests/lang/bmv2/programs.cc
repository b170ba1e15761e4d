#include "tests/lang/bmv2/programs.h"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>

#include "prover/base/error.h"
#include "prover/tasks/explain/trace.h"
#include "prover/tasks/run/single_parser.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

constexpr const char* kJsonDeclarations = R"('__meta__': {'version': [2, 23]},
'header_types': [
  {'id': 0, 'name': 'scalars_0', 'fields': [['tmp', 8, false], ['meta_t.x', 8, false],
    ['meta_t.wide', 32, false], ['meta_t.signed', 8, true], ['meta_t._inner_port3', 8, false],
    ['meta_t.kind', 32, false], ['meta_t.why', 32, false]]},
  {'id': 1, 'name': 'standard_metadata',
   'fields': [['ingress_port', 9], ['drop', 1], ['parser_error', 32], ['_padding', 6]]},
  {'id': 2, 'name': 'byte_t', 'fields': [['v', 8]]},
  {'id': 3, 'name': 'pair_t', 'fields': [['high', 4], ['low', 12]]},
  {'id': 4, 'name': 'var_t', 'fields': [['tag', 8], ['data', '*']], 'max_length': 3}],
'headers': [
  {'name': 'scalars', 'id': 0, 'header_type': 'scalars_0', 'metadata': true},
  {'name': 'standard_metadata', 'id': 1, 'header_type': 'standard_metadata', 'metadata': true},
  {'name': 'a', 'id': 2, 'header_type': 'byte_t', 'metadata': false},
  {'name': 'b', 'id': 3, 'header_type': 'byte_t', 'metadata': false},
  {'name': 'p', 'id': 4, 'header_type': 'pair_t', 'metadata': false},
  {'name': 'v', 'id': 5, 'header_type': 'var_t', 'metadata': false},
  {'name': 'w', 'id': 6, 'header_type': 'var_t', 'metadata': false},
  {'name': 's[1]', 'id': 7, 'header_type': 'byte_t', 'metadata': false},
  {'name': 's[0]', 'id': 8, 'header_type': 'byte_t', 'metadata': false},
  {'name': 't[0]', 'id': 9, 'header_type': 'byte_t', 'metadata': false},
  {'name': 't[1]', 'id': 10, 'header_type': 'byte_t', 'metadata': false},
  {'name': 'u.x', 'id': 11, 'header_type': 'byte_t', 'metadata': false},
  {'name': 'u.y', 'id': 12, 'header_type': 'pair_t', 'metadata': false},
  {'name': 'us[0].x', 'id': 13, 'header_type': 'byte_t', 'metadata': false},
  {'name': 'us[0].y', 'id': 14, 'header_type': 'pair_t', 'metadata': false},
  {'name': 'local_0', 'id': 15, 'header_type': 'byte_t', 'metadata': false}],
'header_stacks': [
  {'name': 's', 'id': 0, 'header_type': 'byte_t', 'header_ids': [8, 7]},
  {'name': 't', 'id': 1, 'header_type': 'byte_t', 'header_ids': [9, 10]}],
'header_union_types': [{'name': 'either_t', 'headers': [['x', 'byte_t'], ['y', 'pair_t']]}],
'header_unions': [
  {'name': 'u', 'id': 0, 'union_type': 'either_t', 'header_ids': [11, 12]},
  {'name': 'us[0]', 'id': 1, 'union_type': 'either_t', 'header_ids': [13, 14]}],
'header_union_stacks': [{'name': 'us', 'union_type': 'either_t', 'header_union_ids': [1]}],
'errors': [['NoError', 1], ['PacketTooShort', 2], ['NoMatch', 3], ['Odd', 7], ['Even', 8]],
'enums': [{'name': 'kind_t', 'entries': [['Large', 1], ['Small', 0]]}],
'parse_vsets': [{'name': 'Parse.ports', 'compressed_bitwidth': 12}],
'deparsers': [{'order': ['a']}],
'field_aliases': [],
)";

constexpr const char* kP4Declarations = R"(#include <v1model.p4>
error { Even, Odd }
enum kind_t { Small, Large }
header byte_t { bit<8> v; }
header pair_t { bit<4> high; bit<12> low; }
header var_t { bit<8> tag; varbit<16> data; }
header_union either_t { byte_t x; pair_t y; }
struct headers_t {
  byte_t a; byte_t b; pair_t p; var_t v; var_t w; byte_t[2] s; byte_t[2] t;
  either_t u; either_t[1] us;
}
struct inner_t { bit<8> port; }
struct meta_t { bit<8> x; bit<32> wide; int<8> signed; inner_t inner; kind_t kind; error why; }
parser Parse(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
)";

constexpr const char* kP4Main = R"(}
control Check(inout headers_t h, inout meta_t m) { apply {} }
control Pipe(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) { apply {} }
control Emit(packet_out pkt, in headers_t h) { apply {} }
V1Switch(Parse(), Check(), Pipe(), Pipe(), Check(), Emit()) main;
)";

std::string operand(const std::string& type, const std::string& value) {
  return fmt::format("{{'type': '{}', 'value': {}}}", type, value);
}

std::string string_or_null(const std::string& text) {
  return text.empty() ? "null" : "'" + text + "'";
}

std::string transition(const std::string& type, const std::string& value, const std::string& next,
                       const std::string& mask) {
  return fmt::format("{{'type': '{}', 'value': {}, 'mask': {}, 'next_state': {}}}", type,
                     string_or_null(value), string_or_null(mask), string_or_null(next));
}

std::string as_parameter(const std::string& operand) {
  return operand.starts_with("{'type': 'expression'") ? wrapped(operand) : operand;
}

std::string with_double_quotes(std::string text) {
  std::ranges::replace(text, '\'', '"');
  return text;
}

}  // namespace

std::string field(const std::string& header, const std::string& name) {
  return operand("field", fmt::format("['{}', '{}']", header, name));
}

std::string meta(const std::string& name) { return field("scalars", "meta_t." + name); }

std::string hexstr(const std::string& digits) { return named("hexstr", digits); }

std::string named(const std::string& type, const std::string& name) {
  return operand(type, string_or_null(name));
}

std::string lookahead(unsigned offset, unsigned width) {
  return operand("lookahead", fmt::format("[{}, {}]", offset, width));
}

std::string unary(const std::string& op, const std::string& operand) {
  return binary("null", op, operand);
}

std::string binary(const std::string& left, const std::string& op, const std::string& right) {
  return operand("expression",
                 fmt::format("{{'op': '{}', 'left': {}, 'right': {}}}", op, left, right));
}

std::string ternary(const std::string& condition, const std::string& then,
                    const std::string& otherwise) {
  return operand("expression", fmt::format("{{'op': '?', 'cond': {}, 'left': {}, 'right': {}}}",
                                           condition, then, otherwise));
}

std::string header(const std::string& name) { return named("header", name); }

std::string stack(const std::string& name) { return named("header_stack", name); }

std::string wrapped(const std::string& inner) { return operand("expression", inner); }

std::string operation(const std::string& op, const std::vector<std::string>& parameters) {
  return fmt::format("{{'op': '{}', 'parameters': [{}]}}", op, fmt::join(parameters, ", "));
}

std::string primitive(const std::string& op, const std::vector<std::string>& parameters) {
  std::vector<std::string> given(parameters.size());
  std::ranges::transform(parameters, given.begin(), as_parameter);
  return operation("primitive", {operation(op, given)});
}

std::string extract(const std::string& header) {
  return operation("extract", {named("regular", header)});
}

std::string extract_next(const std::string& stack) {
  return operation("extract", {named("stack", stack)});
}

std::string extract_variable(const std::string& header, const std::string& bits) {
  return operation("extract_VL", {named("regular", header), wrapped(bits)});
}

std::string set(const std::string& target, const std::string& source) {
  return operation("set", {target, as_parameter(source)});
}

std::string on(const std::string& value, const std::string& next, const std::string& mask) {
  return transition("hexstr", value, next, mask);
}

std::string on_set(const std::string& set, const std::string& next, const std::string& mask) {
  return transition("parse_vset", set, next, mask);
}

std::string otherwise(const std::string& next) { return transition("default", "", next, ""); }

std::string state(const std::string& name, const std::vector<std::string>& operations,
                  const std::vector<std::string>& key,
                  const std::vector<std::string>& transitions) {
  return fmt::format(
      "{{'name': '{}',\n'parser_ops': [\n{}],\n'transition_key': [{}],\n'transitions': [\n{}]}}",
      name, fmt::join(operations, ",\n"), fmt::join(key, ", "), fmt::join(transitions, ",\n"));
}

std::string program(const std::vector<std::string>& states) {
  std::vector<std::string> numbered;
  numbered.reserve(states.size());
  for (const std::string& text : states) {
    numbered.push_back(fmt::format("{{'id': {}, {}", numbered.size(), text.substr(1)));
  }
  return with_double_quotes(fmt::format(
      "{{{}'parsers': [{{'name': 'parser', 'init_state': 'start', 'parse_states': [\n{}]}}]}}\n",
      kJsonDeclarations, fmt::join(numbered, ",\n")));
}

std::string doing(const std::vector<std::string>& operations) {
  return program({state("start", operations)});
}

std::string with_action(const std::string& json, const std::string& call) {
  return replaced(json, "'deparsers'", "'actions': [{'primitives': [" + call + "]}], 'deparsers'");
}

std::string source(const std::string& body) { return kP4Declarations + body + kP4Main; }

std::string p4_doing(const std::string& statements) {
  return source("state start { " + statements + " transition accept; }");
}

std::string replaced(std::string text, std::string from, std::string to) {
  const size_t size = from.size();
  const size_t at = text.find(with_double_quotes(std::move(from)));
  ensure(at != std::string::npos, "the text to replace is there");
  return text.replace(at, size, with_double_quotes(std::move(to)));
}

Outcome run_json(const std::string& json, const std::string& hex) {
  const ScratchDir scratch;
  Request request;
  request.files.left = scratch.write("program.json", json);
  SingleParser single(request);
  single.lower(ClaimKind::errors, true);
  const BitVector packet(static_cast<uint32_t>(4 * hex.size()), mpz_class("0" + hex, 16));
  const TracedRun traced =
      trace_run(single.terms, *single.parser, packet, zero_store(single.parser->automaton));
  Evaluator store = store_evaluator(single.terms, traced.run.store, traced.run.store);
  Outcome outcome;
  outcome.end = traced.run.accepted ? "accept" : show_field(single.parser->error.value(), store);
  outcome.offset = traced.trace.offset;
  for (const TraceStep& step : traced.trace.steps) {
    outcome.trace += (outcome.trace.empty() ? "" : " ") + step.state;
  }
  for (const Field& result : single.parser->fields) {
    outcome.fields[result.name] = show_field(result, store);
  }
  return outcome;
}

Outcome run_operations(const std::vector<std::string>& operations, const std::string& hex) {
  return run_json(doing(operations), hex);
}

ParserResult compare(const std::string& p4, const std::string& json, const Flags& flags) {
  const ScratchDir scratch;
  Flags arguments = {scratch.write("source.p4", p4), scratch.write("compiled.json", json)};
  arguments.insert(arguments.end(), flags.begin(), flags.end());
  ParserResult result = prove_checked(arguments).parsers.at(0);
  if (flags.empty()) {
    CHECK(prove_checked(Flags{arguments[1], arguments[0]}).verdict() == result.verdict);
  }
  return result;
}

bool proves(const std::string& p4, const std::string& json, const Flags& flags) {
  const Verdict verdict = compare(p4, json, flags).verdict;
  REQUIRE(verdict != Verdict::unknown);
  return verdict == Verdict::proved;
}

}  // namespace leapcert::testing
