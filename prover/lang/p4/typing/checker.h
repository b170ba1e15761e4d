// Resolves and types one parser, and all that it reaches. What it does not reach is not looked at.
#pragma once

#include <map>
#include <variant>

#include "prover/lang/p4/syntax/nesting.h"
#include "prover/lang/p4/typing/expressions.h"
#include "prover/lang/p4/typing/outline.h"

namespace leapcert::p4 {

// Points into the outline and its tree. Its methods throw `InputError`.
class Checker {
 public:
  Checker(const Outline& outline, const Entry& entry);
  Checker(const Checker&) = delete;
  Checker& operator=(const Checker&) = delete;

  typed::Parser& parser() { return parser_; }

  // A Boolean expression without effects, over the parser's parameters and the program's constants.
  // With `right`, the parameters are `left.NAME` and `right.NAME`.
  const typed::Expr& condition(const ast::Expr& source, Checker* right);

 private:
  using Expr = typed::Expr;
  using Declarations = std::vector<const ast::Declaration*>;
  struct Instance;

  // What a name stands for. A declaration is of what is yet to be specialised, such as a function.
  // A checker is one side of a condition.
  using Entity = std::variant<const Expr*, const Type*, const ast::Declaration*, typed::Object*,
                              const typed::ValueSet*, Instance*, Checker*>;
  using Scope = std::map<std::string_view, Entity>;

  struct Instance {
    const ast::Declaration* parser = nullptr;
    std::string path;  // the prefix of its locals' names: empty, or up to a dot
    Scope bound;       // its type arguments and constructor arguments
    std::map<const ast::Declaration*, Entity> locals;  // externs, value sets and instances
    std::map<const ast::Expr*, Entity> unnamed;        // instances without a declaration
    // The constants and types of its first `apply`, and whether the instances above may use them.
    std::optional<std::string> applied_with;
    bool rests_on_apply = false;
    // It was passed as a parser type that has defaults, or the same names in other places.
    bool has_rival_parameters = false;
  };

  // Where in the program the checker is.
  struct Context {
    std::vector<Scope> scopes;
    std::string path;
    Instance* instance = nullptr;
    const typed::Routine* function = nullptr;
    bool in_loop = false;
    bool is_constructing = false;  // in the arguments of a constructor or a value set
  };

  // Moves the checker to another context for as long as it lives.
  class Visit {
   public:
    Visit(Checker& checker, Scope scope, Position position);
    Visit(const Visit&) = delete;
    Visit& operator=(const Visit&) = delete;
    ~Visit() { checker_.context_ = std::move(outer_); }

   private:
    Checker& checker_;
    Nesting nesting_;
    Context outer_;
  };

  // A parameter, and what a call gives for it: nothing for `_`.
  struct Binding {
    const ast::Declaration* parameter = nullptr;
    const Type* type = nullptr;
    std::optional<Entity> given;
    uint32_t place = 0;  // these two are as in `typed::Argument`
    uint32_t turn = 0;
  };

  // checker.cc: names.
  void spend(uint64_t steps, Position position) { types_.work().spend(steps, position); }
  void bind(std::string_view name, Entity entity, Position position);
  Entity look_up(std::string_view name, bool is_global, Position position);
  void note_constructor_use(std::string_view name, const Entity& named, size_t scope,
                            Position position) const;
  Entity define_global(const ast::Declaration& declared);
  const Expr* constant(const ast::Declaration& declared);
  const typed::Variable* add_variable(std::string_view name, const Type* type, Position position);

  // check_entry.cc
  typed::Architecture find_architecture(Position position);
  void check_entry(const Entry& entry);
  Entity add_parameter(const ast::Declaration& parameter, size_t index);
  void fit_package(const Entry& entry, const ast::Declaration& wanted, Scope& bound);
  Scope slot_types(const Entry& entry, const ast::Declaration& wanted, bool asks_others);
  const ast::TypeRef* type_from_arguments(const Entry& entry, size_t type_index);

