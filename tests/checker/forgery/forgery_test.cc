// Tries by every means to get a false certificate past the checker. What is false is settled
// first, without the checker, and no forgery then touches the automata or the claim.
#include <doctest/doctest.h>

#include <iostream>

#include "tests/checker/forgery/ledger.h"
#include "tests/checker/forgery/relations.h"
#include "tests/checker/forgery/twins.h"
#include "tests/checker/forgery/witnesses.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

constexpr const char* kGraft = "graft of a twin's proof";
constexpr const char* kStranger = "graft of a stranger's proof";
constexpr const char* kTerms = "width or term edited";
constexpr const char* kRepair = "repaired, edit by edit";
constexpr const char* kTwinsPacket = "refutation of a twin";
constexpr const char* kEditedPacket = "refutation edited";
constexpr const char* kGreatest = "greatest relation";
constexpr const char* kArbitrary = "arbitrary relation";

// Proves the twin that fails, and refutes the one that holds.
class Forger {
 public:
  Forger(Ledger& ledger, Random& random, Twins& twins)
      : ledger_(ledger), random_(random), twins_(twins) {}

  void check_controls() {
    ledger_.control(twins_proof());
    ledger_.control(encode(twins_.terms, twins_.fails, twins_.example));
  }

  // The twin's relation as it is: with new witnesses, and then with the twin's own.
  void graft(const std::string& misreading) {
    Certificate forged = with(twins_.relation);
    submit(misreading, forged);
    const Certificate donor = twins_proof();
    for (const auto obligation : certchecker::list_obligations(donor.proof())) {
      witness_in(forged, obligation) = obligation.witness(donor.proof());
    }
    ledger_.submit(kGraft, forged);
  }

  // Its terms would not fit these automata, so only its templates and successors are kept.
  void graft_stranger(ProofRelation relation) {
    for (RelationEntry& entry : relation.entries) {
      entry.definitions.clear();
      entry.conjuncts.clear();
    }
    Certificate forged = with(relation);
    submit(kStranger, forged);
  }

  void edit_relation(const RelationEdit& edit) {
    RelationDraft draft{random_, twins_.terms, twins_.fails, twins_.relation};
    edit.apply(draft, random_.below(draft.relation.entries.size()));
    Certificate forged = with(draft.relation);
    bluff(forged, submit(edit.name, forged));
  }

  // Edits where an obligation fails, and keeps each edit that makes no more of them fail.
  void repair(int attempts) {
    ProofRelation best = twins_.relation;
    Certificate forged = with(best);
    std::vector<Gap> gaps = add_best_witnesses(forged);
    for (; attempts > 0 && !gaps.empty() && !best.entries.empty(); --attempts) {
      RelationDraft draft{random_, twins_.terms, twins_.fails, best};
      const RelationEdit& edit = relation_edits()[random_.below(relation_edits().size())];
      edit.apply(draft, gaps[random_.below(gaps.size())].obligation.entry);
      forged = with(draft.relation);
      if (std::vector<Gap> left = submit(kRepair, forged);
          !left.empty() && left.size() <= gaps.size()) {
        best = draft.relation;
        gaps = left;
      }
    }
  }

  // The terms of the relation come after those of the automata and the claim.
  void edit_term() {
    const int first = encode(twins_.terms, twins_.fails).terms_size();
    Certificate forged = with(twins_.relation);
    if (const int count = forged.terms_size() - first; count > 0) {
      format::Term& term = *forged.mutable_terms(first + static_cast<int>(random_.below(count)));
      if (random_.one_in(3)) {
        term.set_width(random_.one_in(2) ? term.width() + 1 : term.width() - 1);
      } else if (term.has_value()) {
        term.set_value(random_.bits(term.width()).to_bytes());
      } else if (term.has_index()) {
        term.set_index(term.index() ^ 1U);
      } else {
        const auto other = random_.between(format::Term::AND, format::Term::LESS);
        term.set_op(static_cast<format::Term::Operator>(other));
      }
      submit(kTerms, forged);
    }
  }

