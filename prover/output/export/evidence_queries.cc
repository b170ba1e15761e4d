#include "prover/output/export/evidence_queries.h"

#include "prover/core/rewrite.h"

namespace leapcert {
namespace {

constexpr Symbol kPacket{Symbol::Kind::input};

std::string place_name(const Automaton& automaton, Target place) {
  if (is_finished(place)) {
    return place == kAccept ? "accept" : "reject";
  }
  return automaton.states[place].name;
}

std::string pair_text(const Problem& problem, const Pair& pair) {
  const auto side_text = [&](Side side) {
    return fmt::format("the {} at {} with count {}", name_of(side),
                       place_name(problem.automata[side], pair[side].place), pair[side].count);
  };
  return side_text(Side::left) + ", " + side_text(Side::right);
}

// Any configuration of the entry. The solver, and not the simplifier, substitutes the definitions,
// so that equalities which follow from them are left for it to confirm.
Query assume_entry(const Problem& problem, const ProofRelation& relation, uint32_t index) {
  const RelationEntry& entry = relation.entries[index];
  Query query;
  query.description = {fmt::format("Entry {} has {}.", index, pair_text(problem, entry.pair))};
  for (const Side side : kSides) {
    if (entry.pair[side].has_buffer()) {
      query.symbols[Symbol::buffer(side)] = {fmt::format("{}-buffer", name_of(side)),
                                             entry.pair[side].count};
    }
  }
  query.definitions = entry.definitions;
  for (const Term conjunct : entry.conjuncts) {
    query.assertions.push_back(
        {fmt::format("Conjunct {} of the entry holds.", query.assertions.size()), conjunct});
  }
  return query;
}

// Whether the entry's definitions, as plain equalities, and its conjuncts hold of these values.
Term holds_of(Terms& terms, const RelationEntry& entry, const Valuation& values) {
  std::vector<Term> conditions;
  Substitution evaluate(terms, [&](Term leaf) { return read_leaf(terms, leaf, values); });
  for (const auto& [location, value] : entry.definitions) {
    const Term defined = values(location);
    conditions.push_back(terms.equal(defined, evaluate(value)));
  }
  for (const Term conjunct : entry.conjuncts) {
    conditions.push_back(evaluate(conjunct));
  }
  return terms.all_of(conditions);
}

// A leap lists its outcomes by rising template.
std::span<const Outcome> outcomes_at(const Leap& leap, Side side, Target place) {
  const auto place_of = [](const Outcome& outcome) { return outcome.rest.place; };
  return {std::ranges::lower_bound(leap.outcomes[side], place, {}, place_of),
          std::ranges::upper_bound(leap.outcomes[side], place, {}, place_of)};
}

Term lands_in(Terms& terms, const RelationEntry& entry, const Leap& leap, const Valuation& before) {
  std::vector<Term> ways;
  for (const Outcome& left : outcomes_at(leap, Side::left, entry.pair.left.place)) {
    for (const Outcome& right : outcomes_at(leap, Side::right, entry.pair.right.place)) {
      const Pair reached = cut({{left.rest, right.rest}});
      if (reached.left != entry.pair.left || reached.right != entry.pair.right) {
        continue;
      }
      const Term holds = holds_of(terms, entry, [&](Symbol location) {
        return value_after(location.side == Side::left ? left : right, location, before);
      });
      ways.push_back(terms.all_of(std::array{left.guard, right.guard, holds}));
    }
  }
  return terms.any_of(ways);
}

void assert_lands_in_none(const Product& product, const ProofRelation& relation,
                          const std::vector<uint32_t>& targets, const Leap& leap,
                          const Valuation& before, Query& query) {
  if (leap.size > 0) {
    query.symbols[leap.input] = {"leap", leap.size};
  }
  for (const Draw& draw : leap.draws) {
    const Symbol noise = draw.symbol;
    query.symbols[noise] = {fmt::format("{}-noise-{}", name_of(noise.side), noise.index),
                            draw.width};
  }
  Terms& terms = product.terms();
  for (const uint32_t index : targets) {
    const RelationEntry& target = relation.entries[index];
    query.assertions.push_back({fmt::format("They do not land in entry {}: {}.", index,
                                            pair_text(product.problem(), target.pair)),
                                terms.bit_not(lands_in(terms, target, leap, before))});
  }
}

// One run of a refutation, as terms over the packet, the starting store and the noise.
class UnrolledRun {
 public:
  UnrolledRun(const Product& product, Side side, const Counterexample& example, Query& query)
      : terms_(product.terms()), automaton_(product.problem().automata[side]), query_(query) {
    for (uint32_t variable = 0; variable < automaton_.variables.size(); ++variable) {
      store_.push_back(automaton_.read(terms_, variable));
    }
    run_automaton(terms_, automaton_, example.packet, example.stores[side], example.noise[side],
                  [this](const Step& step, Evaluator&) { take(step); });
  }

  Term value(uint32_t variable) const { return store_[variable]; }

 private:
  Term read(const Node& leaf, const Step& step) {
    if (leaf.symbol.kind == Symbol::Kind::window) {
      return terms_.leaf(kPacket, step.offset + leaf.offset, leaf.width);
    }
    if (leaf.symbol.kind == Symbol::Kind::noise) {
      const Symbol noise{Symbol::Kind::draw, automaton_.side};
      return terms_.leaf(noise, noise_used_ + leaf.offset, leaf.width);
    }
    return terms_.slice(store_[leaf.symbol.index], leaf.offset, leaf.width);
  }

