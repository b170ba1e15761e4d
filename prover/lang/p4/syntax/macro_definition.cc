#include "prover/lang/p4/syntax/macro_definition.h"

#include <algorithm>

#include "prover/base/error.h"

namespace leapcert::p4 {
namespace {

// Returns the index at which the body starts.
size_t read_macro_parameters(std::span<const CppToken> line, Macro& macro) {
  size_t next = 1;
  const auto accept = [&](std::string_view spelling) {
    const bool found = next < line.size() && line[next].is(spelling);
    next += found ? 1 : 0;
    return found;
  };
  macro.takes_arguments = line.size() > 1 && !line[1].follows_space && accept("(");
  while (macro.takes_arguments && !accept(")")) {
    const bool separated = macro.parameters.empty() || (!macro.is_variadic && accept(","));
    const bool named = next < line.size() && line[next].kind == CppToken::Kind::word;
    const std::string_view name = named ? line[next++].text : "__VA_ARGS__";
    const bool is_new = macro.parameters.emplace(name, macro.parameters.size()).second;
    macro.is_variadic = accept("...");
    if (!separated || !is_new || !(named || macro.is_variadic)) {
      throw InputError(line[0].position, "the parameters of macro '{}' are malformed",
                       line[0].text);
    }
  }
  return next;
}

void check_macro_options(const Macro& macro) {
  const CppTokens& body = macro.body;
  const auto starts_option = [&](const CppToken& token) { return macro.starts_option(token); };
  for (size_t index = 0; index < body.size(); ++index) {
    if (!starts_option(body[index])) {
      continue;
    }
    const size_t end = end_of_option(body, index);
    if (end == body.size() || !body[index + 1].is("(") || body[index].is_pasted ||
        body[index + 1].is_pasted || body[end - 1].is_pasted ||
        std::any_of(&body[index + 1], &body[end], starts_option)) {
      throw InputError(body[index].position, "this '__VA_OPT__' is malformed");
    }
    index = end;
  }
}

}  // namespace

Macro Macro::read(std::span<const CppToken> line) {
  Macro macro;
  const size_t first = read_macro_parameters(line, macro);
  if (first < line.size() && (line[first].is("##") || line.back().is("##"))) {
    throw InputError(line[0].position, "the body of macro '{}' starts or ends with '##'",
                     line[0].text);
  }
  for (size_t index = first; index < line.size(); ++index) {
    const CppToken& token = line[index];
    if (token.is("##")) {
      macro.body.back().is_pasted = true;
    } else if (index > first && line[index - 1].is("#") &&
               (macro.parameters.contains(token.text) || macro.starts_option(token))) {
      // Before anything else, `#` is a plain token in assembly code.
      macro.body.back() = token;
      macro.body.back().is_quoting = true;
      macro.body.back().follows_space = line[index - 1].follows_space;
    } else {
      macro.body.push_back(token);
    }
  }
  if (!macro.body.empty()) {
    macro.body[0].follows_space = false;
  }
  check_macro_options(macro);
  return macro;
}

size_t end_of_option(std::span<const CppToken> body, size_t start) {
  size_t open = 0;
  for (size_t index = start + 1; index < body.size(); ++index) {
    open += body[index].is("(") ? 1 : 0;
    if (body[index].is(")") && open-- <= 1) {
      return index;
    }
  }
  return body.size();
}

}  // namespace leapcert::p4