  void refute(int edits) {
    Counterexample example = twins_.example;
    ledger_.submit(kTwinsPacket, encode(twins_.terms, twins_.holds, example));
    for (; edits > 0; --edits) {
      edit_example(example);
      ledger_.submit(kEditedPacket, encode(twins_.terms, twins_.holds, example));
    }
  }

 private:
  Certificate with(const ProofRelation& relation) const {
    return encode(twins_.terms, twins_.fails, relation);
  }

  Certificate twins_proof() const {
    Certificate honest = encode(twins_.terms, twins_.holds, twins_.relation);
    add_best_witnesses(honest);
    return honest;
  }

  std::vector<Gap> submit(const std::string& means, Certificate& forged) {
    std::vector<Gap> gaps = add_best_witnesses(forged);
    ledger_.submit(means, forged, gaps.size());
    return gaps;
  }

  // Only where bluffs alone stand between the forgery and acceptance.
  void bluff(Certificate& forged, const std::vector<Gap>& gaps) {
    if (gaps.size() != 1 || !gaps[0].clauses) {
      return;
    }
    const Bluff& bluff = bluffs()[random_.below(bluffs().size())];
    witness_in(forged, gaps[0].obligation) = bluff.make(random_, *gaps[0].clauses);
    ledger_.submit(bluff.name, forged, 1);
  }

  // Changes the packet or a starting value. Mostly, each side then gets the noise that it draws.
  void edit_example(Counterexample& example) {
    Store& store = example.stores[kSides[random_.below(2)]];
    if (!store.empty() && random_.one_in(4)) {
      BitVector& value = store[random_.below(store.size())];
      value = random_.bits(value.width());
    } else {
      example.packet = random_.bits(random_.below(5) * twins_.holds.claim.unit + random_.one_in(8));
    }
    example.noise = {random_.bits(128), random_.bits(128)};
    const Sided<Run> runs = replay(twins_.terms, twins_.holds, example);
    for (const Side side : kSides) {
      const uint32_t width = random_.one_in(10) ? random_.below(3) : runs[side].noise_used;
      example.noise[side] = example.noise[side].slice(0, std::min(width, 128U));
    }
  }

  Ledger& ledger_;
  Random& random_;
  Twins& twins_;
};

// Starts from all configurations, and takes out whatever the checker's own obligations fault until
// they fault no entry. If `exact`, a faulty entry is split until it is one configuration. What is
// left is then the greatest relation that the rule allows, so if any relation proves the claim,
// this one does. Otherwise entries are split at random, and dropped whole.
void shrink_relation(Ledger& ledger, Random& random, Terms& terms, const Problem& problem,
                     bool exact) {
  const std::optional<Evidence> evidence = settle(terms, problem);
  const bool holds = evidence && std::holds_alternative<ProofRelation>(*evidence);
  if (!evidence || (holds && !exact)) {
    return;
  }
  for (std::vector<RelationEntry> entries = all_templates(problem);;) {
    Certificate certificate = encode(terms, problem, fully_connected(entries));
    const std::vector<Gap> gaps = add_best_witnesses(certificate);
    if (!holds) {
      ledger.submit(exact ? kGreatest : kArbitrary, certificate, gaps.size());
    }
    std::map<size_t, bool> is_hopeless;  // for each faulty entry: whether all of it is at fault
    for (const Gap& gap : gaps) {
      if (gap.obligation.kind != certchecker::Obligation::kInitial) {
        is_hopeless[gap.obligation.entry] |= !gap.clauses;
      }
    }
    if (is_hopeless.empty()) {
      return holds ? ledger.control(certificate) : void();
    }
    std::vector<RelationEntry> kept;
    for (size_t index = 0; index < entries.size(); ++index) {
      const RelationEntry& entry = entries[index];
      std::vector<RelationEntry> parts;
      if (!is_hopeless.contains(index)) {
        parts = {entry};
      } else if (exact && !is_hopeless[index]) {
        parts = split_by_value(terms, problem, entry);
      } else if (!is_hopeless[index] && entry.conjuncts.empty()) {
        parts = split_at_random(random, terms, problem, entry);
      }
      kept.insert(kept.end(), parts.begin(), parts.end());
    }
    entries = kept;
  }
}

