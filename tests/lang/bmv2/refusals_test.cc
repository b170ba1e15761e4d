// Bad and unsupported input is refused, with its cause and its place.
#include <doctest/doctest.h>

#include "tests/lang/bmv2/programs.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

struct Refusal {
  std::string json;
  const char* reason;
};

std::string error_of(const std::string& json) {
  return input_error_of([&] { run_json(json, ""); });
}

void check_refusals(const std::vector<Refusal>& refusals) {
  for (const Refusal& refusal : refusals) {
    const std::string error = error_of(refusal.json);
    CAPTURE(error);
    CAPTURE(std::string(refusal.reason));
    CHECK(contains(error, refusal.reason));
  }
}

std::string only(const std::string& operation) { return doing({operation}); }

std::string computing(const std::string& expression) { return only(set(meta("x"), expression)); }

std::string branching(const std::string& key, const std::string& transition) {
  return program({state("start", {}, {key}, {transition})});
}

}  // namespace

TEST_CASE("a refusal gives the line, the column and the JSON path") {
  const std::string error = error_of(R"({"header_types": [], "headers": [], "parsers": [
  {"name": "p", "init_state": "s", "parse_states": [{"id": 0, "name": "s", "parser_ops": [
    {"parameters": [12], "op": "rewind"}]}]}]})");
  CHECK(contains(error,
                 "program.json:3:32: error: unknown or unsupported parser operation 'rewind' "
                 "(at parsers[0].parse_states[0].parser_ops[0].op)"));
}

TEST_CASE("a file that is cut off anywhere is refused as such") {
  const std::string whole = only(extract("a"));
  REQUIRE(error_of(whole) == "no error");
  for (size_t size = 0; size + 1 < whole.size(); size += 13) {
    CAPTURE(size);
    CHECK(contains(error_of(whole.substr(0, size)), "the file ends before the JSON does"));
  }
}

TEST_CASE("what is no BMv2 program is refused") {
  const std::string good = only(extract("a"));
  check_refusals({
      {R"({"pkgInfo": {"arch": "v1model"}, "tables": []})",
       "not a BMv2 program: it has no 'parsers'"},
      {"[1, 2]", "not a BMv2 program"},
      {"{\n\"a\": nope}", "program.json:2:7: error: this is not JSON: invalid literal"},
      {good + "{}", "this is not JSON"},
      {"[1e999]", "this is not JSON: number overflow"},
      {std::string(100000, '['), "nested more than 1000 deep"},
      {R"({"header_types": [], "headers": [], "parsers": []})", "there is no parser"},
      {replaced(good, "[2, 23]", "[3, 0]"), "format version 3 is not supported"},
      {replaced(good, "'init_state': 'start',", ""), "'init_state' is missing (at parsers[0])"},
      {replaced(good, "'op':", "'op': 'set', 'op':"), "'op' is given twice"},
  });
}

TEST_CASE("declarations that do not fit together are refused") {
  const auto with = [](const std::string& from, const std::string& to) {
    return replaced(only(extract("a")), from, to);
  };
  check_refusals({
      {with("['v', 8]", "['v', -8]"), "expected a whole number from 0 to 1048576, found -8"},
      {with("['v', 8]", "['v', 8.5]"), "found 8.5"},
      {with("['v', 8]", "['v']"), "expected a field's name and width"},
      {with("['v', 8]", "['v', 4], ['v', 4]"), "two fields called 'v'"},
      {with("['v', 8]", "['v', 8, false, true]"), "saturating fields are not supported"},
      {with("['v', 8]", "['v', 7]"),
       "'a' has 7 bits, and the switch loads only headers of whole bytes"},
      {with("['tag', 8]", "['tag', '*']"), "more than one field of variable length"},
      {with("'max_length': 3", "'max_length': 1"), "leaves no room for 'data'"},
      {with("'name': 'pair_t'", "'name': 'byte_t'"), "two header types called 'byte_t'"},
      {with("'header_type': 'byte_t'", "'header_type': 'q'"), "there is no header type 'q'"},
      {with("'union_type': 'either_t'", "'union_type': 'q'"), "there is no union type 'q'"},
      {with("[8, 7]", "[7, 8]"), "'s[1]' lies where 's[0]' should"},
      {with("'name': 'b'", "'name': 'a'"), "another header called 'a'"},
      {with("'id': 3", "'id': 2"), "the id 2 is given twice"},
      {with("[8, 7]", "[8, 70]"), "has the id 70"},
      {with("[8, 7]", "[8, 4]"), "'p' is not of the type that 's' holds"},
      {with("[8, 7]", "[8, 8]"), "already part of a stack or union"},
      {with("['Even', 8]", "['Even', 7]"), "the number 7 is given twice"},
      {replaced(computing(field("a", "v")), "'field_aliases': []",
                "'field_aliases': [['a.v', ['b', 'v']]]"),
       "'a.v' is both a field and an alias"},
  });
}

