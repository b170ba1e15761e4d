#include <doctest/doctest.h>
#include <sys/stat.h>

#include <nlohmann/json.hpp>

#include "certchecker/check.h"
#include "prover/base/files.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

namespace fs = std::filesystem;

std::string parser_testing(const std::string& condition) {
  return "#include <core.p4>\n#include <types.p4>\n"
         "parser P(packet_in p, out h_t h) { state start { p.extract(h); transition select(" +
         condition + ") { true: accept; } } }\n";
}

const std::string kAbout =
    "  archive/src/a.p4 against archive/src/b.p4#P, with -I system\n"
    "  also read: system/types.p4\n";

// An archive whose certificate is in another folder than its sources, and an include outside it.
struct Archive : ScratchDir {
  Archive() {
    write("system/types.p4", "header h_t { bit<8> kind; }\n");
    write("archive/src/a.p4", parser_testing("h.kind < 2"));
    write("archive/src/b.p4", parser_testing("h.kind <= 1"));
    fs::create_directory(path("archive/proofs"));
    REQUIRE(leapcert({"prove", path("archive/src/a.p4"), "archive/src/b.p4#P", "-I", "system", "-o",
                      kProof})
                .code == 0);
  }

  Finished leapcert(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), "leapcert");
    return run_program(std::move(arguments), dir());
  }

  void edit_proof(const std::function<void(format::Certificate&)>& edit) const {
    format::Certificate certificate =
        certchecker::check_certificate(read_file(path(kProof))).certificate;
    edit(certificate);
    write(kProof, certificate.SerializeAsString());
  }

  void check_audit(int code, const std::string& output) const {
    const Finished audit = leapcert({"audit", "archive"});
    CHECK(audit.code == code);
    CHECK(audit.out == std::string(kProof) + ": " + output);
  }

  static constexpr const char* kProof = "archive/proofs/x.cert";
};

}  // namespace

TEST_CASE("the project's own certificates are valid, and about today's files") {
  const Finished audit = run_program({"leapcert", "audit", "--quiet", "certs"}, project_dir());
  CAPTURE(audit.out);
  CHECK(audit.code == 0);
}

TEST_CASE_FIXTURE(Archive, "an archive can be moved, and an include found elsewhere") {
  check_audit(0, "valid proof, about these files\n" + kAbout);
  CHECK_FALSE(contains(read_file(path(kProof)), dir().string()));
  fs::create_directories(path("far/away"));
  fs::rename(path("archive"), path("far/away/kept"));
  const Finished lacking = leapcert({"audit", "far"});
  CHECK(lacking.code == 1);
  CHECK(contains(lacking.out,
                 "a source is MISSING\n  far/away/kept/proofs/../../system/types.p4 is missing"));
  CHECK(leapcert({"audit", "far", "-I", "system"}).code == 0);
  fs::create_symlink(path("far/away/kept/proofs/x.cert"), path("link.cert"));
  CHECK(leapcert({"audit", "link.cert", "-I", "system"}).code == 0);
}

TEST_CASE_FIXTURE(Archive, "the bytes do not depend on how the paths were spelt") {
  const std::string first = read_file(path(kProof));
  REQUIRE(run_program({"leapcert", "prove", "./a.p4", "../src/b.p4#P", "-I", path("system"), "-o",
                       "../proofs/x.cert"},
                      path("archive/src"))
              .code == 0);
  CHECK(read_file(path(kProof)) == first);
}

TEST_CASE_FIXTURE(Archive, "each side may have its own includes") {
  write("newer/types.p4", "header h_t { bit<16> kind; }\n");
  CHECK(leapcert({"prove", "archive/src/a.p4", "archive/src/a.p4", "-I", "system",
                  "--right-include", "newer", "--claim", "language", "-o", kProof})
            .code == 1);
  check_audit(0,
              "valid refutation, about these files\n  archive/src/a.p4 against archive/src/a.p4, "
              "with --claim language --right-include newer -I system\n"
              "  also read: system/types.p4\n  also read: newer/types.p4\n");
}

TEST_CASE_FIXTURE(Archive, "a linked folder is audited, and only once") {
  fs::create_directory(path("shelf"));
  fs::create_directory_symlink(path("archive"), path("shelf/kept"));
  fs::create_directory_symlink(path("shelf"), path("shelf/again"));
  const Finished audit = leapcert({"audit", "shelf", "--json"});
  CHECK(audit.code == 0);
  CHECK(nlohmann::json::parse(audit.out)["file"] == "shelf/kept/proofs/x.cert");
}

TEST_CASE_FIXTURE(Archive, "a file named like a part of another cannot stand in for it") {
  write("archive/src/b.p4#P", parser_testing("h.kind <= 1"));
  const Finished audit = leapcert({"audit", kProof});
  CHECK(audit.code == 1);
  CHECK(contains(audit.out, "could be a file, or a part of the file"));
}

TEST_CASE_FIXTURE(Archive, "lower writes the claim that the checker can then insist on") {
  const auto claim_with = [&](const char* claim) {
    return write("claim.txt", leapcert({"lower", "archive/src/a.p4", "archive/src/b.p4#P", "-I",
                                        "system", "--claim-text", "--claim", claim})
                                  .out);
  };
  CHECK(run_program({"certchecker", kProof, "--claim", claim_with("outputs")}, dir()).code == 0);
  CHECK(run_program({"certchecker", kProof, "--claim", claim_with("language")}, dir()).code == 2);
}

TEST_CASE_FIXTURE(Archive, "certificates that a batch saves can be audited") {
  write("archive/pairs.tsv", "name\tleft\tright\texpect\nab\tsrc/a.p4\tsrc/b.p4\tequivalent\n");
  REQUIRE(leapcert({"batch", "archive/pairs.tsv", "-I", "system", "-o", "out/deep"}).code == 0);
  CHECK(leapcert({"audit", "out"}).code == 0);
}