bool is_tiny(const Problem& problem) {
  uint32_t store_bits = 0;
  for (const Side side : kSides) {
    for (const Variable& variable : problem.automata[side].variables) {
      store_bits += variable.width;
    }
  }
  return store_bits <= 3 && all_templates(problem).size() <= 100;
}

}  // namespace

TEST_CASE("no evidence for a twin, however it is edited, passes for the other twin") {
  Ledger ledger;
  ProofRelation stranger;
  for (uint32_t seed = 0; seed < rounds(4 * misreadings().size()); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Misreading& misreading = misreadings()[seed % misreadings().size()];
    Twins twins = find_twins(random, misreading);
    Forger forger(ledger, random, twins);
    forger.check_controls();
    forger.graft(misreading.name);
    forger.graft_stranger(std::exchange(stranger, twins.relation));
    for (int round = 0; round < 3; ++round) {
      for (const RelationEdit& edit : relation_edits()) {
        forger.edit_relation(edit);
      }
      forger.edit_term();
    }
    forger.repair(12);
    forger.refute(10);
  }
  std::cout << ledger.table();
  CHECK(ledger.forgeries() >= rounds(2000));

  // A means that is refused for its form every time would test nothing.
  std::vector<std::string> deep = {kRepair};
  for (const RelationEdit& edit : relation_edits()) {
    deep.emplace_back(edit.name);
  }
  for (const std::string& means : deep) {
    CAPTURE(means);
    CHECK(ledger.refused(means, Stage::closure) > 0);
    CHECK(ledger.refused(means, Stage::claim) > 0);
    CHECK(ledger.refused_in_a_lemma(means) > 0);
  }
  for (const Misreading& misreading : misreadings()) {
    CAPTURE(std::string(misreading.name));
    CHECK(ledger.refused(misreading.name, Stage::form) == 0);
  }
  for (const Bluff& bluff : bluffs()) {
    CAPTURE(std::string(bluff.name));
    CHECK(ledger.refused_in_a_lemma(bluff.name) > 0);
  }
  CHECK(ledger.refused_in_a_lemma(kGraft) > 0);
  CHECK(ledger.refused(kStranger, Stage::closure) > 0);
  CHECK(ledger.refused_in_a_lemma(kTerms) > 0);
  CHECK(ledger.one_short(kRepair) > 0);
  CHECK(ledger.refused("definitions made cyclic", Stage::definitions) > 0);
  for (const char* means : {kTwinsPacket, kEditedPacket}) {
    CHECK(ledger.refused(means, Stage::start) > 0);
    CHECK(ledger.refused(means, Stage::verdict) > 0);
  }
}

TEST_CASE("the greatest relation that the rule allows proves true claims, and no false one") {
  Ledger ledger;
  for (uint32_t seed = 0; seed < rounds(16); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    Problem problem = random_problem(random, terms);
    // A claim that fails at once would not put closure to the test.
    while (!is_tiny(problem) || breaks_on_short_packet(terms, problem, 1)) {
      problem = random_problem(random, terms);
    }
    shrink_relation(ledger, random, terms, problem, true);
    shrink_relation(ledger, random, terms, problem, false);
  }
  std::cout << ledger.table();
  CHECK(ledger.controls() > 0);
  CHECK(ledger.one_short(kGreatest) > 0);
  CHECK(ledger.one_short(kArbitrary) > 0);
}

}  // namespace leapcert::testing
