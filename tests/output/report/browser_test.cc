// One archive is reported on, and one launch of Chromium opens all its pages.
#include "tests/output/report/browser.h"

#include <doctest/doctest.h>

#include <nlohmann/json.hpp>
#include <set>

#include "tests/output/report/hostile.h"
#include "tests/tools/support/certificates.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using Json = nlohmann::json;
namespace fs = std::filesystem;

const std::string kHostileFile = "<img src=x onerror=\"a('&amp;')\">\\N\x01\xff";
const std::string kHostileFileShown = R"x(<img src=x onerror="a('&amp;')">\N\x01\xff)x";
const std::string kMarkup = "<script>alert(1)</script>";

class Archive {
 public:
  Archive() {
    for (const char* name : {"headers.p4", "reference.p4", "optimised.p4", "faulty.p4"}) {
      scratch_.write(name, example(name));
    }
    prove("proof", {"reference.p4", "optimised.p4"});
    prove("refutation", {"reference.p4", "faulty.p4"});
    prove("outputs", {"reference.p4", "optimised.p4", "--map", "hdr.udp.length=hdr.udp.checksum",
                      "--map", "hdr.udp.checksum=hdr.udp.length"});
    add_weak_claims();
    add_doubtful_certificates();
    add_hostile_certificates();
    reported = run_program({"leapcert", "report", ".", "-o", "pages"}, scratch_.dir());
    open_pages();
  }

  const Json& page(const std::string& name) const { return pages.at(name + ".cert.html"); }

  Finished reported;
  std::map<std::string, Json> pages;

 private:
  void prove(const std::string& name, std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), {"leapcert", "prove", "-o", name + ".cert"});
    const Finished proved = run_program(arguments, scratch_.dir());
    REQUIRE_MESSAGE(proved.code <= 1, proved.err);
  }

  Certificate read(const std::string& name) const {
    Certificate certificate;
    REQUIRE(certificate.ParseFromString(read_file(scratch_.path(name + ".cert"))));
    return certificate;
  }

  void add_weak_claims() const {
    const auto weak = [&](const std::string& name, std::vector<std::string> flags) {
      flags.insert(flags.begin(), {"reference.p4", "optimised.p4"});
      prove(name, flags);
    };
    weak("language", {"--claim", "language"});
    weak("inclusion", {"--claim", "inclusion"});
    weak("none",
         {"--claim", "none", "--require", "left.hdr.udp.isValid() == right.hdr.udp.isValid()"});
    weak("ignored", {"--ignore", "hdr.vlan"});
    weak("filtered", {"--left-filter", "hdr.udp.isValid()", "--right-filter", "hdr.udp.isValid()"});
    weak("vacuous", {"--left-filter", "false", "--right-filter", "false"});
  }

  void add_doubtful_certificates() const {
    scratch_.write("edited.p4", example("optimised.p4"));
    prove("stale", {"reference.p4", "edited.p4"});
    scratch_.write("edited.p4", example("faulty.p4"));
    scratch_.write("gone.p4", example("faulty.p4"));
    prove("missing", {"reference.p4", "gone.p4"});
    fs::remove(scratch_.path("gone.p4"));

    // A proof of inclusion that passes itself off as one of equivalence.
    Certificate posing = read("inclusion");
    *posing.mutable_provenance() = read("proof").provenance();
    posing.mutable_provenance()->set_prover(kMarkup + "\xff");
    posing.mutable_provenance()->add_assumptions("</ul>" + kMarkup);
    scratch_.write("posing.cert", posing.SerializeAsString());

    Certificate broken = read("proof");
    broken.mutable_proof()->clear_initial_entries();
    scratch_.write("broken.cert", broken.SerializeAsString());
  }

  void add_hostile_certificates() const {
    scratch_.write(kHostileFile + ".json", with_hostile_state(example("bmv2/tunnel.json")));
    scratch_.write("other.json", with_hostile_state(example("bmv2/tunnel-faulty.json")));
    prove("hostile-proof", {kHostileFile + ".json", kHostileFile + ".json"});
    prove("hostile-refutation", {kHostileFile + ".json", "other.json"});
    scratch_.write("annotated.p4",
                   replaced(replaced(example("reference.p4"), "TYPE_VLAN:", "tags:"), "state start",
                            "@name(\"" + kMarkup + "\") value_set<bit<16>>(1) tags; state start"));
    prove("javascript:<b>#?'\"", {"annotated.p4", "annotated.p4"});
  }

  void open_pages() {
    std::vector<std::string> names;
    for (const fs::directory_entry& entry : fs::directory_iterator(scratch_.path("pages"))) {
      names.push_back(entry.path().filename());
    }
    // Under plain names, so that the frames need no escaping of their own.
    std::vector<std::string> plain_names;
    for (const std::string& name : names) {
      plain_names.push_back(fmt::format("pages/{}.html", plain_names.size()));
      fs::copy_file(scratch_.path("pages/" + name), scratch_.path(plain_names.back()));
    }
    const Json seen = inspect_pages(scratch_, plain_names);
    for (size_t index = 0; index < names.size(); ++index) {
      pages[names[index]] = seen.at(index);
    }
  }

  ScratchDir scratch_;
};

