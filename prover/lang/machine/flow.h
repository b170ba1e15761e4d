// Builds core states from code that runs in order.
//
// The builder is always inside one state, and knows each variable's value as a term over the store
// with which that state was entered. Such a term is stale once the state ends, as it may at any
// read of the packet: what must outlive that has to be put in a variable.
//
// The result is a draft. Its states may form loops that consume nothing, and its undefined reads
// are `draw` symbols. `finish_draft` makes an automaton of it.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "prover/lang/api/language.h"
#include "prover/lang/api/work_limit.h"
#include "prover/lang/machine/types.h"

namespace leapcert::p4 {

inline constexpr size_t kMaxStates = 100'000;

class Flow {
 public:
  // State 0 of `draft` sets the starting values and goes to `start()`, where the builder is.
  Flow(const LowerContext& context, LoweredParser& draft, Position position);

  const LowerContext& context() const { return context_; }
  Terms& terms() const { return context_.terms; }
  LoweredParser& draft() const { return draft_; }
  // Whether the store and offset of a failed run must be right.
  bool observes_failures() const { return context_.claim == ClaimKind::errors; }
  void assume(const std::string& assumption);

  // As in `WorkLimit`, at the state that the builder is in, or else at the parser.
  void spend(uint64_t steps) const { work_.spend(steps, position()); }
  void spend_on(Term operand) const { work_.spend_on(operand, position()); }

  // The code of an error or an enum's member, which is the same on both sides.
  Term symbol(bool is_error, std::string_view name) const;
  Term error(std::string_view name) const { return symbol(true, name); }
  uint32_t error_variable() const { return error_; }

  // A variable starts arbitrary unless it is initialised, with a term over the arbitrary store.
  uint32_t add_variable(std::string name, uint32_t width);
  void initialise(uint32_t variable, Term value);
  Term leaf(uint32_t variable) const { return leaves_[variable]; }
  Term get(uint32_t variable) const { return values_[variable]; }
  void set(uint32_t variable, Term value);
  // Puts `value` in a new variable.
  uint32_t keep(std::string name, Term value);
  // The present value of a term over `leaf`s.
  Term resolve(Term term) const;
  // Fresh arbitrary bits, for a read that is undefined `when`.
  Term draw(uint32_t width, std::string name, Position position, Term when);

  Target add_state(const std::string& label, Position position);
  // A later part of the user's state that the builder is in.
  Target add_continuation();
  // The state that fails with the error `name`.
  Target failure(const std::string& name);
  // These three are for the state that the builder is in.
  Target state() const { return state_; }
  std::span<const Case> cases() const { return current().cases; }
  StateNotes& notes() const { return draft_.notes[state_]; }

  // After a `jump` or `branch`, and only then, the builder must `enter` a state not yet built.
  void enter(Target state);
  void add_case(Term guard, Target target, std::string label = {});
  void jump(Target target, std::string label = {});
  void branch(Term condition, Target then, Target otherwise);
  void split();

  // Fails with the error `name` unless `condition` holds. The state goes on, so terms stay fresh.
  void require(Term condition, const std::string& name, std::string label);
  void require(Term condition, Term error, std::string label);
  // Where failures are observed, the condition on which a write may still take effect.
  Term may_write() const { return observes_failures() ? passing_ : kTrue; }
  // For the start of a statement. Ends the state if `may_write` is in doubt, so that later writes
  // are plain, and otherwise at the next read if there has been a check.
  void settle();

  // Looks at the next `width` bits, and returns their offset in the window. May end the state.
  uint32_t read(uint32_t width, bool consumes, std::string name);
  // How many bits have been consumed. Like any variable, it is dropped if nothing uses it.
  Term consumed() const { return get(consumed_); }
  // The same as `read`, where the caller has called `prepare_to_fail` and entered a fresh state.
  uint32_t read_at_once(uint32_t width, bool consumes, std::string name);

  // Where failures are observed, `hook` runs wherever the run may fail next. It may only write.
  void before_failure(std::function<void()> hook) { before_failure_ = std::move(hook); }
  void prepare_to_fail();

  // While it lives, checks and undefined reads count only if `condition` holds.
  class Guard {
   public:
    Guard(Flow& flow, Term condition) : flow_(flow), outer_(flow.guard_) {
      flow.guard_ = flow.terms().bit_and(outer_, condition);
    }
    Guard(const Guard&) = delete;
    Guard& operator=(const Guard&) = delete;
    ~Guard() { flow_.guard_ = outer_; }

   private:
    Flow& flow_;
    Term outer_;
  };

  // What `loop_threshold` has answered, if it was asked.
  std::optional<std::optional<size_t>> known_loop_threshold;

 private:
  State& current() const { return draft_.automaton.states[state_]; }
  Position position() const { return is_in_state_ ? notes().position : position_; }
  Target add_failure(const std::string& name, Term error);
  void fail_unless(Term condition, Target target, std::string label);

  const LowerContext& context_;
  LoweredParser& draft_;
  Position position_;
  mutable WorkLimit work_;
  std::vector<Term> leaves_;
  std::vector<Term> values_;
  std::vector<uint32_t> assigned_;  // in this state; may hold repeats
  Target state_ = 0;
  bool is_in_state_ = false;
  Term passing_ = kTrue;  // no check of this state has failed
  bool has_settled_check_ = false;
  Term guard_ = kTrue;
  uint32_t error_ = 0;
  uint32_t consumed_ = 0;
  uint32_t draws_ = 0;
  std::map<std::string, Target> failures_;
  std::function<void()> before_failure_;
};

}  // namespace leapcert::p4
