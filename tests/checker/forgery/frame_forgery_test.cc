// Tries to get a false certificate past the frame rule. The interpreter says what is false.
#include <doctest/doctest.h>

#include <iostream>
#include <set>

#include "tests/checker/forgery/ledger.h"
#include "tests/checker/forgery/relations.h"
#include "tests/checker/forgery/twins.h"
#include "tests/checker/forgery/witnesses.h"
#include "tests/tools/support/frames.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

using certchecker::Obligation;

constexpr const char* kFramed = "twin's proof, with a frame";
constexpr const char* kToggled = "suspensions edited";
constexpr const char* kEdited = "framed relation edited";
constexpr const char* kForced = "every pair put in force";
constexpr const char* kShrunk = "greatest framed relation";

void overlook_write(Random& random, Terms&, Problem& problem) {
  std::vector<State>& states = problem.automata[kSides[random.below(2)]].states;
  if (auto& writes = states[random.below(states.size())].assignments; !writes.empty()) {
    writes.erase(writes.begin() + random.below(writes.size()));
  }
}

void overlook_start(Random& random, Terms&, Problem& problem) {
  if (std::vector<SharedPair>& shared = problem.claim.shared; !shared.empty()) {
    shared.erase(shared.begin() + random.below(shared.size()));
  }
}

// A certificate of format 1 with each entry twice. Entry n is to be assumed, and defines the pairs
// in force. Entry n + entries is to be landed in, and has every one of them as a conjunct.
Certificate spelled_out(const Certificate& framed) {
  Certificate plain = framed;
  plain.set_format_version(1);
  format::Proof& proof = *plain.mutable_proof();
  proof.clear_frame();
  const int entries = proof.entries_size();
  for (uint32_t& initial : *proof.mutable_initial_entries()) {
    initial += entries;
  }
  for (int index = 0; index < entries; ++index) {
    format::Entry& source = *proof.mutable_entries(index);
    source.clear_suspended();
    for (uint32_t& successor : *source.mutable_successors()) {
      successor += entries;
    }
    format::Entry& target = *proof.add_entries() = source;
    for (int number = 0; number < framed.proof().frame_size(); ++number) {
      if (std::ranges::count(framed.proof().entries(index).suspended(), number) == 0) {
        const format::SharedPair& pair = framed.proof().frame(number);
        const uint32_t width = framed.left().variables(static_cast<int>(pair.left())).width();
        const uint32_t left = add_term(plain, format::Term::LEFT_VARIABLE, width, {}, pair.left());
        const uint32_t right =
            add_term(plain, format::Term::RIGHT_VARIABLE, width, {}, pair.right());
        source.add_definitions(add_term(plain, format::Term::EQUAL, 1, {right, left}));
        target.add_conjuncts(add_term(plain, format::Term::EQUAL, 1, {left, right}));
      }
    }
  }
  return plain;
}

std::string clauses_text(const certchecker::WellFormed& checked, Obligation obligation) {
  try {
    certchecker::Budget budget(0);
    const std::optional<certchecker::Cnf> cnf = derive_clauses(checked, obligation, budget);
    std::string text;
    for (size_t number = 1; cnf && number <= cnf->size(); ++number) {
      for (const int32_t literal : cnf->clause(number)) {
        text += std::to_string(literal) + " ";
      }
      text += "0 ";
    }
    return text;
  } catch (const certchecker::Rejected& rejected) {
    return rejected.what();
  }
}

// Two entries for each pair of templates: one with all pairs in force, and one with some.
std::vector<RelationEntry> framed_templates(Random& random, const Problem& problem, size_t pairs) {
  std::vector<RelationEntry> entries;
  for (RelationEntry entry : all_templates(problem)) {
    entries.push_back(entry);
    for (uint32_t pair = 0; pair < pairs; ++pair) {
      if (!random.one_in(3)) {
        entry.suspended.push_back(pair);
      }
    }
    if (!entry.suspended.empty()) {
      entries.push_back(entry);
    }
  }
  return entries;
}

// Drops the entries that the checker faults, until it faults none.
std::pair<Certificate, size_t> shrunk(const Terms& terms, const Problem& problem,
                                      const std::vector<SharedPair>& frame,
                                      std::vector<RelationEntry> entries) {
  for (;;) {
    ProofRelation relation = fully_connected(entries);
    relation.frame = frame;
    Certificate certificate = encode(terms, problem, relation);
    const std::vector<Gap> gaps = add_best_witnesses(certificate);
    std::set<int, std::greater<>> faulty;
    for (const Gap& gap : gaps) {
      if (gap.obligation.kind != Obligation::kInitial) {
        faulty.insert(gap.obligation.entry);
      }
    }
    if (faulty.empty()) {
      return {certificate, gaps.size()};
    }
    for (const int index : faulty) {
      entries.erase(entries.begin() + index);
    }
  }
}

}  // namespace

