// From the draft that a `Flow` builds to an automaton that the checker takes.
#pragma once

#include <functional>

#include "prover/lang/machine/constants.h"
#include "prover/lang/machine/storage.h"

namespace leapcert::p4 {

// Drops the flags and noise that make no difference, unrolls the loops that consume nothing, and
// gives the draft core names. `kept` are further terms over the final store, and are rewritten with
// it. Neither `flow` nor `storage` may be used afterwards. Throws `InputError`.
void finish_draft(Flow& flow, const Storage& storage, std::vector<Term>& kept);

// The rest is shared by the steps of `finish_draft`.

using TermVisitor = std::function<void(Term&)>;

// Visits the guards and the notes of a state, but not its assignments.
void visit_tests(State& state, StateNotes& notes, const TermVisitor& visit);

// The work of rewriting each term of a state once.
uint64_t steps_to_rewrite(const Terms& terms, State& state, StateNotes& notes);

bool reads_window(const Terms& terms, std::span<const Term> roots);

// The variable that `leaf` reads, if it reads one.
std::optional<uint32_t> variable_of(const Terms& terms, Term leaf);

// The bits that `leaf` would read if its symbol held `whole`.
Term bits_of(Terms& terms, Term leaf, Term whole);

// Leaves and the constants that they must equal for a state to take its case `index`, as far as
// its guards show at a glance.
std::vector<std::pair<Term, Term>> implied_values(Terms& terms, std::span<const Term> guards,
                                                  size_t index);

// The states that a run may reach, each before its targets except around a loop.
std::vector<uint32_t> reachable_states(const Automaton& automaton);

// Of the states in `order`, which are the reachable ones, those that consume nothing, and lie on or
// between cycles of such states.
std::vector<bool> find_idle_states(const Flow& flow, const std::vector<uint32_t>& order);

// Makes false the guards of cases between idle states that the checks before them exclude, as
// `verify(n > 0)` does a length of zero. Returns whether there was one.
bool drop_excluded_cases(Flow& flow);

// Copies the states of each loop that consumes nothing along every path into it, until the path
// leaves the loop or comes back to a state with the same store, where it fails with ParserTimeout.
// Returns whether there was a loop. Throws `InputError` if some path does neither soon enough.
bool unroll_idle_loops(Flow& flow, const ConstantFacts& facts);

// Rewrites each sum of three or more values to add them one by one, in the order in which they lie
// in the store and the packet. Two orders of one sum are circuits that are very slow to prove
// equal.
void order_sums(Flow& flow);

}  // namespace leapcert::p4
