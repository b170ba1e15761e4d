// The macros of a program and their expansion, as GNU cpp does it for assembly code.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <unordered_map>
#include <unordered_set>

#include "prover/lang/p4/syntax/cpp_output.h"
#include "prover/lang/p4/syntax/cpp_token.h"
#include "prover/lang/p4/syntax/macro_definition.h"

namespace leapcert::p4 {

// The files whose macros are expanded.
class MacroSource {
 public:
  enum class Wanted : uint8_t {
    text,
    bracket,   // after the name of a macro: a directive or the end of a file is the end
    argument,  // the end of a file is the end
  };

  virtual ~MacroSource() = default;

  // Gives tokens, and then the end for ever. It may define and expand macros as it goes.
  virtual CppToken next(Wanted wanted) = 0;
  // The text for a macro such as `__LINE__`, which tells where it is.
  virtual std::string describe_place(const CppToken& macro) = 0;
  // For `__has_include` and `__has_include_next`.
  virtual bool has_include(const CppToken& macro, std::span<const CppToken> operand) = 0;
};

// Its methods throw `InputError`. The tokens that they give may point into this object.
class Macros {
 public:
  // With those that cpp defines.
  Macros();

  // `line` is what follows `#define`, and starts with a word.
  void define(std::span<const CppToken> line);
  void undefine(std::string_view name) { macros_.erase(name); }
  bool is_defined(std::string_view name) const { return macros_.contains(name); }
  // For `#pragma push_macro` and `#pragma pop_macro`.
  void save(std::string_view name);
  void restore(std::string_view name);

  void expand_program(MacroSource& source, CppOutput& output);
  // For use while the program is expanded. With `is_condition`, `defined NAME` becomes 0 or 1.
  CppTokens expand_directive(std::span<const CppToken> line, bool is_condition);
  // For P4 from outside the program, such as a filter. The result has no token for the end.
  std::vector<Token> expand(std::span<const Token> tokens);

  // Counts tokens of the text towards the limit that they share with those that macros make.
  void count_written(std::span<const CppToken> tokens);

  Spellings& spellings() { return spellings_; }

 private:
  struct Arguments {
    std::vector<CppTokens> written;
    bool lacks_rest = false;  // nothing was given for `...`, not even an empty argument
  };
  using Definition = std::shared_ptr<const Macro>;  // a directive among arguments may undefine it
  using Expanding = std::unordered_multiset<std::string_view>;
  using Sink = std::function<void(const CppToken&)>;
  class Input;
  class Substitution;

  void rescan(Input& input, const Sink& sink, bool is_condition);
  CppTokens expand_list(std::span<const CppToken> tokens, bool is_condition = false);
  bool replace(Input& input, const Macro& macro, const CppToken& use);
  bool take_bracket(Input& input);
  Arguments read_arguments(Input& input, size_t wanted, bool is_variadic, const CppToken& use);
  CppToken without_line_end(CppToken token);
  CppToken test_defined(Input& input, const CppToken& keyword) const;
  std::string compute(Input& input, CppToken use);
  CppTokens substitute(const Macro& macro, const Arguments& arguments, const CppToken& use);
  CppToken make_token(std::string text, const CppToken& use);
  void spend(size_t tokens, const CppToken& use);
  static size_t weight_of(std::span<const CppToken> tokens);

  Spellings spellings_;
  std::unordered_map<std::string_view, Definition> macros_;
  std::unordered_map<std::string_view, std::vector<Definition>> saved_;  // null if undefined
  Expanding expanding_;            // the macros whose bodies are being read
  MacroSource* source_ = nullptr;  // while the program is expanded
  // The `line_offset` of the use that is being expanded, unless its macro takes arguments.
  std::optional<uint32_t> outermost_object_;
  bool in_directive_ = false;
  uint32_t depth_ = 0;
  size_t counter_ = 0;
  size_t tokens_counted_ = 0;
};

// `tokens` have been expanded, and a name that is left counts as 0. Throws `InputError`.
bool if_condition_holds(std::span<const CppToken> tokens, Position directive);

}  // namespace leapcert::p4
