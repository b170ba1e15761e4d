#include "prover/output/conformance/forms.h"
#include "tests/output/dossier/lab.h"
#include "tests/output/report/browser.h"

namespace leapcert::testing {
namespace {

const std::string kMarkup = "<img src=x onerror=\"a()\"></svg>\x1b";
const std::string kMarkupShown = R"x(<img src=x onerror="a()"></svg>\x1b)x";

// Markup wherever a result has text.
conform::Dossier hostile_dossier() {
  const std::string& text = kMarkup;
  const std::vector<conform::Span> spans = {{text, text, 0, 32}};
  conform::Dossier dossier{{text, {text}, {{text, text}}, {}}, {}, {}, {{text, text}}};
  dossier.request.file = text;
  dossier.request.only = {text};
  conform::Conformance& result = dossier.result;
  result.parser = text;
  result.matches = {{text, text, text, {text}, {text}, spans, spans}};
  result.rows = {{text,
                  text,
                  text,
                  text,
                  conform::Outcome::deviates,
                  {},
                  text,
                  {text},
                  conform::ShownFrame{text, text, spans, spans},
                  text,
                  {text}}};
  result.certificates[text] = {"", true, text};
  result.assumptions = result.notes = {text};
  return dossier;
}

}  // namespace

TEST_CASE("a browser shows the dossier's page, in which text from inputs stays text") {
  const Lab lab;
  const std::string frame =
      row_of(Json::parse(lab.conform({"-o", "out", "--json"}).out), kFault)["frame"];
  lab.write("hostile.html", dossier_page(hostile_dossier()));
  const nlohmann::json pages = inspect_pages(lab, {"out/index.html", "hostile.html"});

  const nlohmann::json& sections = pages[0]["sections"];
  CHECK(pages[0]["headline"] == "The parser deviates from 1 of 28 requirements");
  check_shows(sections["table"], {kFault, "RFC 791", "deviates", "stops", "absent"});
  check_shows(pages[0]["unfolded"], {"ipv6.layout", "certificates/"});
  check_shows(sections["deviations"], {"faulty.p4:", "hdr.udp, from byte 34", frame});
  check_shows(sections["layouts"], {"By the specification", "total_length", "totalLength"});
  check_shows(sections["recheck"], {"leapcert audit .", sha256_hex(example("headers.p4"))});
  CHECK(has(pages[0]["pictures"].at(0)["lines"], "IPv4"));
  CHECK(has(pages[0]["pictures"].at(0)["lines"], "hdr.ipv4"));

  // The two sides colour IPv4 alike, and differ where the parser takes data for UDP.
  const nlohmann::json& specified = pages[0]["packet"]["left"]["digits"];
  const nlohmann::json& parsed = pages[0]["packet"]["right"]["digits"];
  REQUIRE(specified.size() > 68);
  CHECK(specified[28]["text"] == frame.substr(28, 1));
  CHECK(specified[28] == parsed[28]);
  CHECK(specified[28]["colour"] != specified[27]["colour"]);
  CHECK(specified[68]["colour"] != parsed[68]["colour"]);

  for (const char* section :
       {"verdict", "deviations", "table", "layouts", "assumptions", "recheck"}) {
    check_shows(pages[1]["sections"][section], {kMarkupShown});
  }
  CHECK(has(pages[1]["pictures"].at(0)["lines"], kMarkupShown));
  for (const nlohmann::json& page : pages) {
    CHECK(!has(page["tags"], "img"));
    CHECK(!has(page["attributes"], "onerror"));
    CHECK(page["loaded"].empty());
    CHECK(page["overflows"] == false);
  }
}

TEST_CASE("no control character from an input reaches a terminal or a JUnit report") {
  const conform::Dossier dossier = hostile_dossier();
  conform::ConformCommand command;
  command.request = dossier.request;
  const conform::ConformReport report{dossier.result, dossier.lines, {}, {}};
  CHECK(contains(conform_text(command, report), kMarkupShown));
  CHECK(!contains(conform_text(command, report) + conform_junit(command, report), "\x1b"));
  CHECK(!contains(conform_junit(command, report), "<img"));
}

}  // namespace leapcert::testing
