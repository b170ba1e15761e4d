// Reads NKPL's expressions, and builds each policy as it is read.
#pragma once

#include <variant>

#include "prover/lang/netkat/policy/policy.h"
#include "prover/lang/netkat/syntax/lexer.h"

namespace leapcert::netkat {

struct Meaning {
  std::variant<Value, Policy> bound;
  bool is_constant = true;  // false for a loop's counter, and for a name that was bound again
};

// The names point into the sources.
using Environment = std::unordered_map<std::string_view, Meaning>;

inline constexpr uint32_t kMaxNesting = 1000;

// Its methods throw `InputError`, and let through the `Undecided` of `Policies`.
class ExpressionReader {
 public:
  ExpressionReader(const SourceFile& file, Policies& policies, const Environment& names,
                   WorkLimit& work);

  bool at_end_of_file() const { return next == tokens_.size(); }
  const Token& peek(size_t ahead = 0) const;
  Position position() const { return {&file_, peek().offset}; }
  std::string_view text(const Token& token) const;

  bool take_if(TokenKind kind);
  bool take_word(std::string_view word);
  // `wanted` says what was expected, if it is not there.
  std::string_view take(TokenKind kind, const char* wanted);
  [[noreturn]] void fail(const char* wanted) const;

  bool at_number() const;
  Value value();
  std::pair<Value, Value> range();
  FieldId field();
  Policy expression();
  // An expression that must be a test, for the sake of `user`.
  Policy test(const char* user);

  size_t next = 0;  // the index of the next token, which a loop sets back
  // In a loop that never runs, the syntax is checked and no name is looked up.
  bool is_skipping = false;
  // The values that were given by the name of a constant.
  std::map<std::pair<FieldId, Value>, std::string_view> named_values;

  // The value to compare `field` with, or to set it to.
  Value value_for(FieldId field);

 private:
  Policy range_sum();
  Policy alternatives();
  Policy sequence();
  Policy set_operations();
  Policy postfix();
  Policy atom();
  Policy field_atom();
  Policy require_test(Policy policy, Position position, const char* user) const;
  template <typename Wanted>
  Wanted look_up(const char* otherwise);

  const SourceFile& file_;
  Policies& policies_;
  const Environment& names_;
  WorkLimit& work_;
  std::vector<Token> tokens_;
  uint32_t nesting_ = 0;
};

// Whether the word starts an expression, so that it cannot be a name.
bool is_reserved(std::string_view word);

}  // namespace leapcert::netkat
