#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "prover/tasks/run/single_parser.h"
#include "tests/lang/gkat/programs.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

ParserResult compare(const std::string& left, const std::string& right,
                     std::vector<std::string> flags = {}) {
  return prove_texts(".gkat", left, right, std::move(flags));
}

std::string string_of(const ParserResult& result) {
  return result.counterexample ? result.counterexample->text.value_or("") : "proved";
}

// From "{a b} p {}" to "3p0".
std::string compact(const std::string& spelt) {
  std::string result;
  for (const char c : spelt) {
    if (c == '{') {
      result += '0';
    } else if (c == 'a' || c == 'b') {
      result.back() = static_cast<char>(result.back() + 1 + c - 'a');
    } else if (c == 'p' || c == 'q') {
      result += c;
    }
  }
  return result;
}

// The guarded strings with up to two actions that the lowered automaton accepts.
std::set<std::string> accepted_strings(const Expression& program) {
  const ScratchDir scratch;
  Request request;
  request.files.left = scratch.write("x.gkat", program.text() + "(if (and a b) p q)") + "#left";
  SingleParser single(request);
  single.lower({}, false);
  const std::vector<std::string> atoms = {"{}", "{a}", "{b}", "{a b}"};
  std::vector<std::string> strings = atoms;
  std::set<std::string> accepted;
  for (size_t next = 0; next < strings.size(); ++next) {
    const BitVector packet = single.parser->notation->read({"", "", strings[next]});
    if (run_automaton(single.terms, single.parser->automaton, packet, {}).accepted) {
      accepted.insert(compact(strings[next]));
    }
    for (size_t choice = 0; choice < 8 && compact(strings[next]).size() < 5; ++choice) {
      strings.push_back(strings[next] + (choice < 4 ? " p " : " q ") + atoms[choice % 4]);
    }
  }
  return accepted;
}

}  // namespace

TEST_CASE("runs that fail or never end count for nothing") {
  for (const char* dead :
       {"(seq p (test 0))", "(while 1 q)", "(while 1 (test 1))",
        "(seq p (test a) (test (not a)) q)", "(seq (test a) (while a (seq p (test a))))"}) {
    const ParserResult result = compare("(test 0)", dead);
    CHECK(result.verdict == Verdict::proved);
    CHECK(result.vacuous);
  }
  CHECK(string_of(compare("(while a (if b p (test 1)))", "(while a (seq (test b) p))")) ==
        "proved");
}

TEST_CASE("a state that can never accept is in the automaton, and the proof deals with it") {
  const ScratchDir scratch;
  const Finished lowered =
      run_program({"leapcert", "lower", scratch.write("x.gkat", "(seq p (while 1 q))")});
  CHECK(contains(lowered.out, "after_p {"));
}

TEST_CASE("a refutation is a guarded string in the names of both files") {
  const ParserResult result = compare("(seq (test ready) send (test done))",
                                      "(seq (test ready) send (test (and done (not lost))))");
  CHECK(string_of(result) == "{ready} send {done lost}");
  CHECK(contains(result.counterexample.value_or(Explanation{}).reason,
                 "only the left has it; the right fails at symbol 2"));
  CHECK(string_of(compare("(seq (test x) x)", "x", {"--claim", "inclusion"})) == "proved");
  CHECK(string_of(compare("x", "(seq (test x) x)", {"--claim", "inclusion"})) == "{} x {}");
}

TEST_CASE("a difference near the start is found without exploring the rest") {
  std::string rest = "(seq";
  for (int action = 0; action < 2000; ++action) {
    rest += " (if a p q)";
  }
  const ParserResult result =
      compare("(if b (seq r s) " + rest + "))", "(if b (seq s s) " + rest + "))");
  CHECK(contains(string_of(result), "s {}"));
  CHECK(result.statistics.leaps < 50);
}

TEST_CASE("random programs agree with an enumeration of their short guarded strings") {
  std::map<Verdict, unsigned> verdicts;
  for (uint32_t seed = 1; seed <= rounds(150); ++seed) {
    Random random(seed);
    const Expression left = random_program(random, 3);
    const bool may_differ = seed % 2 == 0;
    const Expression right = rewritten(random, left, may_differ);
    CAPTURE(left.text());
    CAPTURE(right.text());
    const std::set<std::string> strings = guarded_strings(right, 2);
    CHECK(accepted_strings(right) == strings);

    const ParserResult result = compare(left.text(), right.text());
    ++verdicts[result.verdict];
    if (result.verdict == Verdict::proved) {
      CHECK(guarded_strings(left, 2) == strings);
      continue;
    }
    CHECK(may_differ);
    const std::string witness = compact(string_of(result));
    if (const size_t actions = std::max<size_t>(witness.size() / 2, 1); actions <= 3) {
      CHECK(guarded_strings(left, actions).contains(witness) !=
            guarded_strings(right, actions).contains(witness));
    }
  }
  CHECK(verdicts[Verdict::proved] > 70);
  CHECK(verdicts[Verdict::refuted] > 15);
}