const Archive& archive() {
  static const Archive kArchive;
  return kArchive;
}

Json field(const char* text, bool underlined) {
  return {{"text", text}, {"underlined", underlined}};
}

}  // namespace

TEST_CASE("a proof shows its verdict, claim, graphs, relation, sources and how to re-check") {
  const Json& page = archive().page("proof");
  const Json& sections = page["sections"];
  CHECK(page["headline"] == "Proved: the parsers are equivalent");
  CHECK(page["colour"] == "rgb(223, 243, 228)");
  CHECK(!sections.contains("standing"));
  check_shows(sections["verdict"], {"reference.p4 against optimised.p4"});
  check_shows(sections["claim"],
              {"every packet of whole bytes", "they agree on: hdr", "Assumptions"});
  check_shows(sections["relation"], {"parse_udp\tparse_udp", "The left is 112 bits ahead.",
                                     "yet to consume are in the left's hdr.ethernet.",
                                     "The same on both sides: hdr.ethernet, hdr.vlan, hdr.ipv4."});
  check_shows(sections["sources"], {sha256_hex(example("headers.p4")) + "\tunchanged"});
  check_shows(sections["recheck"], {"certchecker proof.cert", "valid proof"});
  REQUIRE(page["pictures"].size() == 2);
  CHECK(has(page["pictures"][0]["lines"], "check_fragment"));
  CHECK(!has(page["pictures"][1]["lines"], "check_fragment"));
  CHECK(page["pictures"][0]["redArrows"] == 0);

  const std::string detail = "right.hdr.ipv4.ttl = left.hdr.ipv4.ttl";
  CHECK(!contains(page["text"].get<std::string>(), detail));
  check_shows(page["unfolded"], {detail});
}

TEST_CASE("a refutation shows the packet by each side's fields, and both paths") {
  const Json& page = archive().page("refutation");
  CHECK(page["headline"] == "Refuted: the parsers differ on a packet");
  CHECK(page["colour"] == "rgb(253, 236, 235)");
  check_shows(page["sections"]["verdict"], {"the left accepts after 272 bits"});
  check_shows(page["sections"]["packet"], {"hdr.ipv4, from byte 14"});
  for (const char* side : {"left", "right"}) {
    const Json& digits = page["packet"][side]["digits"];
    std::string hex;
    for (const Json& digit : digits) {
      hex += digit["text"].get<std::string>();
    }
    REQUIRE(hex.size() == 68);
    CHECK(hex.substr(24, 4) == "0800");
    CHECK(hex.substr(46, 2) == "11");
    CHECK(digits[0]["colour"] == digits[27]["colour"]);
    CHECK(digits[27]["colour"] != digits[28]["colour"]);
  }
  // The fault is that the right never looks at this field.
  CHECK(has(page["packet"]["left"]["fields"], field("fragmentOffset", true)));
  CHECK(has(page["packet"]["right"]["fields"], field("fragmentOffset", false)));

  const Json& pictures = page["pictures"];
  using Names = std::set<std::string>;
  CHECK(pictures[0]["path"].get<Names>() ==
        Names{"start", "parse_ipv4", "check_fragment", "accept"});
  CHECK(pictures[1]["path"].get<Names>() == Names{"start", "untagged", "parse_ipv4", "parse_udp"});
  CHECK(pictures[0]["redArrows"] == 3);
  CHECK(pictures[1]["redArrows"] == 3);
  CHECK(has(pictures[1]["lines"], "the packet ends here"));
}