  void take(const Step& step) {
    const State& state = automaton_.states[step.state];
    Substitution evaluate(terms_, [&](Term leaf) { return read(terms_[leaf], step); });
    std::vector<Term> conditions;
    for (size_t index = 0; index < step.case_taken.value_or(state.cases.size()); ++index) {
      conditions.push_back(terms_.bit_not(evaluate(state.cases[index].guard)));
    }
    if (step.case_taken) {
      conditions.push_back(evaluate(state.cases[*step.case_taken].guard));
    }
    query_.assertions.push_back(
        {fmt::format("At bit {}, the {} goes from {} to {}.", step.offset, name_of(automaton_.side),
                     state.name, place_name(automaton_, step.target)),
         terms_.all_of(conditions)});
    std::vector<Assignment> values = state.assignments;
    for (Assignment& assignment : values) {
      assignment.value = evaluate(assignment.value);
    }
    for (const Assignment& assignment : values) {
      store_[assignment.variable] = assignment.value;
    }
    noise_used_ += state.noise;
  }

  Terms& terms_;
  const Automaton& automaton_;
  Query& query_;
  std::vector<Term> store_;
  uint32_t noise_used_ = 0;
};

void define_inputs(Terms& terms, const Counterexample& example, Query& query) {
  const auto define = [&](Symbol symbol, const std::string& name, const BitVector& bits) {
    if (bits.width() > 0) {
      query.symbols[symbol] = {name, bits.width()};
      query.definitions.push_back({symbol, terms.constant(bits)});
    }
  };
  define(kPacket, "packet", example.packet);
  for (const Side side : kSides) {
    define({Symbol::Kind::draw, side}, fmt::format("{}-noise", name_of(side)), example.noise[side]);
    for (uint32_t variable = 0; variable < example.stores[side].size(); ++variable) {
      query.definitions.push_back(
          {Symbol::variable(side, variable), terms.constant(example.stores[side][variable])});
    }
  }
}

Term shared_start_equal(Terms& terms, const Problem& problem) {
  std::vector<Term> equalities;
  for (const SharedPair& pair : problem.claim.shared) {
    const Term left = problem.automata.left.read(terms, pair.left);
    equalities.push_back(terms.equal(left, problem.automata.right.read(terms, pair.right)));
  }
  return terms.all_of(equalities);
}

}  // namespace

Query initial_query(Product& product, const ProofRelation& relation) {
  Query query;
  query.description = {
      "Both sides start in their first states, and run to rest on no bits.",
      "A shared variable of the right goes by the name of its partner on the left."};
  const Valuation before = [&](Symbol variable) { return product.start_value(variable); };
  assert_lands_in_none(product, relation, relation.initial_entries, product.start(), before, query);
  return query;
}

Query closure_query(Product& product, const ProofRelation& relation, uint32_t entry) {
  const Pair& pair = relation.entries[entry].pair;
  Query query = assume_entry(product.problem(), relation, entry);
  if (pair.finished()) {
    query.assertions.push_back({"A side can still move.", kFalse});
    return query;
  }
  const Valuation before = [&](Symbol location) { return product.location(location, pair); };
  const Leap leap = product.leap(pair, before);
  query.description.push_back(
      fmt::format("Both sides are fed a leap of size {}, and run to rest.", leap.size));
  assert_lands_in_none(product, relation, relation.entries[entry].successors, leap, before, query);
  return query;
}

Query claim_query(const Product& product, const ProofRelation& relation, uint32_t entry) {
  Query query = assume_entry(product.problem(), relation, entry);
  const Term verdict = product.claim_in(relation.entries[entry].pair);
  query.assertions.push_back(
      {"A packet that ends here breaks the claim.", product.terms().bit_not(verdict)});
  return query;
}

Query refutation_query(const Product& product, const Counterexample& example) {
  Terms& terms = product.terms();
  const Problem& problem = product.problem();
  const Sided<Run> runs = replay(terms, problem, example);
  Pair end;
  bool fits = example.packet.width() % problem.claim.unit == 0;
  for (const Side side : kSides) {
    end[side] = {runs[side].end, example.packet.width() - runs[side].offset};
    fits = fits && runs[side].noise_used == example.noise[side].width();
  }

  Query query;
  query.description = {fmt::format("The packet has length {}, and leaves {}.",
                                   example.packet.width(), pair_text(problem, end))};
  query.assertions.push_back({"The packet is whole units, and each run draws just the noise given.",
                              fits ? kTrue : kFalse});
  if (!fits) {
    return query;
  }
  define_inputs(terms, example, query);
  query.assertions.push_back({"Shared variables start equal.", shared_start_equal(terms, problem)});
  const Sided<UnrolledRun> unrolled{{product, Side::left, example, query},
                                    {product, Side::right, example, query}};
  const Valuation at_end = [&](Symbol variable) {
    return unrolled[variable.side].value(variable.index);
  };
  Substitution evaluate(terms, [&](Term leaf) { return read_leaf(terms, leaf, at_end); });
  query.assertions.push_back(
      {"The two results break the claim.", terms.bit_not(evaluate(product.claim_in(end)))});
  return query;
}

}  // namespace leapcert
