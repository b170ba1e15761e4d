#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using nlohmann::json;

// Runs leapcert beside a.abnf, b.abnf and p.p4a.
struct Workspace : ScratchDir {
  explicit Workspace(const std::string& a, const std::string& b = "", const std::string& p = "") {
    write("a.abnf", a);
    write("b.abnf", b);
    write("p.p4a", p);
  }
  Finished run(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), "leapcert");
    return run_program(arguments, dir());
  }
  json answer(std::vector<std::string> arguments) const {
    arguments.emplace_back("--json");
    return json::parse(run(arguments).out);
  }
};

// "same", or the string that tells the first rules apart.
std::string difference(const std::string& left, const std::string& right,
                       std::vector<std::string> flags = {}) {
  const ScratchDir scratch;
  flags.insert(flags.begin(),
               {scratch.write("a.abnf", left) + "#r", scratch.write("b.abnf", right) + "#r"});
  const ParserResult result = prove_checked(flags).parsers.at(0);
  REQUIRE(result.verdict != Verdict::unknown);
  return result.counterexample ? result.counterexample->text.value_or("") : "same";
}

}  // namespace

TEST_CASE("each construct means what its RFC says") {
  const char* cases[][3] = {
      {R"(r = "aB")", "R = (%x41 / %d97) (%b1000010 / %X62)", "same"},
      {R"(r = %s"aB" %I"-")", "r = %x61.42.2d", "same"},
      {R"(r = "a")", R"(r = %s"a")", R"("A")"},
      {R"(r = "1" "2" / "3")", R"(r = "3" / "12")", "same"},
      {R"(r = 2*3"1" *1"2")", R"(r = "11" ["1"] ["2"])", "same"},
      {R"(r = *"1" "1")", R"(r = 1*"1")", "same"},
      {"r =/ \"2\"\nr = \"1\"\nr =/ \"3\"", "r = %x31-33", "same"},
      {"r = 0<prose> 0missing 0r", R"(r = "")", "same"},
      {R"(r = "1""2"1*SP(*CR/*LF))", R"(r = "12" 1*SP (*CR / *LF))", "same"},
      {"r = HEXDIG\ndigit = \"x\"", R"(r = DIGIT / "a" / "b" / "c" / "d" / "e" / "f")", "same"},
      {"r = char\nCHAR = \"1\"", "r = %x31", "same"},
      {"r = BIT\nBIT =/ \"2\"", "r = %x30-32", "same"},
      {"r = LWSP", "r = *(WSP / CR LF (SP / HTAB))", "same"},
      {"r = CTL / VCHAR / SP", "r = CHAR", R"("\x00")"},
      {R"(r = 1#"e")", R"(r = *("," *WSP) "e" *(*WSP "," [*WSP "e"]))", "same"},
      {"r = #\"e\"\nOWS = <elsewhere>", R"(r = [("," / "e") *(*WSP "," [*WSP "e"])])", "same"},
      {"r = #%s\"e\"\nOWS = \"\"", "r = [1*\",\" / 1#%s\"e\"]\nOWS = \"\"", R"(",e")"},
      {"r = 2#2\"e\"\nOWS = \"\"", R"(r = *"," "e" 1*"," "e" *",")", "same"},
      {"r = %x0-10FFFF", "r = %x0-1FFFFF", R"("\u{110000}")"},
      {"r = *%x0-1FFFFF", "r = *%x0-200000", R"("\u{200000}")"},
      {"r = %x61", "r = %x61 / %x100061", R"("\u{100061}")"},
      {R"(r = DQUOTE "\" CRLF %xA0)", "r = 9OCTET", R"("\"\\\r\n\xA0")"},
      {"  r = \"1\" ; [Page 2]\r\n\r\nName  [Page 3]\r\n\f\r\nRFC 1  Title\r\n\t\";\"\r\n",
       "r = %x31.3b", "same"},
  };
  for (const auto& row : cases) {
    CHECK_MESSAGE(difference(row[0], row[1]) == row[2], std::string(row[0]));
  }
  CHECK(difference(R"(r = "10" BIT)", "r = %b1.0 %b0-1", {"--bits"}) == "same");
  CHECK(difference(R"(r = "10" BIT)", R"(r = "101")", {"--bits"}) == R"("100")");
  CHECK(difference("r = DIGIT", "r = HEXDIG", {"--claim", "inclusion"}) == "same");
  CHECK(difference("r = HEXDIG", "r = *DIGIT", {"--claim", "inclusion"}) == R"("a")");
}

