// The folder of `diff -o`, and what the other commands make of its certificates.
#include "certchecker/check.h"
#include "tests/output/changes/desk.h"

namespace leapcert::testing {
namespace {

namespace fs = std::filesystem;

struct SavedDiff : Desk {
  std::string status_of(const std::string& name) const {
    return Json::parse(leapcert({"audit", "out/" + name, "--json"}).out)["status"];
  }
  void put(const std::string& from, const std::string& to) const {
    write("out/" + to, read_file(path(from)));
  }

  const Json result = json({"diff", "old.p4", "new.p4", "-o", "out"}, 1);
};

TEST_CASE_FIXTURE(SavedDiff, "the certificates are valid, and audit says what each states") {
  REQUIRE(result["rest"] == Json{"rest-1.cert", "rest-2.cert"});
  CHECK(run_program({"certchecker", "rest-1.cert", "rest-2.cert"}, path("out")).code == 0);
  CHECK(run_program({"certchecker", result["changes"][0]["certificate"]}, path("out")).code == 1);
  CHECK(run_program({"sha256sum", "-c", "diff.sha256"}, path("out")).code == 0);
  const Finished audited = leapcert({"audit", "out"});
  CHECK(audited.code == 0);
  CHECK(contains(audited.out, "proof 2 of 2 that nothing else changed"));
  CHECK(contains(audited.out, "change 1: " + result["changes"][0]["where"].get<std::string>()));
}

TEST_CASE_FIXTURE(SavedDiff, "audit finds a changed source and a missing part") {
  fs::remove(path("out/rest-2.cert"));
  CHECK(status_of("rest-1.cert") == "missing");
  fs::remove(path("out/diff.sha256"));
  CHECK(status_of("rest-1.cert") == "current");
  write("headers.p4", example("headers.p4") + "\n");
  CHECK(status_of("rest-1.cert") == "stale");
  CHECK(status_of("change-1.cert") == "stale");
  fs::remove(path("old.p4"));
  CHECK(status_of("rest-1.cert") == "missing");
}

TEST_CASE_FIXTURE(SavedDiff, "audit finds a certificate in another's place") {
  write("other.p4", with_udp_for("33"));
  json({"diff", "old.p4", "other.p4", "-o", "other"}, 1);
  put("other/change-1.cert", "change-1.cert");
  CHECK(status_of("change-1.cert") == "mismatch");

  fs::remove(path("out/diff.sha256"));
  put("out/rest-1.cert", "copy.cert");
  CHECK(status_of("copy.cert") == "current");
  put("out/rest-2.cert", "rest-1.cert");
  CHECK(status_of("rest-1.cert") == "mismatch");

  certchecker::Certificate own;
  certchecker::Certificate foreign;
  REQUIRE(own.ParseFromString(read_file(path("out/copy.cert"))));
  REQUIRE(foreign.ParseFromString(read_file(path("other/rest-1.cert"))));
  *foreign.mutable_provenance() = own.provenance();
  write("out/copy.cert", foreign.SerializeAsString());
  CHECK(status_of("copy.cert") == "mismatch");
}

TEST_CASE_FIXTURE(SavedDiff, "report and export take the certificates for what they are") {
  REQUIRE(leapcert({"report", "out", "-o", "pages"}).code == 0);
  const std::string page = read_file(path("pages/rest-1.cert.html"));
  CHECK(contains(page, "<h1>Proved: one part of a diff"));
  CHECK(contains(page, "The parsers are not equivalent"));
  CHECK(contains(read_file(path("pages/change-1.cert.html")), "<h1>Refuted"));
  CHECK(leapcert({"export", "out/rest-1.cert", "--format", "smtlib", "-o", "smt"}).code == 0);
}

TEST_CASE_FIXTURE(SavedDiff, "a new result replaces the old one, and nothing else") {
  write("out/notes.txt", "mine");
  json({"diff", "old.p4", "same.p4", "-o", "out"}, 0);
  CHECK(!fs::exists(path("out/change-1.cert")));
  CHECK(read_file(path("out/notes.txt")) == "mine");
  CHECK(leapcert({"audit", "out"}).code == 0);

  write("out/index.html", "mine too");
  const auto before = contents_of(path("out"));
  check_refused({"diff", "old.p4", "new.p4", "-o", "out"}, "is in the way");
  CHECK(contents_of(path("out")) == before);
  check_refused({"diff", "old.p4", "new.p4", "-o", "same.p4"}, "no folder");
}

TEST_CASE_FIXTURE(SavedDiff, "a list of files cannot have one outside its folder removed") {
  fs::create_directory_symlink("..", path("out/up"));
  const std::string hash = sha256_hex(read_file(path("same.p4")));
  write("out/diff.sha256", fmt::format("{0}{1}  ../same.p4\n{1}  up/same.p4\n{1}  {2}\n",
                                       read_file(path("out/diff.sha256")), hash, path("same.p4")));
  json({"diff", "old.p4", "new.p4", "-o", "out"}, 1);
  CHECK(fs::exists(path("same.p4")));
}

}  // namespace
}  // namespace leapcert::testing
