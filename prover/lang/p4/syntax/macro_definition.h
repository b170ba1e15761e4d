// What a `#define` says.
#pragma once

#include <span>
#include <unordered_map>

#include "prover/lang/p4/syntax/cpp_token.h"

namespace leapcert::p4 {

struct Macro {
  // `line` is what follows `#define`, and starts with a word. Throws `InputError`.
  static Macro read(std::span<const CppToken> line);

  bool starts_option(const CppToken& token) const { return is_variadic && token.is("__VA_OPT__"); }

  bool is_computed = false;  // by the preprocessor, as `__LINE__` is
  bool takes_arguments = false;
  bool is_variadic = false;  // the last parameter takes all the arguments that are left
  std::unordered_map<std::string_view, size_t> parameters;  // with their numbers
  CppTokens body;  // the operators `#` and `##` are marks on their operands
};

// The index of the `)` that ends the `__VA_OPT__` at `start`, or the size of `body`.
size_t end_of_option(std::span<const CppToken> body, size_t start);

}  // namespace leapcert::p4