TEST_CASE("what cannot be read or compared is refused, by name and place") {
  const char* cases[][2] = {
      {"", "1:1: error: this grammar has no rule"},
      {"r = x\nx = \"(\" [x] \")\"", "2:10: error: cannot compare 'r': 'x' is recursive"},
      {"r = [<a b>]", "1:6: error: cannot compare 'r': <a b> is a prose value"},
      {"r = SP / x", "1:10: error: cannot compare 'r': 'x' is undefined"},
      {"r = SP\nR = SP", "2:1: error: cannot compare 'r': 'r' is a duplicate"},
      {"r =/ SP", "1:1: error: cannot compare 'r': '=/' adds to 'r', which has no definition"},
      {"r =\nx = SP", "1:1: error: cannot compare 'r': the definition of 'r' is empty"},
      {"r = SP\nSP", "2:1: error: this line starts no rule"},
      {"Some words\nr = SP", "1:1: error: expected a rule"},
      {"r = SP /", "1:8: error: the rule ends where"},
      {"r = SP x = SP", "1:10: error: unexpected '='"},
      {"r = (SP]", "1:5: error: this '(' is not closed"},
      {"r = \"a", "1:5: error: this string is not closed"},
      {"r = \"\xc3\xa9\"", "1:6: error: a string holds only printable ASCII"},
      {"r =\u00a0SP", "1:4: error: ABNF is ASCII outside its comments, and this no-break space"},
      {"r = SP | CR", "1:8: error: ABNF has no such character"},
      {"r = 2 SP", "1:5: error: an element must follow this count"},
      {"r = (SP / CR)*LF", "1:14: error: '*' repeats what follows it"},
      {"r = SP*2LF", "1:7: error: '*' repeats what follows it"},
      {"r = %", "1:5: error: expected %b, %d or %x"},
      {"r = 3*2SP", "1:5: error: this count ends below its start"},
      {"r = 1**SP", "1:5: error: expected a count"},
      {"r = %x39-30", "1:5: error: this range ends below its start"},
      {"r = %x30-39.30", "1:5: error: expected a value"},
      {"r = %b12", "1:5: error: expected a value"},
      {"r = %x30.", "1:5: error: expected a value"},
      {"r = %o7", "1:5: error: expected %b, %d or %x"},
  };
  for (const auto& row : cases) {
    const std::string error = input_error_of([&] { difference(row[0], "r = SP"); });
    CHECK_MESSAGE(contains(error, row[1]), error);
  }
  for (const std::string flag : {"--bits", "--bytes"}) {
    CHECK(contains(input_error_of([&] { difference("r = %x100", "r = %x0", {flag}); }),
                   "1:5: error: the value 256 does not fit"));
  }
}

TEST_CASE(
    "where a symbol is a bit, what looks like more bits is refused at its place in the file") {
  const char* cases[][2] = {
      {"r = %b01", "a.abnf:1:5: error: these digits are one symbol"},
      {"r = %b1.00", "a.abnf:1:5: error: these digits are one symbol"},
      {"r = BIT %x00-01", "a.abnf:1:9: error: these digits are one symbol"},
      {"r = BIT x\nx = BIT DIGIT", "a.abnf:2:9: error: the value 57 does not fit"},
      {"r = BIT 1#BIT", "a.abnf:1:9: error: the value 44 does not fit"},
  };
  for (const auto& row : cases) {
    const std::string error = input_error_of([&] { difference(row[0], "r = BIT", {"--bits"}); });
    CHECK_MESSAGE(contains(error, row[1]), error);
    const Finished run = Workspace(row[0]).run({"run", "a.abnf", "--bits", "--text", "111"});
    CHECK(run.code == 2);
    CHECK_MESSAGE(run.err.starts_with("a.abnf:"), run.err);
  }
  CHECK(difference("r = %b01", "r = %x1") == "same");
}

