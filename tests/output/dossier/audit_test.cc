#include "certchecker/format.h"
#include "prover/tasks/prove/prove.h"
#include "tests/output/dossier/lab.h"

namespace leapcert::testing {
namespace {

namespace fs = std::filesystem;

struct Filed : Lab {
  Filed() {
    REQUIRE(conform({"-o", "filed/out"}).code == 1);
    const Json index = Json::parse(read("filed/out/index.json"));
    for (const Json& listed : index["certificates"]) {
      (listed["verdict"] == "proved" ? proofs : refutations)
          .push_back("filed/out/" + listed["path"].get<std::string>());
    }
    REQUIRE(proofs.size() > 1);
  }

  void expect(const char* status, int code, const std::string& finding,
              const std::string& what = "filed") const {
    const Finished audited = leapcert({"audit", what, "--json"});
    INFO(audited.out);
    CHECK(audited.code == code);
    CHECK(Json::parse(audited.out)["status"] == status);
    CHECK(contains(audited.out, finding));
  }

  void edit_certificate(const std::string& name,
                        const std::function<void(certchecker::Certificate&)>& change) const {
    certchecker::Certificate certificate;
    REQUIRE(certificate.ParseFromString(read(name)));
    change(certificate);
    write(name, certificate.SerializeAsString());
  }

  // Edits the page, and its hash in the index.
  void forge_page() const {
    const std::string hash = sha256_hex(read("filed/out/index.html"));
    edit("filed/out/index.html", "deviates from", "conforms to");
    edit("filed/out/index.json", hash, sha256_hex(read("filed/out/index.html")));
  }

  Words proofs;
  Words refutations;
};

}  // namespace

TEST_CASE_FIXTURE(Filed, "a dossier passes from any folder, and when moved with its sources") {
  expect("current", 0, R"("verdict":"deviates")");
  CHECK(leapcert({"audit", "."}, "filed/out").code == 0);
  fs::create_directory(path("moved"));
  fs::rename(path("filed"), path("moved/filed"));
  expect("missing", 1, "faulty.p4 is missing", "moved");
  fs::rename(path("src"), path("moved/src"));
  expect("current", 0, R"("findings":[])", path("moved/filed/out/"));
  fs::rename(path("moved/src/headers.p4"), path("headers.p4"));
  expect("missing", 1, "headers.p4 is missing", "moved");
  CHECK(leapcert({"audit", "moved", "-I", "."}).code == 0);
}

TEST_CASE_FIXTURE(Filed, "audit fails on whatever was changed in a dossier") {
  SUBCASE("a source") {
    edit("src/headers.p4", "// The headers", "// Some headers");
    expect("stale", 1, "headers.p4 has changed");
  }
  SUBCASE("a source, with its hash in the index") {
    write("src/faulty.p4", example("reference.p4"));
    edit("filed/out/index.json", sha256_hex(example("faulty.p4")),
         sha256_hex(example("reference.p4")));
    expect("mismatch", 1, "today's files give 'conforms'");
  }
  SUBCASE("a verdict") {
    edit("filed/out/index.json", "\"deviates\"", "\"conforms\"");
    expect("mismatch", 1, "has ipv4.later-fragment as 'conforms'");
  }
  SUBCASE("a sentence") {
    edit("filed/out/index.json", R"("text": ")", R"("text": "never: )");
    expect("mismatch", 1, "index.json is not what");
  }
  SUBCASE("the version in the index alone") {
    edit("filed/out/index.json", version_text(), "leapcert 0.0.1");
    expect("mismatch", 1, "names another prover");
  }
  SUBCASE("half the index") {
    write("filed/out/index.json", read("filed/out/index.json").substr(0, 300));
    expect("invalid", 2, "is damaged");
  }
  SUBCASE("a path that leaves the folder") {
    edit("filed/out/index.json", proofs[0].substr(10), "../other.cert");
    expect("invalid", 2, "no certificate below its folder");
  }
  SUBCASE("the page") {
    forge_page();
    expect("mismatch", 1, "index.html is not what");
  }
  SUBCASE("the frames") {
    write("filed/out/deviations.pcap", read("filed/out/deviations.pcap").substr(0, 24));
    expect("mismatch", 1, "deviations.pcap is not the file");
  }
  SUBCASE("a missing certificate") {
    fs::remove(path(proofs[0]));
    expect("missing", 1, proofs[0].substr(10) + " is missing");
  }
  SUBCASE("an extra certificate") {
    write("filed/out/more.cert", read(proofs[0]));
    expect("mismatch", 1, "more.cert is in its folder");
  }
  SUBCASE("an exchanged certificate") {
    write(proofs[0], read(proofs[1]));
    expect("mismatch", 1, "has another");
    expect("mismatch", 1, "has another", proofs[0]);
  }
  SUBCASE("an invalid certificate") {
    edit_certificate(
        proofs[0], [](auto& certificate) { certificate.mutable_proof()->clear_initial_entries(); });
    expect("invalid", 2, "is invalid");
  }
}

TEST_CASE_FIXTURE(Filed, "another version's page may differ, but not its verdicts") {
  edit("filed/out/index.json", version_text(), "leapcert 0.0.1");
  forge_page();
  for (const Words& names : {proofs, refutations}) {
    for (const std::string& name : names) {
      edit_certificate(name, [](auto& certificate) {
        certificate.mutable_provenance()->set_prover("leapcert 0.0.1");
      });
    }
  }
  expect("current", 0, "derives only its verdicts and certificates");
  edit("filed/out/index.json", "\"stops\"", "\"conforms\"");
  expect("mismatch", 1, "has ipv4.options as 'conforms'");
}

TEST_CASE_FIXTURE(Filed, "one certificate is audited and reported as part of its dossier") {
  for (const std::string& name : {proofs[0], refutations.at(0)}) {
    expect("current", 0, "\"statement\"", name);
    CHECK(leapcert({"report", name, "-o", "page.html"}).code == 0);
    CHECK(contains(read("page.html"), "Part of a dossier"));
  }
  write("alone.cert", read(proofs[0]));
  expect("missing", 1, "it is part of a dossier", "alone.cert");
  CHECK(contains(leapcert({"audit", "."}).out, "1 certificate and 1 dossier: 1 valid"));
}

}  // namespace leapcert::testing