TEST_CASE("what the switch does not load is refused") {
  const std::string good = only(extract("a"));
  const std::string x = meta("x");
  const std::string sum = binary(x, "+", x);
  const std::string last = "{'type': 'stack_field', 'value': ['s', 'v']}";
  const std::string masked =
      program({state("start", {}, {field("p", "high"), field("p", "high"), field("p", "high")},
                     {on_set("Parse.ports", "", "0x0f0f0f")})});
  check_refusals({
      {only(operation("extract_VL", {named("regular", "v"), x})), "of type 'field' here"},
      {only(set(x, last)), "of type 'stack_field' here"},
      {only(set(last, x)), "of type 'stack_field' here"},
      {only(operation("advance", {last})), "of type 'stack_field' here"},
      {only(set(x, "{'type': 'bool', 'value': true}")), "of type 'bool' here"},
      {only(primitive("assign", {x, lookahead(0, 8)})), "of type 'lookahead' here"},
      {only(primitive("log_msg", {x, x})), "of type 'field' here"},
      {only(operation("set", {x, sum})), "an expression is wrapped twice"},
      {only(operation("advance", {sum})), "an expression is wrapped twice"},
      {computing(unary("~", wrapped(sum))), "'op' is missing"},
      {only(operation("verify", {wrapped(unary("d2b", x)), hexstr("0x7")})), "'op' is missing"},
      {computing(unary("~", "{'type': 'union_stack_field', 'value': ['us', 'x', 'v']}")),
       "type 'union_stack_field' is not supported here"},
      {replaced(good, "'id': 15", "'id': 16"), "unless their ids run from 0 to 15"},
      {replaced(good, "'id': 2, 'name': 'byte_t'", "'name': 'byte_t'"), "reads a missing one as 0"},
      {replaced(program({state("start", {}), state("b", {})}), "'id': 1, 'name': 'b'",
                "'id': 0, 'name': 'b'"),
       "the id 0 is given twice"},
      {replaced(good, "'parsers': [", "'parsers': [{'name': 'parser', 'id': 1},"),
       "two parsers called"},
      {replaced(good, "['drop', 1]", "['drop', 2]"), "only headers of whole bytes"},
      {replaced(good, "['drop', 1]", "['drop', 1, true]"), "a signed field of fewer than 2 bits"},
      {masked, "cannot mask a value set"},
  });
}