TEST_CASE("a bounded verdict says so, and whether its string is an artefact") {
  const Workspace space(
      "r = \"(\" [r] \")\"\nflat = \"()\" / \"(())\" / \"((()))\"\nodd = \"()\" / \"1\"");
  const Finished proved =
      space.run({"prove", "a.abnf#r", "a.abnf#flat", "--depth", "2", "-o", "x.cert"});
  CHECK(proved.out.starts_with("proved up to depth 2: "));
  CHECK(contains(run_program({"certchecker", space.path("x.cert")}).out, "unrolled to depth 2"));
  CHECK(space.run({"audit", "x.cert"}).code == 0);
  CHECK(space.run({"export", "x.cert"}).code == 0);

  const json shallow = space.answer({"prove", "a.abnf#r", "a.abnf#flat", "--depth", "1"});
  CHECK(shallow["depth"] == 1);
  CHECK(shallow["counterexample"]["artefact"] == true);
  const json deep = space.answer({"prove", "a.abnf#r", "a.abnf#flat", "--depth", "3"});
  CHECK(deep["counterexample"]["text"] == "\"(((())))\"");
  CHECK(deep["counterexample"]["artefact"] == false);
  const json real = space.answer({"prove", "a.abnf#r", "a.abnf#odd", "--depth", "1"});
  CHECK(real["counterexample"]["artefact"] == false);
  CHECK(space.answer({"prove", "a.abnf#odd", "a.abnf#flat", "--depth", "1"})["depth"].is_null());
}

TEST_CASE("two grammars give a table, with a certificate for each step") {
  const std::string left = "s = 2SP\nw = SP\nn = WSP\nd = CR\nold = SP\n";
  const std::string right = "D = LF\nn = SP\nw = WSP\ns = SP SP\nnew = SP\n";
  const Workspace space(left + "r = \"1\" [r]", right + "r = \"1\" [\"1\" [r]]");
  const json table = space.answer({"prove", "a.abnf", "b.abnf", "-o", "x.cert"});
  std::string changes;
  for (const json& row : table["rules"]) {
    changes += row["change"].get<std::string>() + ",";
  }
  CHECK(changes == "same,wider,narrower,different,undecided,");
  CHECK(table["rules"][2]["left_only"] == R"("\t")");
  CHECK(table["rules"][3]["right_only"] == R"("\n")");
  CHECK(table["left_only_rules"] == json{"old"});
  CHECK(table["right_only_rules"] == json{"new"});
  CHECK(run_program({"certchecker", space.path("x.n.inclusion.cert")}).code == 0);
  CHECK(run_program({"certchecker", space.path("x.d.inclusion.cert")}).code == 1);
  CHECK(space.run({"audit", "."}).code == 0);
  CHECK(space.run({"prove", "a.abnf", "b.abnf"}).code == 3);
  CHECK(contains(space.run({"prove", "a.abnf", "b.abnf", "--depth", "2"}).out, "an artefact"));

  const Workspace widened("s = SP\nw = SP", "s = SP\nw = WSP");
  CHECK(widened.run({"prove", "a.abnf", "a.abnf"}).code == 0);
  CHECK(widened.run({"prove", "a.abnf", "b.abnf"}).code == 1);
  CHECK(widened.run({"prove", "a.abnf", "b.abnf", "--claim", "inclusion"}).code == 0);
  CHECK(widened.run({"prove", "b.abnf", "a.abnf", "--claim", "inclusion"}).code == 1);
  CHECK(Workspace("a = SP", "b = SP").run({"prove", "a.abnf", "b.abnf"}).code == 2);
}

TEST_CASE("a table says which verdicts are bounded, or hold of no string") {
  const Workspace space("flat = SP\nnest = SP [nest]\nendless = SP endless");
  const std::vector<std::string> command = {"prove", "a.abnf", "a.abnf", "--depth", "2"};
  const std::string text = space.run(command).out;
  CHECK(contains(text, "endless  same         up to depth 2; neither has any string\n"));
  CHECK(contains(text, "3 same; 2 only up to depth 2\n"));
  const json table = space.answer(command);
  CHECK(table["depth"] == 2);
  CHECK(table["rules"][1]["vacuous"] == false);
  CHECK(table["rules"][2]["vacuous"] == true);
  CHECK(space.answer({"prove", "a.abnf", "a.abnf"})["depth"].is_null());
}

