#include "tests/checker/forgery/witnesses.h"

#include <unordered_map>

#include "prover/engine/witness/refute.h"

namespace leapcert::testing {
namespace {

using certchecker::Cnf;
using format::Witness;

// The forgeries of one pair have most of their obligations in common.
const std::optional<Witness>& refute_once(const Cnf& cnf) {
  static std::unordered_map<std::string, std::optional<Witness>> known;
  std::string key;
  for (size_t number = 1; number <= cnf.size(); ++number) {
    const std::span<const int32_t> clause = cnf.clause(number);
    key.append(reinterpret_cast<const char*>(clause.data()), clause.size_bytes());
  }
  if (known.size() > 10000) {
    known.clear();
  }
  const auto [found, is_new] = known.try_emplace(key);
  if (is_new) {
    found->second = refute(cnf, {});
  }
  return found->second;
}

uint32_t last_clause(const Cnf& cnf) { return static_cast<uint32_t>(cnf.size()); }

// An honest refutation of other clauses: ever more of them have lost a literal.
Witness refute_stronger_clauses(Random& random, const Cnf& cnf) {
  for (uint32_t odds = 16; odds > 0; odds /= 2) {
    Cnf stronger;
    stronger.variables = cnf.variables;
    for (size_t number = 1; number <= cnf.size(); ++number) {
      std::vector<int32_t> clause(cnf.clause(number).begin(), cnf.clause(number).end());
      if (clause.size() > 1 && random.one_in(odds)) {
        clause.erase(clause.begin() + random.below(clause.size()));
      }
      stronger.add(clause);
    }
    if (const std::optional<Witness> witness = refute(stronger, {})) {
      return *witness;
    }
  }
  return witness_of({{{}, {last_clause(cnf)}}});
}

// Drops, repeats, moves or replaces one element.
template <typename List, typename Value>
void edit_list(Random& random, List& list, Value stranger) {
  list.Add(std::move(stranger));
  const auto any = [&] { return static_cast<int>(random.below(list.size())); };
  if (random.one_in(3)) {
    *list.Mutable(list.size() - 1) = Value(list.Get(any()));
  }
  const int moved = any();
  list.SwapElements(moved, any());
  for (uint32_t count = random.below(3); count > 0 && !list.empty(); --count) {
    list.erase(list.begin() + any());
  }
}

format::Lemma& any_lemma(Random& random, Witness& witness) {
  return *witness.mutable_lemmas(static_cast<int>(random.below(witness.lemmas_size())));
}

Witness edit_hints(Random& random, const Cnf& cnf) {
  Witness witness = refute_stronger_clauses(random, cnf);
  const uint32_t hint = random.below(cnf.size() + witness.lemmas_size() + 2);
  edit_list(random, *any_lemma(random, witness).mutable_hints(), hint);
  return witness;
}

Witness edit_lemmas(Random& random, const Cnf& cnf) {
  Witness witness = refute_stronger_clauses(random, cnf);
  if (random.one_in(2)) {
    edit_list(random, *witness.mutable_lemmas(), format::Lemma());
  } else {
    const auto literal = static_cast<int32_t>(random.below(2 * cnf.variables + 3));
    edit_list(random, *any_lemma(random, witness).mutable_literals(), literal - cnf.variables - 1);
  }
  return witness;
}

// Each would pass a replay with one plausible slip.
Witness known_trick(Random& random, const Cnf& cnf) {
  const uint32_t last = last_clause(cnf);
  const int32_t fails = cnf.clause(last)[0];
  const Lemma sound = {{fails}, {last}};
  const Lemma conclusion = {{}, {last, last + 1}};
  const std::vector<std::vector<Lemma>> tricks = {
      {},                                         // no lemma
      {sound},                                    // no empty clause
      {{{}, {}}},                                 // no hints
      {{{}, {last + 1}}},                         // cites itself
      {{{}, {last + 2}}, {{}, {last + 1}}},       // cite each other
      {{{}, {0}}},                                // cites what is no clause
      {sound, {{}, {last}}},                      // needs the assumptions of the lemma before
      {{{-fails}, {}}, conclusion},               // assumes the goal
      {{{-fails}, {last}}, conclusion},           // takes a satisfied clause for a conflict
      {{{fails, -fails}, {last}}, conclusion},    // takes a tautology for a unit
      {{{-fails, fails}, {last}}, conclusion},    // likewise
      {{{0, fails}, {last}}, {{}, {last + 1}}}};  // ends a clause early, as 0 does in DIMACS
  return witness_of(tricks[random.below(tricks.size())]);
}

}  // namespace

Witness& witness_in(Certificate& certificate, certchecker::Obligation obligation) {
  if (obligation.kind == certchecker::Obligation::kInitial) {
    return *certificate.mutable_proof()->mutable_initial_witness();
  }
  format::Entry& entry = *certificate.mutable_proof()->mutable_entries(obligation.entry);
  const bool is_claim = obligation.kind == certchecker::Obligation::kClaim;
  return is_claim ? *entry.mutable_claim_witness() : *entry.mutable_closure_witness();
}

std::vector<Gap> add_best_witnesses(Certificate& certificate) {
  std::optional<certchecker::WellFormed> checked;
  try {
    checked.emplace(certificate);
  } catch (const certchecker::Rejected&) {
    return {};
  }
  std::vector<Gap> gaps;
  for (const auto obligation : certchecker::list_obligations(certificate.proof())) {
    Witness& slot = witness_in(certificate, obligation);
    slot.Clear();
    try {
      certchecker::Budget budget(0);
      if (std::optional<Cnf> cnf = certchecker::derive_clauses(*checked, obligation, budget)) {
        const std::optional<Witness>& honest = refute_once(*cnf);
        slot = honest ? *honest : witness_of({{{}, {last_clause(*cnf)}}});
        if (!honest) {
          gaps.push_back({obligation, std::move(cnf)});
        }
      }
    } catch (const certchecker::Rejected&) {
      gaps.push_back({obligation, std::nullopt});
    }
  }
  return gaps;
}

const std::vector<Bluff>& bluffs() {
  static const std::vector<Bluff> all = {{"witness of stronger clauses", refute_stronger_clauses},
                                         {"witness with edited hints", edit_hints},
                                         {"witness with edited lemmas", edit_lemmas},
                                         {"witness by a known trick", known_trick}};
  return all;
}

}  // namespace leapcert::testing