TEST_CASE("operations that are unknown or ill-formed are refused") {
  const std::string yes = "{'type': 'bool', 'value': true}";
  check_refusals({
      {only(primitive("register_read", {})), "unsupported primitive 'register_read'"},
      {only(operation("set", {meta("x")})), "expected an array of 2, found one of 1"},
      {only(extract("q")), "there is no header 'q'"},
      {only(extract_next("a")), "there is no header stack 'a'"},
      {only(operation("extract", {named("queue", "a")})), "something of type 'queue'"},
      {only(extract("v")), "so it needs 'extract_VL'"},
      {only(operation("extract_VL", {named("regular", "a"), wrapped(hexstr("0x0"))})),
       "so it needs 'extract'"},
      {only(set(field("u.x", "$valid$"), hexstr("0x1"))), "and not in a union"},
      {only(set(field("v", "data"), meta("x"))), "not of one type of variable length"},
      {only(primitive("assign", {field("v", "data"), field("w", "data")})), "does not copy here"},
      {only(set(field("v", "data"), wrapped(field("w", "data")))), "does not copy here"},
      {only(primitive("assign_VL", {meta("x"), meta("x")})), "not of one type of variable length"},
      {only(primitive("assign_union_stack", {stack("s"), stack("t")})), "expected a union stack"},
      {only(primitive("assign", {header("a"), meta("x")})), "expected a field"},
      {only(operation("verify", {yes, "99"})), "no error number 99"},
      {only(operation("verify", {meta("x"), hexstr("0x7")})), "expected a condition"},
      {only(primitive("assign_header", {named("header", "a"), named("header", "p")})),
       "'p' is not of the type of 'a'"},
      {only(primitive("pop", {stack("s"), hexstr("-0x1")})), "a constant from 0 to"},
  });
}

TEST_CASE("expressions that are unknown or have no bound are refused") {
  const std::string x = meta("x");
  check_refusals({
      {computing(field("a", "q")), "'a' has no member 'q'"},
      {computing(hexstr("0xfg")), "hex digits, found '0xfg'"},
      {computing(unary("~", named("register", "r"))),
       "an operand of type 'register' is not supported"},
      {computing(lookahead(0, 0)), "at least one bit"},
      {computing(binary(lookahead(0, 8), "+", x)), "type 'lookahead' is not supported here"},
      {computing(binary(x, "**", x)), "unknown operator '**'"},
      {computing(binary(x, "~", x)), "takes no left operand"},
      {computing(binary(x, "<", x)), "expected a number"},
      {computing(binary(x, "/", hexstr("0x3"))), "by a power of two"},
      {computing(binary(x, "<<", meta("signed"))), "may be negative"},
      {computing(binary(binary(x, "<<", meta("wide")), ">>", x)), "more than 65536 bits"},
      {computing(binary(named("header", "a"), "access_field", "2")), "no member number 2"},
      {computing(binary(named("header_union", "u"), "access_union_header", "0")),
       "with no defined result"},
      {computing(binary(stack("s"), "dereference_union_stack", x)), "expected a union stack"},
      {computing(field("v", "data")), "can only be copied"},
  });
}

TEST_CASE("states and transitions that are unknown or ill-formed are refused") {
  const std::string x = meta("x");
  check_refusals({
      {branching(x, on("0x01", "gone")),
       "there is no state 'gone' (at parsers[0].parse_states[0].transitions[0].next_state)"},
      {program({state("begin", {})}), "there is no state 'start'"},
      {program({state("start", {}), state("start", {})}), "two states called 'start'"},
      {program({state(std::string(2000, 's'), {})}), "a name must have 1 to 1024 characters"},
      {branching(x, on("0x0001", "")), "the key has 1 byte"},
      {branching(x, on("-0x01", "")), "the key has 1 byte"},
      {branching(x, on("0x01", "", "0x00ff")), "the key has 1 byte"},
      {branching("", on("0x01", "")), "can have only a default transition"},
      {branching(hexstr("0x1"), otherwise("")), "a key cannot be of type 'hexstr'"},
      {branching(field("v", "data"), otherwise("")), "cannot be a key"},
      {branching(x, "{'type': 'range', 'next_state': null}"), "unknown type of transition 'range'"},
      {branching(x, on_set("q", "")), "there is no value set 'q'"},
      {branching(x, on_set("Parse.ports", "")), "holds 12 bits, but the key has 8"},
  });
}

}  // namespace leapcert::testing
