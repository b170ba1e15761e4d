// The syntax tree of `.p4a`, and its parser. docs/p4a.md describes the language.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "prover/core/bit_vector.h"
#include "prover/lang/p4a/lexer.h"

namespace leapcert::p4a {

// A step of an expression in postfix order: it takes its operands from the steps before.
struct Operation {
  enum class Kind { constant, name, slice, unary, binary, choice };
  Kind kind = Kind::constant;
  Token token;  // the name or the operator
  BitVector value;
  uint32_t first = 0;  // of a slice
  uint32_t last = 0;
};

struct Expression {
  std::vector<Operation> operations;
  Position position;
  std::string text;  // as written, on one line
};

struct Statement {
  enum class Kind {
    extract,
    lookahead,
    assign,
    assign_next,  // x' := e, which takes effect when the state ends
    need,
    consume,
    noise,
    accepts_at_end,
  };
  Kind kind = Kind::extract;
  Token name;  // the variable, or else the keyword
  std::optional<uint32_t> bits;
  Expression value;
};

// A case of `select` has patterns, one of `cases` has a guard, and `goto` has neither.
struct Branch {
  struct Pattern {
    Position position;
    std::optional<BitVector> value;  // none for `_`
  };
  std::vector<Pattern> patterns;
  std::optional<Expression> guard;
  Token target;
};

struct StateSyntax {
  Token name;
  std::vector<Statement> statements;
  std::vector<Expression> keys;
  std::vector<Branch> branches;
};

struct Declaration {
  Token name;
  uint32_t width = 0;
};

struct FileSyntax {
  std::vector<Declaration> declarations;
  std::vector<StateSyntax> states;  // at least one
};

// Both throw `InputError`. The results point into `file`.
FileSyntax parse_file(const SourceFile& file);
Expression parse_expression(const SourceFile& file);

}  // namespace leapcert::p4a