TEST_CASE("bad input is refused, with its place") {
  const std::pair<const char*, const char*> cases[] = {
      {"", "1:1: error: expected a program, but found the end of the file"},
      {"(seq p", "1:1: error: this bracket is never closed"},
      {"(seq p)", "1:7: error: expected more in (seq PROGRAM PROGRAM...)"},
      {"(if a p q r)", "1:11: error: expected ')' in (if GUARD PROGRAM PROGRAM)"},
      {"(and a b)", "1:2: error: expected a program: seq, if, while or test"},
      {"(test (seq p q))", "1:8: error: expected a guard: not, and or or"},
      {"(test 2)", "1:7: error: expected a guard, but found '2'"},
      {"(seq p 1)", "1:8: error: expected a program, but found '1'"},
      {"(seq p while)", "1:8: error: expected a program, but found 'while'"},
      {"p_1", "1:2: error: a GKAT file has only brackets"},
      {"p q r", "1:5: error: expected (equiv 0) or (equiv 1)"},
      {"p q (equiv 2)", "1:12: error: expected (equiv 0) or (equiv 1)"},
      {"p q (equiv 1) p", "1:15: error: expected the end of the file"}};
  for (const auto& bad : cases) {
    const std::string error = input_error_of([&] { compare(bad.first, "p"); });
    CHECK_MESSAGE(contains(error, bad.second), error);
  }
  CHECK(contains(input_error_of([] { compare("p", "p", {"--bytes"}); }), "do not apply"));
  CHECK(contains(input_error_of([] {
                   compare("p", "p", {"--claim", "errors"});
                 }),
                 "language or inclusion"));
  CHECK(contains(input_error_of([] {
                   compare("p", "p", {"--left-filter", "1"});
                 }),
                 "has no fields"));
}

TEST_CASE("check tests a file's own mark") {
  const ScratchDir scratch;
  const auto leapcert = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "leapcert");
    return run_program(std::move(arguments), scratch.dir());
  };
  scratch.write("same.txt", "(if a p q)\n(if (not a) q p)\n(equiv 1)\n");
  scratch.write("other.txt", "p q (equiv 0)");
  scratch.write("wrong.txt", "(if a p q)\np\n(equiv 1)\n");
  scratch.write("unmarked.gkat", "p q");
  scratch.write("a.p4a", "q { goto accept }");

  CHECK(leapcert({"check", "same.txt", "-o", "out"}).out ==
        "same.txt: 1 of 1 expectation met, with certificates checked and saved in out\n");
  CHECK(leapcert({"check", "other.txt", "-o", "out"}).code == 0);
  CHECK(run_program({"certchecker", scratch.path("out/same.cert")}).code == 0);
  CHECK(run_program({"certchecker", scratch.path("out/other.cert")}).code == 1);
  CHECK(leapcert({"audit", "out"}).code == 0);
  CHECK(
      contains(leapcert({"check", "same.txt", "--no-certificate"}).out, "no certificate was made"));

  const Finished wrong = leapcert({"check", "wrong.txt"});
  CHECK(wrong.code == 1);
  CHECK(wrong.out.starts_with(
      "wrong.txt:3:1: failed: expected to be equivalent\nrefuted: wrong.txt#left"));
  const auto json = nlohmann::json::parse(leapcert({"check", "wrong.txt", "--json"}).out);
  CHECK(json["passed"] == false);
  CHECK(json["expectations"][0]["line"] == 3);
  CHECK(json["expectations"][0]["result"]["verdict"] == "refuted");

  CHECK(leapcert({"check", "same.txt", "--timeout", "0"}).code == 3);
  CHECK(contains(leapcert({"check", "unmarked.gkat"}).err, "states no expectation"));
  CHECK(leapcert({"check", "a.p4a"}).code == 2);
  CHECK(contains(leapcert({"prove", "same.txt#up", "same.txt#left"}).err, "#left and #right"));
  CHECK(contains(leapcert({"prove", "a.p4a", "same.txt#left"}).err, "compares only with another"));
}

}  // namespace leapcert::testing
