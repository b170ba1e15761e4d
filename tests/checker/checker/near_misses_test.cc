// Each relation here would pass a proof rule with one plausible slip, and each claim is false.
#include <doctest/doctest.h>

#include "tests/tools/support/certificates.h"

namespace leapcert::testing {
namespace {

RelationEntry entry(Template left, Template right, std::vector<uint32_t> successors = {},
                    std::vector<Binding> definitions = {}) {
  return {{{left, right}}, std::move(definitions), {}, std::move(successors)};
}

void check_refused(Draft& draft, const std::vector<RelationEntry>& entries,
                   const std::string& obligation) {
  CHECK(draft.honest().has_refutation());
  const Certificate forged = draft.with_relation({entries, {0}});
  CHECK(first_false_obligation(forged) == "obligation " + obligation);
  CHECK(verdict_on(forged).starts_with("obligation " + obligation + ":"));
}

}  // namespace

TEST_CASE("a count is cut by the other side's count after the leap, not before") {
  Draft draft("q { goto accept }", "q { need(2); consume(1); goto accept }");
  check_refused(draft, {entry({kAccept, 0}, {0, 0}, {1}), entry({kAccept, 1}, {kAccept, 1})},
                "closure of entry 0");
}

TEST_CASE("the count of a running side is never cut") {
  Draft draft("q { consume(3); goto accept }", "q { consume(2); goto accept }");
  check_refused(draft, {entry({0, 0}, {0, 0}, {1}), entry({0, 1}, {kAccept, 0})},
                "closure of entry 0");
}

TEST_CASE("a cut count stands for every higher count, on either side") {
  const std::string early =
      "q { consume(1); cases { $window => r } } r { consume(1); goto reject }";
  const std::string late = "q { consume(4); goto reject }";
  Draft draft(early, late);
  Draft mirrored(late, early);
  draft.problem.claim.unit = mirrored.problem.claim.unit = 4;
  const RelationEntry start = entry({0, 0}, {0, 0}, {1});
  CHECK(verdict_on(draft.with_relation({{start, entry({kReject, 1}, {kReject, 0})}, {0}})) ==
        "valid");
  CHECK(verdict_on(mirrored.with_relation({{start, entry({kReject, 0}, {kReject, 1})}, {0}})) ==
        "valid");
}

TEST_CASE("paths that meet keep the writes of each") {
  for (const std::string cases :
       {"$window => writes  1 => accept", "$window => writes  1 => idles"}) {
    Draft draft("bit<1> x; q { consume(1); cases { " + cases +
                    " } }"
                    "writes { x := ~x; goto accept } idles { goto accept }",
                "bit<1> x; q { consume(1); goto accept }");
    const Term left = draft.problem.automata.left.read(draft.terms, 0);
    draft.problem.claim.shared = {{0, 0}};
    draft.problem.claim.on_accept =
        draft.terms.equal(left, draft.problem.automata.right.read(draft.terms, 0));
    const std::vector<Binding> same = {{Symbol::variable(Side::right, 0), left}};
    check_refused(draft,
                  {entry({0, 0}, {0, 0}, {1}, same), entry({kAccept, 0}, {kAccept, 0}, {}, same)},
                  "closure of entry 0");
  }
}

TEST_CASE("a state that runs twice in a leap draws noise twice") {
  Draft draft(R"(bit<1> sum; bit<1> again;
                 zero { sum := 0; again := 1; goto q }
                 q { consume(1); noise(1); sum := sum ^ $noise; again' := 0;
                     cases { again => q  ~sum => accept } })",
              "q { consume(2); goto accept }");
  draft.problem.claim.unit = 2;
  const std::vector<Binding> start = {{Symbol::variable(Side::left, 0), kFalse},
                                      {Symbol::variable(Side::left, 1), kTrue}};
  check_refused(draft, {entry({1, 0}, {0, 0}, {1}, start), entry({kAccept, 0}, {kAccept, 0})},
                "closure of entry 0");
}

TEST_CASE("accepts_at_end accepts with bits in the buffer too") {
  Draft draft("q { consume(2); accepts_at_end; goto reject }",
              "q { consume(1); accepts_at_end; goto reject }");
  check_refused(draft,
                {entry({0, 0}, {0, 0}, {1}), entry({0, 1}, {kReject, 0}, {2}),
                 entry({kReject, 0}, {kReject, 1})},
                "claim of entry 1");
}

TEST_CASE("accepts_at_end accepts at the state's offset, not at the packet's end") {
  Draft draft(
      "q { consume(2); accepts_at_end; goto reject }",
      "q { consume(1); accepts_at_end; goto r } r { consume(1); accepts_at_end; goto reject }");
  check_refused(
      draft,
      {entry({0, 0}, {0, 0}, {1}), entry({0, 1}, {1, 0}, {2}), entry({kReject, 0}, {kReject, 0})},
      "claim of entry 1");
}

TEST_CASE("on endless input, a side that runs for ever does not match one that accepts") {
  const std::string accepts = "q { goto accept }";
  const std::string runs_on = "q { consume(1); goto q }";
  Draft draft(accepts, runs_on);
  draft.problem.claim.endless = true;
  check_refused(draft, {entry({kAccept, 0}, {0, 0}, {1}), entry({kAccept, 1}, {0, 0}, {1})},
                "claim of entry 1");

  Draft mirrored(runs_on, accepts);
  mirrored.problem.claim.endless = true;
  const std::vector entries = {entry({0, 0}, {kAccept, 0}, {1}), entry({0, 0}, {kAccept, 1}, {1})};
  check_refused(mirrored, entries, "claim of entry 1");
  mirrored.problem.claim.relation = Relation::included;
  CHECK(verdict_on(mirrored.with_relation({entries, {0}})) == "valid");
}

TEST_CASE("a definition in a goal is proved, not substituted") {
  Draft draft("q { extract(x, 1); goto accept }", "q { extract(x, 1); x := ~x; goto accept }");
  const Term left = draft.problem.automata.left.read(draft.terms, 0);
  const Term right = draft.problem.automata.right.read(draft.terms, 0);
  draft.problem.claim.on_accept = draft.terms.equal(left, right);
  check_refused(draft,
                {entry({0, 0}, {0, 0}, {1}),
                 entry({kAccept, 0}, {kAccept, 0}, {}, {{Symbol::variable(Side::right, 0), left}})},
                "closure of entry 0");
}

TEST_CASE("variables that are not shared do not start equal") {
  const std::string branches = "bit<1> x; q { consume(1); select(x) { 1 => accept } }";
  Draft draft(branches, branches);
  const Term left = draft.problem.automata.left.read(draft.terms, 0);
  const std::vector entries = {
      entry({0, 0}, {0, 0}, {1, 2}, {{Symbol::variable(Side::right, 0), left}}),
      entry({kAccept, 0}, {kAccept, 0}), entry({kReject, 0}, {kReject, 0})};
  check_refused(draft, entries, "initial");
  draft.problem.claim.shared = {{0, 0}};
  CHECK(verdict_on(draft.with_relation({entries, {0}})) == "valid");
}

TEST_CASE("an empty relation proves nothing") {
  const Draft draft("q { goto accept }", "q { goto accept }");
  CHECK(verdict_on(draft.with_relation({})) == "obligation initial: it is false");
}

}  // namespace leapcert::testing
