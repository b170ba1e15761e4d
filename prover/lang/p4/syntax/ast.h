// A P4 program as it is written. Nothing here is resolved or typed.
#pragma once

#include <deque>
#include <span>
#include <string_view>
#include <vector>

#include "prover/lang/machine/types.h"
#include "prover/lang/p4/syntax/token.h"

namespace leapcert::p4::ast {

struct Expr;
struct Declaration;

struct Annotation {
  std::string_view name;
  std::span<const Token> body;  // between its brackets
};

struct TypeRef {
  enum class Kind {
    named,    // `name<arguments>`
    builtin,  // `name<size>` or `name<arguments>`, where the name is a keyword or `_`
    array,    // `arguments[0][size]`
  };
  Kind kind = Kind::named;
  Position position;
  std::string_view name;
  bool is_global = false;  // written with a leading dot
  const Expr* size = nullptr;
  std::vector<const TypeRef*> arguments;
  uint32_t depth = 1;         // of the tree below it
  bool follows_name = false;  // the size of an array, as in `bit<8> x[4]`
};

struct Expr {
  enum class Kind {
    number,
    boolean,
    string,
    name,
    member,       // `operands[0].text`
    index,        // `operands[0][operands[1]]`
    slice,        // `operands[0][operands[1] text operands[2]]`, with `:` or `+:`
    unary,        // `text operands[0]`
    binary,       // `operands[0] text operands[1]`
    conditional,  // `operands[0] ? operands[1] : operands[2]`, and so on in a chain
    cast,         // `(types[0]) operands[0]`
    specialized,  // `operands[0]<types>`
    call,         // `operands[0](operands[1], ...)`
    list,         // `{operands}`
    dots,         // `...`
    invalid,      // `{#}`
    dont_care,    // `_`, or `default` as a label
    mask,         // `operands[0] &&& operands[1]`
    range,        // `operands[0] .. operands[1]`
    product,      // `(operands)` as a label
  };
  Kind kind = Kind::name;
  Position position;
  std::string_view text;
  bool is_global = false;  // a name written with a leading dot
  uint32_t depth = 1;      // of the tree below it
  std::vector<const Expr*> operands;
  std::vector<std::string_view> labels;  // of a call's arguments or a list's items, if named
  std::vector<const TypeRef*> types;
};

struct Statement {
  enum class Kind {
    block,        // `children`
    declaration,  // `declaration`
    assignment,   // `operands[0] op= operands[1]`
    call,         // `operands[0]`
    conditional,  // `if (operands[0]) children[0] else children[1]`
    selection,    // `switch (operands[0])`, with `operands[i + 1]: children[i]`; null falls through
    loop,         // `for (children[0]; operands[0]; children[1]) children[2]`
    loop_over,    // `for (declaration in operands[0]) children[0]`
    leave,        // `return operands[0]`
    break_loop,
    continue_loop,
    exit,
  };
  Kind kind = Kind::block;
  Position position;
  std::string_view op;  // "+" for `+=`, and empty for `=`
  std::vector<const Expr*> operands;
  std::vector<const Statement*> children;
  const Declaration* declaration = nullptr;
};

struct SelectCase {
  const Expr* label = nullptr;  // null in a transition without `select`
  std::string_view target;
  Position position;  // of the target
};

struct State {
  std::string_view name;
  Position position;
  std::vector<const Statement*> statements;
  bool has_transition = false;
  Position transition;
  std::vector<const Expr*> keys;
  std::vector<SelectCase> cases;
};

struct Declaration {
  enum class Kind {
    constant,         // `type`, `value`
    variable,         // `type`, and maybe `value`; also a parameter, a field or an enumerator
    instance,         // `value` calls the constructor; `members` implement abstract methods
    value_set,        // of `value` entries of `type`
    alias,            // `typedef` or `type`, for `type`
    header,           // `members`
    header_union,     // `members`
    structure,        // `members`
    enumeration,      // `members`, and `type` if it is serializable
    errors,           // `members`
    extern_object,    // `members`, in which a constructor has no `type`
    extern_function,  // or a method: returns `type`
    function,         // returns `type`; `body`
    parser,           // `members`, `states`
    parser_type,
    package,
    pipeline_part,  // a control, its type, an action, a table or match kinds: no parser runs them
  };
  Kind kind = Kind::variable;
  Position position;
  std::string_view name;
  std::vector<Annotation> annotations;
  Direction direction = Direction::none;
  bool is_new_type = false;  // an alias that is written with `type`
  const TypeRef* type = nullptr;
  const Expr* value = nullptr;
  std::vector<std::string_view> type_parameters;
  std::vector<const Declaration*> parameters;
  std::vector<const Declaration*> constructor_parameters;
  std::vector<const Declaration*> members;
  const Statement* body = nullptr;
  std::vector<State> states;

  const Annotation* annotation(std::string_view wanted) const {
    for (const Annotation& candidate : annotations) {
      if (candidate.name == wanted) {
        return &candidate;
      }
    }
    return nullptr;
  }
};

// Owns the nodes. They point into the tokens that they were read from.
struct Tree {
  std::vector<const Declaration*> top_level;
  std::deque<TypeRef> types;
  std::deque<Expr> expressions;
  std::deque<Statement> statements;
  std::deque<Declaration> declarations;
};

}  // namespace leapcert::p4::ast
