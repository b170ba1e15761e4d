// Runs a typed parser on symbols, and so builds its draft automaton.
#pragma once

#include <unordered_map>

#include "prover/lang/machine/call_log.h"
#include "prover/lang/machine/packet.h"
#include "prover/lang/p4/typing/typed.h"

namespace leapcert::p4 {

// Its methods throw `InputError`.
class Lowering {
 public:
  // Per parameter, its cells as terms over the store of a run that has ended.
  using Results = std::vector<std::pair<const typed::Variable*, Value>>;

  Lowering(typed::Parser& parser, const LowerContext& context, LoweredParser& lowered);
  Lowering(const Lowering&) = delete;
  Lowering& operator=(const Lowering&) = delete;

  // A lowering serves for one of these two, once.

  // Fills in `lowered`.
  Results lower_parser();
  // The condition that `expr`, over the parameters in `results`, is defined and true.
  Term lower_condition(const typed::Expr& expr, const Results& results);

 private:
  using Expr = typed::Expr;

  // An `out` or `inout` argument that the callee has a copy of.
  struct CopyOut {
    Place from;
    Place to;
  };
  // Where the jumps in a function's body go.
  struct Exits {
    const typed::Variable* result = nullptr;
    Target leave = kReject;
    Target break_loop = kReject;
    Target continue_loop = kReject;
  };
  // The conditions that a Boolean is defined and true, and that it is defined and false.
  struct Verdict {
    Term holds;
    Term fails;
  };

  // lower_parser.cc
  void run_parser(const typed::Routine& parser, Target on_accept);
  void transition(const typed::State& state, const std::vector<Target>& states, Target on_accept);
  Term matches(const typed::Pattern& pattern, const std::vector<Term>& keys);
  Term in_value_set(const typed::ValueSet& set, std::span<const Term> keys, Position position);
  std::string paired_name(const typed::ValueSet& set);
  Term control_plane_input(const std::string& name, uint32_t width);

  // lower_statements.cc
  void execute(const typed::Statement& statement);
  void execute_conditional(const typed::Statement& statement);
  void execute_loop(const typed::Statement& statement);
  void jump_away(Target target);
  const Place& declare(const typed::Variable& variable);
  Value call(const Expr& expr);
  std::vector<CopyOut> pass_arguments(const Expr& expr);
  void copy_out(const std::vector<CopyOut>& copies);

  // lower_expressions.cc
  Value value(const Expr& expr);
  // Evaluates from left to right. All the values are fresh at the end, whatever came between.
  std::vector<Value> values(std::span<const Expr* const> exprs);
  Term bits(const Expr& expr) { return use(value(expr), expr); }
  Term use(const Value& value, const Expr& expr);
  Place place(const Expr& expr);
  Value aggregate(const Expr& expr);
  Value binary(const Expr& expr);
  Term equal(const Expr& expr, const Value& left, const Value& right);
  Value choose(const Expr& condition, const Expr* then, const Expr* otherwise, const Type& type);
  Value hold(Value value);
  Value resolve(Value held) const;
  Verdict verdict(const Expr& expr);

  // lower_externs.cc
  Value extern_call(const Expr& expr);
  Value packet_method(const Expr& expr);
  void extract(const Expr& expr);
  void verify(const Expr& expr);
  Value unpack_port_metadata(const Expr& expr, uint32_t size);
  bool is_log_message(const Expr& expr) const;
  Value logged_call(const Expr& expr);
  static void require_own_name(const typed::Object& object);
  Term argument(const Expr& call, size_t index, uint32_t width);

  // lower_models.cc
  std::optional<Value> modelled_method(const Expr& expr);
  bool may_be_modelled(const typed::Object& object) const;
  void expose(const typed::Object& object, uint32_t variable);
  bool is_plain_checksum(const typed::Object& object) const;
  void declare_checksum(const typed::Object& object, Position position);
  uint32_t checksum_of(const typed::Object& object);
  Value checksum_method(const Expr& expr);
  Value counter_method(const Expr& expr);
  Term counter_load(const Expr& expr);
  void set_priority(const Expr& expr);

  typed::Parser& parser_;
  Flow flow_;
  Terms& terms_;
  Storage storage_;
  Packet packet_;
  CallLog calls_;
  std::unordered_map<const typed::Variable*, Place> places_;
  std::vector<std::vector<CopyOut>> open_calls_;  // the innermost is last
  Exits exits_;
  std::map<std::string, uint32_t> control_plane_;
  std::unordered_map<const typed::Object*, uint32_t> checksums_;
  std::unordered_map<const typed::Object*, Place> counters_;
  std::optional<uint32_t> priority_;
};

}  // namespace leapcert::p4