TEST_CASE("against a grammar, a parser has the strings that it accepts with no payload") {
  const auto code = [](const std::string& rule, const std::string& parser,
                       std::vector<std::string> arguments = {"prove", "a.abnf", "p.p4a"}) {
    return Workspace("r = " + rule, "", parser).run(std::move(arguments)).code;
  };
  const std::string one = "q { extract(x, 8); select(x) { 0x31 => accept } }";
  CHECK(code("%x31", one) == 0);
  CHECK(code("1*%x31", one) == 1);
  CHECK(code("%x31 *OCTET", one) == 1);
  CHECK(code("1*%x31", one, {"prove", "p.p4a", "a.abnf", "--claim", "inclusion"}) == 0);
  CHECK(code("OCTET", "q { consume(4); goto accept }") == 1);
  CHECK(code("4BIT", "q { consume(4); goto accept }", {"prove", "a.abnf", "p.p4a", "--bits"}) == 0);
  CHECK(code("OCTET", "q { need(8); goto s } s { consume(8); goto accept }") == 0);
  CHECK(code("OCTET", "q { need(16); goto s } s { consume(8); goto accept }") == 2);
  CHECK(code("%x31", one, {"prove", "a.abnf", "p.p4a", "--claim", "outputs"}) == 2);
  CHECK(code("%x31", one, {"prove", "p.p4a", "p.p4a", "--depth", "1"}) == 2);
}

TEST_CASE("run gives a parse tree, or where matching stopped") {
  const Workspace space(
      "sum = sum \"+\" sum / one\none = \"1\"\nloop = *[loop] / <more>\n"
      "lines = *(\"1\" CRLF)",
      "wide = %x20AC");
  CHECK(space.run({"run", "a.abnf#sum", "--text", "1+1"}).out ==
        "accept: sum matches 3 bytes\n  sum \"1+1\"\n    sum \"1\"\n      one \"1\"\n"
        "    sum \"1\"\n      one \"1\"\n");
  CHECK(space.answer({"run", "a.abnf#sum", "--text", "1+1+1+1"})["tree"].size() == 11);
  CHECK(space.answer({"run", "a.abnf#lines", "--text", "1\n1\nx", "--crlf"})["stopped"] ==
        json{{"offset", 6}, {"line", 3}, {"column", 1}, {"expected", {"\"1\"", "the end"}}});
  CHECK(space.answer({"run", "a.abnf#loop", "--text", ""})["accepted"] == true);
  CHECK(contains(space.run({"run", "a.abnf#loop", "--text", "x"}).err, "<more> is a prose value"));
  CHECK(space.answer({"run", "a.abnf#one", "--hex", "31"})["accepted"] == true);
  CHECK(space.answer({"run", "a.abnf#one", "--text", "1", "--bits"})["accepted"] == true);
  CHECK(space.answer({"run", "b.abnf", "--text", "\xe2\x82\xac"})["accepted"] == true);
  CHECK(space.answer({"run", "b.abnf", "--text", "\xe2\x82\xac", "--bytes"})["accepted"] == false);
  CHECK(space.run({"run", "b.abnf", "--text", "\xe2"}).code == 2);
}

TEST_CASE("check finds what is amiss in a grammar") {
  const Workspace space(
      "top = twice lost Lost endless more\ntwice = SP\ntwice = CR\n"
      "endless = SP endless\nmore =/ SP\nspare = [spare]\n",
      "top = part\npart = SP\nspare = CR");
  const json report = space.answer({"check", "a.abnf"});
  const char* expected[] = {"'lost' is undefined", "'twice' is a duplicate", "'endless' is empty",
                            "'=/' adds to 'more'", "'spare' is unused"};
  REQUIRE(report["findings"].size() == 6);
  CHECK(report["findings"][0]["message"].get<std::string>().starts_with("'top' is empty"));
  for (size_t index = 0; index < std::size(expected); ++index) {
    CHECK(report["findings"][index + 1]["message"].get<std::string>().starts_with(expected[index]));
  }
  CHECK(space.run({"check", "a.abnf"}).code == 1);
  CHECK(space.run({"check", "b.abnf"}).code == 0);
  CHECK(Workspace("r = #SP\nOWS = SP").answer({"check", "a.abnf"})["findings"].empty());
  CHECK(Workspace("r = #SP").answer({"check", "a.abnf"})["findings"].empty());
  CHECK(space.answer({"check", "b.abnf#spare"})["findings"].size() == 2);
}

}  // namespace leapcert::testing