TEST_CASE_FIXTURE(Archive, "a source that has changed is named, with what the change did") {
  const std::string changed = "  archive/src/b.p4 has changed since the certificate was made\n";
  write("archive/src/b.p4", parser_testing("h.kind <= 1") + "// a remark\n");
  check_audit(1, "valid proof, but STALE\n" + kAbout + changed +
                     "  today's files still give the same automata and claim\n");
  write("archive/src/b.p4", parser_testing("h.kind <= 2"));
  check_audit(
      1, "valid proof, but STALE\n" + changed + "  today's files give another right automaton\n");
  write("archive/src/b.p4", parser_testing("h.kinds"));
  CHECK(contains(leapcert({"audit", kProof}).out,
                 changed + "  its sources cannot be lowered: archive/src/b.p4:3:"));
  fs::remove(path("archive/src/b.p4"));
  CHECK(contains(leapcert({"audit", kProof}).out, "b.p4 is missing, or cannot be read\n"));
}

TEST_CASE_FIXTURE(Archive, "a file that now shadows a recorded one is named") {
  write("system/core.p4", "extern packet_in { void extract<T>(out T h); }\nerror { NoError }\n");
  const Finished audit = leapcert({"audit", kProof});
  CHECK(audit.code == 1);
  CHECK(contains(audit.out, "system/core.p4 is read now, and the certificate does not list it"));
}

TEST_CASE_FIXTURE(Archive, "true hashes do not make a certificate about the files") {
  SUBCASE("it was made from another file") {
    write("archive/src/b.p4", parser_testing("h.kind <= 2"));
    edit_proof([&](format::Certificate& certificate) {
      certificate.mutable_provenance()->mutable_sources(2)->set_sha256(
          sha256_hex(parser_testing("h.kind <= 2")));
    });
    check_audit(
        1,
        "valid proof, but NOT ABOUT these files\n  today's files give another right automaton\n");
  }
  SUBCASE("it claims less than its arguments say") {
    edit_proof([](format::Certificate& certificate) {
      certificate.mutable_claim()->set_relation(format::Claim::INCLUDED);
    });
    check_audit(1, "valid proof, but NOT ABOUT these files\n  today's files give another claim\n");
  }
  SUBCASE("it lists a file that it is not about") {
    write("archive/proofs/vendor.p4", "other");
    edit_proof([](format::Certificate& certificate) {
      format::Source& source = *certificate.mutable_provenance()->add_sources();
      source.set_path("vendor.p4");
      source.set_sha256(sha256_hex("other"));
    });
    CHECK(contains(leapcert({"audit", kProof}).out, "vendor.p4 is listed, and is not read now"));
  }
  SUBCASE("it lists other assumptions") {
    edit_proof([](format::Certificate& certificate) {
      certificate.mutable_provenance()->add_assumptions("none");
    });
    CHECK(contains(leapcert({"audit", kProof}).out, "it lists other assumptions"));
  }
  SUBCASE("it names no files") {
    edit_proof([](format::Certificate& certificate) { certificate.clear_provenance(); });
    check_audit(1,
                "valid proof, but NOT ABOUT these files\n  its sources cannot be lowered: it does "
                "not say from which files it was made\n");
  }
}

TEST_CASE_FIXTURE(Archive, "recorded arguments write nothing, wait on no pipe and print as text") {
  REQUIRE(mkfifo(path("archive/proofs/pipe\x1b").c_str(), 0600) == 0);
  edit_proof([](format::Certificate& certificate) {
    format::Provenance& provenance = *certificate.mutable_provenance();
    provenance.set_arguments(1, "pipe\x1b");
    provenance.mutable_sources(0)->set_path("pipe\x1b");
    provenance.add_arguments("--output=written");
  });
  check_audit(1,
              "valid proof, but a source is MISSING\n  archive/proofs/pipe\\x1b is missing, or "
              "cannot be read\n");
  CHECK_FALSE(fs::exists(path("written")));
}

TEST_CASE_FIXTURE(Archive, "each of a file's parsers is found") {
  const std::string second = "parser Q(packet_in p) { state start { transition accept; } }\n";
  write("two.p4", parser_testing("h.kind < 2") + second);
  REQUIRE(
      leapcert({"prove", "two.p4", "two.p4", "-Isystem", "--claim", "language", "-o", "two.cert"})
          .code == 0);
  CHECK(leapcert({"audit", "two.Q.cert"}).out ==
        "two.Q.cert: valid proof, about these files\n  two.p4 against two.p4, parser Q, with "
        "--claim language -I system\n  also read: system/types.p4\n");
}

TEST_CASE_FIXTURE(Archive, "the worst certificate decides, and an empty folder does not pass") {
  write("archive/cut.cert", read_file(path(kProof)).substr(0, 100));
  const Finished audit = leapcert({"audit", "archive", "--quiet"});
  CHECK(audit.code == 2);
  CHECK(audit.out ==
        "archive/cut.cert: INVALID\n  the file is not a certificate, or is cut short\n\n"
        "2 certificates: 1 valid and about these files (1 proof, 0 refutations), 1 invalid\n");
  const auto json = nlohmann::json::parse(leapcert({"audit", kProof, "--json"}).out);
  CHECK(json["status"] == "current");
  CHECK(json["verdict"] == "proved");
  CHECK(json["sources"][1]["path"] == "system/types.p4");
  CHECK(leapcert({"audit", "nothing.cert"}).code == 2);
  CHECK(leapcert({"audit", "system"}).code == 2);
}

}  // namespace leapcert::testing