  // check_instances.cc
  std::string control_plane_name(const ast::Declaration& declared) const;
  const ast::Declaration* constructed_by(const Entity& callee) const;
  Entity construct(const ast::Expr& call, const std::string& name);
  Entity construct_in_place(const ast::Expr& call, const ast::Expr& place);
  static Entity outliving(const Entity& made);
  std::vector<Binding> bind_constructor(const ast::Expr& call, const ast::Declaration& generic,
                                        const Declarations& parameters, Scope& types,
                                        const std::string& name);
  Entity construct_parser(const ast::Expr& call, const ast::Declaration& parser, Scope bound,
                          const std::string& name);
  Entity construct_object(const ast::Expr& call, const ast::Declaration& type, Scope bound,
                          const std::string& name);
  typed::Object* add_object(const std::string& name, const Type* type, Position position);
  const typed::ValueSet* value_set(const ast::Declaration& declared);

  // check_types.cc
  const Type* type(const ast::TypeRef& source);
  const Type* builtin_type(const ast::TypeRef& source);
  const Type* specialise(const ast::Declaration& declared, std::vector<const Type*> arguments,
                         Position position);
  const Type* enumeration(const ast::Declaration& declared);
  Scope bind_types(const ast::Declaration& generic, const ast::Expr& callee);
  void infer(const ast::TypeRef& pattern, const Type* actual, const ast::Declaration& generic,
             Scope& bound);

  // check_expressions.cc
  const Expr* expression(const ast::Expr& source);
  const Expr* expression(const ast::Expr& source, const Type* wanted);
  Entity entity(const ast::Expr& source);
  Entity member(const ast::Expr& source);
  const Expr* operation(const ast::Expr& source);
  const Expr* slice(const ast::Expr& source);
  static const Expr* value_of(const Entity& entity, const ast::Expr& source);

  // check_calls.cc
  Entity call(const ast::Expr& source);
  const Expr* method_call(const ast::Expr& source);
  const Expr* builtin_method(const ast::Expr& source, const Entity& receiver);
  const Expr* extern_call(const ast::Expr& source, const Declarations& overloads,
                          typed::Object* object);
  const Expr* fold_extern(const Expr* called);
  const Expr* routine_call(const ast::Expr& source, const ast::Declaration& callee,
                           Instance* instance);
  static void note_application(Instance& instance, const std::string& constants, Position position);

  // check_arguments.cc
  static bool is_open(const ast::TypeRef& pattern, const ast::Declaration& generic,
                      const Scope& bound);
  static void require_types(const ast::Declaration& generic, const Scope& bound, Position position);
  static std::vector<const Type*> type_arguments(const ast::Declaration& generic,
                                                 const Scope& bound);
  const ast::Declaration& choose_overload(const ast::Expr& source, const Declarations& overloads);
  std::vector<Binding> bind_arguments(const ast::Expr& source, const ast::Declaration& generic,
                                      const Declarations& parameters, Scope& types,
                                      const std::optional<std::string>& path = std::nullopt);
  Entity default_argument(const ast::Declaration& parameter, const Scope& types,
                          const Type* wanted);
  void infer_from(const std::vector<Binding>& bindings, const ast::Declaration& generic,
                  Scope& types);
  void convert_argument(Binding& binding, Position position);
  static typed::Argument extern_argument(const Binding& binding, const ast::Expr& call);

  // check_statements.cc
  const typed::Routine* routine(const ast::Declaration& declared, Instance* instance);
  typed::Statement statements(const std::vector<const ast::Statement*>& sources);
  typed::Statement statement(const ast::Statement& source);
  typed::Statement local(const ast::Declaration& declared);
  typed::Statement assignment(const ast::Statement& source);
  typed::Statement selection(const ast::Statement& source);
  typed::Statement loop(const ast::Statement& source);
  typed::Statement jump(const ast::Statement& source);

  // check_states.cc
  struct Keys;
  std::vector<typed::State> states(const ast::Declaration& parser);
  Keys add_keys(const Expr* key, typed::State& state);
  void match(const ast::Expr& label, const Keys& keys, const typed::State& state,
             typed::Case& result);
  void match_value(const Expr* value, const Keys& keys, const typed::State& state,
                   typed::Case& result);

  const Outline& outline_;
  typed::Parser parser_;
  TypeTable& types_ = parser_.types;
  Expressions make_{parser_};
  Context context_;
  Scope root_;                                                 // the parameters of the whole parser
  std::map<std::string_view, std::optional<Entity>> globals_;  // empty while being defined
  std::deque<Instance> instances_;
  Declarations running_;  // the routines whose bodies are being checked
  uint32_t depth_ = 0;
};

}  // namespace leapcert::p4
