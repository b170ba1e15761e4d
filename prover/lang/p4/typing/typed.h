// One parser and all that it reaches, resolved and typed.
//
// Every call has its own copy of the routine that it calls, with the types, constants and externs
// of that call put in. Constants are folded, and every conversion is explicit.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "prover/core/automaton.h"
#include "prover/lang/machine/operators.h"
#include "prover/lang/machine/types.h"

namespace leapcert::p4::typed {

struct Expr;
struct Routine;

struct Variable {
  std::string name;
  const Type* type = nullptr;
};

// An instance of an extern, such as the packet.
struct Object {
  std::string name;  // for the control plane, below the parser
  const Type* type = nullptr;
  Position position;
  std::string identity;            // its name, type and constructor arguments: see identity.h
  std::vector<const Expr*> calls;  // all those to its methods
  bool is_packet = false;
  bool is_parameter = false;        // of the whole parser
  bool outlives_parser = false;     // no parser declares it, so it comes with a state and keeps one
  bool is_given_away = false;       // to another extern, which may do anything to it
  bool has_arguments = false;       // for its constructor
  bool has_namesake = false;        // another object has the same name
  bool has_loose_identity = false;  // see `Identity::is_loose`
};

struct ValueSet {
  struct Part {
    const Type* type = nullptr;
    std::string match_kind;
    std::string member;  // its path in a struct, or empty
  };
  std::string name;  // for the control plane, below the parser
  uint32_t size = 0;
  std::vector<Part> parts;  // of each entry
  std::string shape;        // the types and match kinds of the parts: see identity.h
};

struct Argument {
  Direction direction = Direction::in;
  const Type* type = nullptr;
  const Expr* value = nullptr;          // null for `_`, and for an object
  const Object* object = nullptr;       // only in a call to an extern
  const Variable* parameter = nullptr;  // only in a call to a routine
  std::string_view name = {};           // of the parameter
  uint32_t place = 0;                   // of the parameter, among all that are declared
  uint32_t turn = 0;  // arguments are evaluated, and copied out, in the order that they are written
};

struct Expr {
  enum class Kind {
    number,         // `value`: of an `int` itself, of anything else its bits
    symbol,         // the error or enum member `text`
    string,         // `text`
    aggregate,      // `operands`, one per member or element
    default_value,  // `...`, or `{#}`
    untyped,        // a list, `...` or `{#}`, by `text`, that is yet to be converted
    variable,       // with an operand, it evaluates that and names its place from then on
    member,         // number `index` of `operands[0]`, which may be an array
    index,          // `operands[0][operands[1]]`
    next,           // these three are of the stack `operands[0]`
    last,
    last_index,
    slice,       // of `operands[0]`, from bit `index` up
    complement,  // `~` or `!`
    binary,      // `op`, spelt `text`
    conditional,
    cast,  // of `operands[0]`, which keeps its bits or changes its width
    is_valid,
    set_valid,
    set_invalid,
    shift_stack,  // `push_front` by `value`, or `pop_front` by `-value`
    call,         // to `routine`
    extern_call,  // to `text`, which is a method if there is an `object`
  };

  const Expr& operand(size_t which) const { return *operands[which]; }
  // The number that `value` stands for: negative, if the type is signed and so are the bits.
  mpz_class number() const;

  Kind kind = Kind::number;
  Position position;
  const Type* type = nullptr;
  bool is_constant = false;
  bool is_place = false;     // it names storage
  bool is_writable = false;  // and may be assigned
  bool has_effects = false;  // it may write, or read the packet
  std::vector<const Expr*> operands;
  mpz_class value;
  std::string_view text;
  uint32_t index = 0;
  Operator op = Operator::add;
  std::vector<std::string_view> labels;  // of an untyped list
  const Variable* variable = nullptr;
  const Routine* routine = nullptr;
  const Object* object = nullptr;
  std::vector<Argument> arguments;  // in the order of their parameters
  std::string_view identity;        // of an extern call: see identity.h
  bool has_loose_identity = false;  // see `Identity::is_loose`
  // The extern call gives every parameter, and is not to a later overload with as many. Any other
  // call only has the name of what an architecture declares.
  bool may_have_model = false;
};

// The arguments of a call, in the order that they are written.
std::vector<const Argument*> in_turn(const Expr& call);

// Roughly as the user wrote it, and cut short if it is long.
std::string describe(const Expr& expr);

struct Statement {
  enum class Kind {
    block,        // `children`
    declaration,  // of `variable`, with `value` if it has one
    instance,     // of `object`
    assignment,   // `target = value`
    call,         // `value`
    conditional,  // `if (value) children[0] else children[1]`
    loop,         // `for (; value; children[1]) children[0]`
    leave,        // `return value`
    break_loop,
    continue_loop,
  };
  Kind kind = Kind::block;
  Position position;
  const Variable* variable = nullptr;
  const Object* object = nullptr;
  const Expr* target = nullptr;
  const Expr* value = nullptr;
  std::vector<Statement> children;
};

// A test of one key, or for a value set of as many as its entries have parts.
struct Pattern {
  enum class Kind { value, mask, range, value_set };
  Kind kind = Kind::value;
  size_t key = 0;
  const Expr* first = nullptr;
  const Expr* second = nullptr;
  const ValueSet* set = nullptr;
};

struct Case {
  std::vector<Pattern> patterns;  // all must match
  Target target = kReject;        // an index into the routine's states, or one of the two ends
  Position position;
};

struct State {
  std::string name;
  Position position;
  Statement body;
  std::vector<const Expr*> keys;  // scalars
  std::vector<Case> cases;        // with no match, it fails with NoMatch
};

// A function or a parser.
struct Routine {
  Position position;
  Statement body;             // of a parser: its local declarations
  std::vector<State> states;  // of a parser: `start` first, and only those that it can reach
  const Variable* result = nullptr;
};

// What the target adds to the language.
struct Architecture {
  std::string_view name;  // empty if it is none that we know
  bool reads_whole_bytes = false;
  bool has_log_msg = false;
  bool has_internet_checksum = false;
  bool failures_reach_pipeline = false;
  std::optional<uint32_t> port_metadata_size;  // only on Tofino
};

// A whole parser. It owns its nodes, which point into the syntax tree.
struct Parser {
  std::vector<Argument> parameters;  // but for the packet and other externs
  const Routine* routine = nullptr;
  Architecture architecture;
  const Type* error_type = nullptr;
  std::vector<std::string> warnings;

  TypeTable types;
  std::deque<Expr> expressions;
  std::deque<Variable> variables;
  std::deque<Object> objects;
  std::deque<ValueSet> value_sets;
  std::deque<Routine> routines;
  std::deque<std::string> identities;
};

}  // namespace leapcert::p4::typed