TEST_CASE("no frame hides a write, or a start that may differ") {
  const std::array<Misreading, 2> slips = {
      {{"write overlooked", overlook_write}, {"start overlooked", overlook_start}}};
  Ledger ledger;
  for (uint32_t seed = 0; seed < rounds(24); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Twins twins = find_twins(random, slips[seed % slips.size()]);
    const auto submit = [&](const char* means, const ProofRelation& relation) {
      Certificate forged = encode(twins.terms, twins.fails, relation);
      const size_t gaps = add_best_witnesses(forged).size();
      ledger.submit(means, forged, gaps);
    };
    ProofRelation framed = with_frame(random, twins.terms, twins.holds, twins.relation);
    Certificate honest = encode(twins.terms, twins.holds, framed);
    add_best_witnesses(honest);
    ledger.control(honest);
    submit(kFramed, framed);
    for (int round = 0; round < 3; ++round) {
      for (const RelationEdit& edit : relation_edits()) {
        RelationDraft draft{random, twins.terms, twins.fails, framed};
        edit.apply(draft, random.below(framed.entries.size()));
        submit(kEdited, draft.relation);
      }
    }
    for (int round = 0; round < 10; ++round) {
      toggle_pair(random, twins.terms, framed, random.below(framed.entries.size()));
      submit(kToggled, framed);
    }
    for (uint32_t entry = 0; entry < framed.entries.size(); ++entry) {
      for (uint32_t pair = 0; pair < framed.frame.size(); ++pair) {
        put_in_force(twins.terms, framed, entry, pair);
      }
    }
    submit(kForced, framed);
  }
  std::cout << ledger.table();
  for (const char* means : {kFramed, kEdited, kToggled, kForced}) {
    CAPTURE(std::string(means));
    CHECK(ledger.refused(means, Stage::initial) > 0);
    CHECK(ledger.refused(means, Stage::closure) > 0);
    CHECK(ledger.refused_in_a_lemma(means) > 0);
    CHECK(ledger.one_short(means) > 0);
  }
  CHECK(ledger.refused(kEdited, Stage::definitions) > 0);
}

TEST_CASE("a frame alone proves no claim that a short packet breaks") {
  Ledger ledger;
  for (uint32_t seed = 0; seed < rounds(40); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    Problem problem;
    std::vector<SharedPair> frame;
    while (frame.empty() || problem.claim.on_accept == kTrue ||
           all_templates(problem).size() > 60) {
      problem = random_problem(random, terms);
      frame = random_frame(random, problem);
    }
    const auto [certificate, gaps] =
        shrunk(terms, problem, frame, framed_templates(random, problem, frame.size()));
    if (breaks_on_short_packet(terms, problem, 5)) {
      ledger.submit(kShrunk, certificate, gaps);
    } else if (gaps == 0) {
      ledger.control(certificate);
    }
  }
  std::cout << ledger.table();
  CHECK(ledger.controls() > 0);
  CHECK(ledger.one_short(kShrunk) > 0);
}

TEST_CASE("the pairs that the checker skips would have changed no clause") {
  size_t with_clauses = 0;
  for (uint32_t seed = 0; seed < rounds(150); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Terms terms;
    const Problem problem = random_problem(random, terms);
    const std::vector<SharedPair> frame = random_frame(random, problem);
    if (frame.empty() || all_templates(problem).size() > 100) {
      continue;
    }
    ProofRelation relation = fully_connected(framed_templates(random, problem, frame.size()));
    relation.frame = frame;
    const Certificate framed = encode(terms, problem, relation);
    const Certificate plain = spelled_out(framed);
    const certchecker::WellFormed lazy(framed);
    const certchecker::WellFormed eager(plain);
    for (const Obligation obligation : certchecker::list_obligations(framed.proof())) {
      const std::string clauses = clauses_text(lazy, obligation);
      REQUIRE(clauses == clauses_text(eager, obligation));
      with_clauses += clauses.ends_with("0 ") ? 1 : 0;
    }
  }
  CHECK(with_clauses > 100);
}

}  // namespace leapcert::testing