TEST_CASE("outputs that differ are listed, and marked in the packet") {
  const Json& page = archive().page("outputs");
  check_shows(page["sections"]["differences"], {"hdr.udp.length / hdr.udp.checksum"});
  CHECK(has(page["packet"]["left"]["fields"], field("≠ length", false)));
  CHECK(has(page["packet"]["left"]["fields"], field("sourcePort", false)));
}

TEST_CASE("a weak claim does not look like equivalence") {
  const std::map<std::string, std::string> limits = {
      {"language", "What the parsers extract is not compared"},
      {"inclusion", "The right may accept packets that the left does not"},
      {"none", "Either side may accept alone"},
      {"ignored", "left out, and may differ: hdr.vlan"},
      {"filtered", "the left counts as accepting only if hdr.udp.isValid()"},
      {"vacuous", "No packet is accepted by both sides"},
      {"posing", "The right may accept packets that the left does not"}};
  for (const auto& [name, limit] : limits) {
    const Json& page = archive().page(name);
    check_shows(page["sections"]["verdict"], {"Proved", limit});
    CHECK(!contains(page["text"].get<std::string>(), "equivalent"));
    CHECK(page["colour"] != archive().page("proof")["colour"]);
  }
}

TEST_CASE("without its sources a certificate is shown in core names, and the page says so") {
  const std::map<std::string, std::string> problems = {{"stale", "A source has changed"},
                                                       {"missing", "is missing"},
                                                       {"posing", "is not about the sources"}};
  for (const auto& [name, problem] : problems) {
    const Json& page = archive().page(name);
    check_shows(page["sections"]["standing"], {problem, "from the certificate alone"});
    check_shows(page["sections"]["sources"], {"is not confirmed"});
    CHECK(!contains(page["sections"]["verdict"].get<std::string>(), ".p4"));
    CHECK(has(page["pictures"].at(0)["lines"], "init"));
  }
  check_shows(archive().page("stale")["sections"]["sources"], {"\tchanged"});
  CHECK(has(archive().page("missing")["packet"]["left"]["fields"], field("fragmentOffset", true)));
}

TEST_CASE("an index puts invalid and stale certificates first, and in colour") {
  CHECK(archive().reported.code == 2);
  const Json& index = archive().pages.at("index.html");
  CHECK(index["headline"] == "4 of 16 certificates need attention");
  const Json& rows = index["rows"];
  REQUIRE(rows.size() == 16);
  check_shows(rows[0]["text"], {"broken.cert", "INVALID"});
  check_shows(rows[3]["text"], {"stale.cert", "STALE"});
  CHECK(std::set{rows[0]["colour"], rows[3]["colour"], rows[4]["colour"]}.size() == 3);
  for (const Json& row : rows) {
    CHECK(fs::is_regular_file(row["link"].get<std::string>()));
  }
  CHECK(!contains(archive().page("broken")["text"].get<std::string>(), "Proved"));
}

TEST_CASE("markup in a state, a file name, an annotation or the provenance stays text") {
  for (const char* name : {"hostile-proof", "hostile-refutation"}) {
    const Json& page = archive().page(name);
    check_shows(page["sections"]["verdict"], {kHostileFileShown});
    check_shows(page["text"], {kHostileShown});
    CHECK(has(page["pictures"].at(0)["lines"], kHostileShown));
  }
  const Json& annotated = archive().page("javascript:<b>#?'\"");
  check_shows(annotated["sections"]["claim"], {kMarkup});
  check_shows(annotated["sections"]["recheck"], {R"(certchecker 'javascript:<b>#?'\''".cert')"});
  check_shows(annotated["title"], {"javascript:<b>#?'\".cert"});
  check_shows(archive().page("posing")["sections"]["sources"],
              {kMarkup + "\\xff", "</ul>" + kMarkup});
}

TEST_CASE("no page has a foreign element, refers to anything outside, or is too wide") {
  for (const auto& entry : archive().pages) {
    const Json& page = entry.second;
    INFO(entry.first);
    for (const char* tag : {"script", "img", "i", "link", "iframe", "image", "object"}) {
      CHECK(!has(page["tags"], tag));
    }
    for (const char* attribute : {"src", "onerror", "xlink:href"}) {
      CHECK(!has(page["attributes"], attribute));
    }
    CHECK(has(page["attributes"], "href") == (entry.first == "index.html"));
    CHECK(page["loaded"].empty());
    CHECK(page["overflows"] == false);
  }
}

}  // namespace leapcert::testing
