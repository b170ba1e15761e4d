// The frame rule: what it proves, what it must not, and what it costs.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include "certchecker/obligations.h"
#include "tests/tools/support/certificates.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using C = Certificate&;
using T = format::Term;

constexpr Template kAccepted{kAccept, 0};

RelationEntry both_at(Template rest, std::vector<uint32_t> successors = {},
                      std::vector<uint32_t> suspended = {}) {
  return {{{rest, rest}}, {}, {}, std::move(successors), std::move(suspended)};
}

// `x` and `y` start equal and must end equal, and are the frame. They have other numbers on the
// right than on the left.
struct Framed : Draft {
  Framed(const std::string& left, const std::string& right)
      : Draft("bit<2> x; bit<2> y;" + left, "bit<2> z; bit<2> x; bit<2> y;" + right) {
    problem.claim.shared = frame;
    for (const SharedPair pair : frame) {
      const Term same = terms.equal(read(Side::left, pair.left), read(Side::right, pair.right));
      problem.claim.on_accept = terms.bit_and(problem.claim.on_accept, same);
    }
  }

  Term read(Side side, uint32_t variable) { return problem.automata[side].read(terms, variable); }

  Certificate proof(const std::vector<RelationEntry>& entries) const {
    return with_relation({entries, {0}, frame});
  }

  void check_refused(const std::vector<RelationEntry>& entries, const std::string& obligation) {
    CHECK(honest().has_refutation());
    CHECK(first_false_obligation(proof(entries)) == "obligation " + obligation);
    CHECK(verdict_on(proof(entries)).starts_with("obligation " + obligation + ":"));
  }

  std::vector<SharedPair> frame = {{0, 1}, {1, 2}};
};

const std::vector kOneLeap = {both_at({0, 0}, {1}), both_at(kAccepted)};
const std::string kIdles = "q { consume(2); goto accept }";

// The right assigns `x` a leap later than the left does. Entry 1 lies between.
Certificate late_write() {
  Framed draft("q { extract(x); goto r } r { consume(1); goto accept }",
               "q { extract(z); goto r } r { consume(1); x := z; goto accept }");
  std::vector entries = {both_at({0, 0}, {1}), both_at({1, 0}, {2}, {0}), both_at(kAccepted)};
  entries[1].definitions = {{Symbol::variable(Side::right, 0), draft.read(Side::left, 0)}};
  return draft.proof(entries);
}

format::SharedPair& pair(C c, int index) { return *c.mutable_proof()->mutable_frame(index); }
format::Entry& entry(C c) { return *c.mutable_proof()->mutable_entries(1); }
uint32_t left(C c, uint32_t index) { return add_term(c, T::LEFT_VARIABLE, 2, {}, index); }
uint32_t right(C c, uint32_t index) { return add_term(c, T::RIGHT_VARIABLE, 2, {}, index); }
void define(C c, uint32_t target, uint32_t value) {
  entry(c).add_definitions(add_term(c, T::EQUAL, 1, {target, value}));
}

// A chain of states that each extract a variable of their own, against itself.
Certificate chain(uint32_t length) {
  std::string text;
  ProofRelation relation{{}, {0}};
  for (uint32_t index = 0; index < length; ++index) {
    text += fmt::format("q{0} {{ extract(h{0}, 8); goto {1} }}", index,
                        index + 1 < length ? fmt::format("q{}", index + 1) : "accept");
    relation.frame.push_back({index, index});
    relation.entries.push_back(both_at({index, 0}, {index + 1}));
  }
  relation.entries.push_back(both_at(kAccepted));
  Draft draft(text, text);
  draft.problem.claim.shared = relation.frame;
  return draft.with_relation(relation);
}

bool closure_fits(const Certificate& certificate, uint64_t steps) {
  certchecker::Budget budget(0);
  budget.spend(certchecker::kBaseSteps - steps);
  try {
    derive_clauses(certchecker::WellFormed(certificate), {certchecker::Obligation::kClosure, 0},
                   budget);
  } catch (const certchecker::Rejected&) {
    return false;
  }
  return true;
}

}  // namespace

TEST_CASE("a frame carries what neither side assigns, and what both assign alike") {
  for (const std::string text : {kIdles.c_str(), "q { extract(y); goto accept }",
                                 "q { consume(1); x' := y; y' := x; goto accept }"}) {
    const Certificate proof = Framed(text, text).proof(kOneLeap);
    CHECK(proof.format_version() == 2);
    CHECK(verdict_on(proof) == "valid");
  }
  CHECK(verdict_on(late_write()) == "valid");
}

TEST_CASE("a write on one side breaks a pair") {
  for (const char* writes :
       {"q { extract(x); goto accept }", "q { extract(y); goto accept }",
        "q { consume(2); x' := y; y' := x; goto accept }",
        "q { consume(2); goto r } r { y := ~y; goto s } s { x := x; goto accept }"}) {
    Framed(writes, kIdles).check_refused(kOneLeap, "closure of entry 0");
    Framed(kIdles, writes).check_refused(kOneLeap, "closure of entry 0");
  }
}

