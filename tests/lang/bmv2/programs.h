// Writes small BMv2 programs, and runs them. In all JSON here, ' stands for ".
#pragma once

#include <map>
#include <string>
#include <vector>

#include "tests/tools/support/proving.h"

namespace leapcert::testing {

// Operands.
std::string field(const std::string& header, const std::string& name);
std::string meta(const std::string& name);
std::string hexstr(const std::string& digits);
std::string named(const std::string& type, const std::string& name);
std::string lookahead(unsigned offset, unsigned width);
std::string unary(const std::string& op, const std::string& operand);
std::string binary(const std::string& left, const std::string& op, const std::string& right);
std::string ternary(const std::string& condition, const std::string& then,
                    const std::string& otherwise);
std::string header(const std::string& name);
std::string stack(const std::string& name);
// An operand as the parameter of an operation, where the switch wants an expression.
std::string wrapped(const std::string& operand);

// Operations. `set` and `primitive` wrap the expressions that they are given.
std::string operation(const std::string& op, const std::vector<std::string>& parameters);
std::string primitive(const std::string& op, const std::vector<std::string>& parameters);
std::string extract(const std::string& header);
std::string extract_next(const std::string& stack);
std::string extract_variable(const std::string& header, const std::string& bits);
std::string set(const std::string& target, const std::string& source);

// Transitions. An empty `next` accepts, and an empty `mask` is none.
std::string on(const std::string& value, const std::string& next, const std::string& mask = "");
std::string on_set(const std::string& set, const std::string& next, const std::string& mask = "");
std::string otherwise(const std::string& next);

std::string state(const std::string& name, const std::vector<std::string>& operations,
                  const std::vector<std::string>& key = {},
                  const std::vector<std::string>& transitions = {otherwise("")});

// A whole file with these states, for the declarations of `source`.
std::string program(const std::vector<std::string>& states);
// A file of one state.
std::string doing(const std::vector<std::string>& operations);
// `json` with an action that runs after the parser.
std::string with_action(const std::string& json, const std::string& call);
// A v1model program whose parser has this body, over `pkt`, `h`, `m` and `sm`.
std::string source(const std::string& body);
std::string p4_doing(const std::string& statements);

// `text` with its first `from`, which must be there, replaced.
std::string replaced(std::string text, std::string from, std::string to);

inline constexpr const char* kAbort = "an abort of the switch";

struct Outcome {
  std::string end;  // "accept", or the name of the error
  unsigned offset = 0;
  std::string trace;                          // the states, with spaces between
  std::map<std::string, std::string> fields;  // as `leapcert run` shows them, or "absent"
};

// Throws `InputError`.
Outcome run_json(const std::string& json, const std::string& hex);
// A program of one state.
Outcome run_operations(const std::vector<std::string>& operations, const std::string& hex);

using Flags = std::vector<std::string>;

// Also checks that the verdict is the same with the JSON on the left, if no flag takes sides.
ParserResult compare(const std::string& p4, const std::string& json, const Flags& flags = {});
bool proves(const std::string& p4, const std::string& json, const Flags& flags = {});

}  // namespace leapcert::testing