TEST_CASE("a write on one of two merged paths breaks a pair") {
  for (const std::string cases :
       {"$window[0] => writes  1 => accept", "$window[0] => writes  1 => idles"}) {
    const std::string merges = "q { consume(2); cases { " + cases +
                               " } } writes { y := ~y; goto accept } idles { goto accept }";
    Framed(merges, kIdles).check_refused(kOneLeap, "closure of entry 0");
    Framed(kIdles, merges).check_refused(kOneLeap, "closure of entry 0");
  }
}

TEST_CASE("a suspended pair is not assumed, and must be proved to come back into force") {
  for (const uint32_t broken : {0U, 1U}) {
    Framed draft(fmt::format("q {{ extract({}); goto r }} r {{ consume(1); goto accept }}",
                             broken == 0 ? "x" : "y"),
                 "q { consume(2); goto r } r { consume(1); goto accept }");
    const RelationEntry start = both_at({0, 0}, {1});
    for (const std::vector<uint32_t>& suspended : {std::vector{broken}, std::vector{0U, 1U}}) {
      const RelationEntry between = both_at({1, 0}, {2}, suspended);
      draft.check_refused({start, between, both_at(kAccepted)}, "closure of entry 1");
      draft.check_refused({start, between, both_at(kAccepted, {}, suspended)}, "claim of entry 2");
    }
    draft.check_refused({start, both_at({1, 0}, {2}, {1 - broken}), both_at(kAccepted)},
                        "closure of entry 0");
  }
}

TEST_CASE("a pair of the frame starts equal only if the claim shares it") {
  for (const std::vector<SharedPair>& shared :
       {std::vector<SharedPair>{}, {{0, 1}}, {{1, 2}}, {{0, 2}, {1, 1}}}) {
    Framed draft(kIdles, kIdles);
    draft.problem.claim.shared = shared;
    draft.check_refused(kOneLeap, "initial");
  }
  Framed("p { y := 00; goto q }" + kIdles, "p { goto q }" + kIdles)
      .check_refused({both_at({1, 0}, {1}), both_at(kAccepted)}, "initial");
}

TEST_CASE("an ill-formed frame is refused") {
  const char* const wrong_version = "the format version is 2 exactly if there is a frame";
  const char* const in_force = "a definition names a variable of a pair in force";
  const struct {
    const char* reason;
    std::function<void(C)> apply;
  } damages[] = {
      {wrong_version, [](C c) { c.set_format_version(1); }},
      {wrong_version, [](C c) { c.mutable_proof()->clear_frame(); }},
      {wrong_version, [](C c) { c.mutable_refutation(); }},
      {"entry 1: there is no pair 0",
       [](C c) { c.set_format_version(1), c.mutable_proof()->clear_frame(); }},
      {"entry 1: there is no pair 2", [](C c) { entry(c).add_suspended(2); }},
      {"do not rise", [](C c) { entry(c).add_suspended(0); }},
      {"do not rise", [](C c) { entry(c).set_suspended(0, 1), entry(c).add_suspended(0); }},
      {"frame: a variable is shared twice", [](C c) { pair(c, 1).set_left(0); }},
      {"frame: a variable is shared twice", [](C c) { pair(c, 1).set_right(1); }},
      {"frame: there is no variable 2", [](C c) { pair(c, 1).set_left(2); }},
      {"frame: there is no variable 3", [](C c) { pair(c, 1).set_right(3); }},
      {"frame: unknown field", [](C c) { *pair(c, 0).mutable_unknown_fields() = "\x78\x01"; }},
      {"frame: shared variables differ in width",
       [](C c) {
         format::Variable& narrow = *c.mutable_right()->add_variables();
         narrow.set_name("narrow");
         narrow.set_width(1);
         pair(c, 1).set_right(3);
       }},
      {in_force, [](C c) { define(c, left(c, 1), add_term(c, T::CONSTANT, 2)); }},
      {in_force, [](C c) { define(c, right(c, 2), add_term(c, T::CONSTANT, 2)); }},
      {in_force, [](C c) { define(c, right(c, 1), left(c, 1)); }},
      {in_force, [](C c) { define(c, right(c, 1), add_term(c, T::NOT, 2, {right(c, 2)})); }},
  };
  for (const auto& damage : damages) {
    Certificate damaged = late_write();
    damage.apply(damaged);
    // An entry that nothing lands in is held to the same rules.
    if (damage.reason == in_force) {
      *damaged.mutable_proof()->add_entries() = entry(damaged);
      entry(damaged).mutable_definitions()->RemoveLast();
    }
    const std::string verdict = verdict_on(damaged);
    CHECK_MESSAGE(contains(verdict, damage.reason), verdict);
  }
}

TEST_CASE("a leap pays for the pairs that it assigns, and for no others") {
  constexpr uint64_t kSteps = 296;
  for (const uint32_t length : {2U, 200U}) {
    const Certificate proof = chain(length);
    CHECK(verdict_on(proof) == "valid");
    CHECK(closure_fits(proof, kSteps));
    CHECK_FALSE(closure_fits(proof, kSteps - 1));
  }
}

}  // namespace leapcert::testing
