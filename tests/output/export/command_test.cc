#include <doctest/doctest.h>

#include <set>

#include "prover/base/files.h"
#include "tests/output/export/samples.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using Names = std::set<std::string>;

format::Certificate sample(const std::string& name) {
  const auto found = std::ranges::find(real_samples(), name, &Sample::name);
  REQUIRE(found != real_samples().end());
  return found->certificate;
}

// A folder that holds a certificate, as a.cert.
struct Desk : ScratchDir {
  explicit Desk(const std::string& bytes) { write("a.cert", bytes); }
  explicit Desk(const format::Certificate& certificate) : Desk(certificate.SerializeAsString()) {}

  Finished shell(const std::string& line) const { return run_program({"sh", "-c", line}, dir()); }
  Finished run(const std::string& options) const {
    return shell("exec leapcert export a.cert " + options);
  }
  Names names() const {
    Names all;
    for (const auto& entry : std::filesystem::directory_iterator(dir())) {
      all.insert(entry.path().filename());
    }
    return all;
  }
  void check_refused(const std::string& options, const std::string& reason) const {
    CAPTURE(options);
    const Names before = names();
    const Finished finished = run(options);
    CHECK(finished.code == 2);
    CHECK_MESSAGE(contains(finished.err, reason), finished.err);
    CHECK(finished.out == "");
    CHECK(names() == before);
  }
};

format::Entry& first_entry_with_definitions(format::Certificate& certificate) {
  auto& entries = *certificate.mutable_proof()->mutable_entries();
  return *std::ranges::find_if(entries, &format::Entry::definitions_size);
}

}  // namespace

TEST_CASE("JSON goes to the output or to a file, but never over the certificate") {
  const Desk desk(sample("faulty.p4"));
  const Finished printed = desk.run("");
  CHECK(printed.code == 0);
  CHECK(printed.out.starts_with(R"({"formatVersion":1,)"));
  CHECK(desk.run("--format json -o a.json").code == 0);
  CHECK(read_file(desk.path("a.json")) == printed.out);
  desk.check_refused("-o ./a.cert", "it is the certificate");
}

TEST_CASE("the index names the certificate, and every file") {
  const format::Certificate certificate = sample("state-rearrangement");
  const Desk desk(certificate);
  for (const std::string format : {"smtlib", "dimacs"}) {
    REQUIRE(desk.run(fmt::format("--format {0} -o {0}/", format)).code == 0);
    const auto in_folder = [&](const char* line) {
      return desk.shell(fmt::format("cd {} && {}", format, line)).out;
    };
    CHECK(in_folder("jq -r '.formulas[] | .file, .witness // empty' index.json | sort") ==
          in_folder("ls | grep -vx index.json | sort"));
    CHECK(in_folder("jq -c '[.format, .certificate_sha256, .expect, .error, .entries]' *.json") ==
          fmt::format("[\"{}\",\"{}\",\"unsat\",null,{}]\n", format,
                      sha256_hex(certificate.SerializeAsString()),
                      certificate.proof().entries_size()));
  }
  CHECK(desk.names() == Names{"a.cert", "dimacs", "smtlib"});
}

TEST_CASE("a folder is new, and is written whole or not at all") {
  const Desk desk(sample("optimised.p4"));
  desk.write("mine/initial.smt2", "mine");
  std::filesystem::create_symlink("nowhere", desk.path("link"));
  for (const std::string path : {"mine", "mine/", ".", "a.cert", "link"}) {
    desk.check_refused("--format smtlib -o " + path, "it exists");
  }
  CHECK(read_file(desk.path("mine/initial.smt2")) == "mine");
  desk.check_refused("--format smtlib", "needs -o DIR");
  desk.check_refused("--format dimacs -o no/such", "No such file or directory");

  // A limit on file size stands for a full disk and, if its signal is not ignored, for Ctrl-C.
  const std::string limited =
      "ulimit -c 0; ulimit -f 1; leapcert export a.cert --format dimacs -o x";
  CHECK(desk.shell("trap '' XFSZ; " + limited).code == 2);
  CHECK(desk.shell(limited).code > 128);
  CHECK(desk.names() == Names{"a.cert", "link", "mine"});
}

TEST_CASE("a refutation has no DIMACS") {
  Desk(sample("faulty.p4")).check_refused("--format dimacs -o out", "try --format smtlib");
}

TEST_CASE("wrong evidence is exported only on request, and never with exit code 0") {
  format::Certificate certificate = sample("state-rearrangement");
  certificate.mutable_proof()->clear_initial_entries();
  const Desk desk(certificate);
  for (const std::string format : {"json", "smtlib", "dimacs"}) {
    const std::string options = fmt::format("--format {0} -o {0}", format);
    desk.check_refused(options, "is invalid: obligation initial");
    const Finished allowed = desk.run(options + " --allow-invalid");
    CHECK(allowed.code == 1);
    CHECK(contains(allowed.err, "is invalid: obligation initial"));
  }
  CHECK(desk.shell("jq -r .error smtlib/index.json").out.starts_with("obligation initial"));
  CHECK(desk.shell("cvc5 smtlib/initial.smt2").out == "sat\n");
  CHECK(desk.shell("picosat -n dimacs/initial.cnf").out == "s SATISFIABLE\n");
}

TEST_CASE("what has no single meaning is not exported, even on request") {
  const format::Certificate honest = sample("optimised.p4");
  Desk("no certificate").check_refused("--allow-invalid", "not a certificate");
  Desk(honest.SerializeAsString() + "\x08\x01").check_refused("--allow-invalid", "not canonical");

  format::Certificate changed = honest;
  changed.mutable_claim()->set_unit(0);
  Desk(changed).check_refused("--allow-invalid", "the width is 0");

  // In the rest, the checker stops at `initial` and never sees the fault.
  format::Certificate unproved = honest;
  unproved.mutable_proof()->clear_initial_entries();
  changed = unproved;
  format::Witness& witness = *first_entry_with_definitions(changed).mutable_claim_witness();
  *witness.add_lemmas()->mutable_unknown_fields() = "\x78\x01";
  Desk(changed).check_refused("--allow-invalid", "cannot export");

  changed = unproved;
  format::Entry& entry = first_entry_with_definitions(changed);
  entry.add_definitions(entry.definitions(0));
  Desk(changed).check_refused("--allow-invalid --format smtlib -o out", "defined twice");
  Desk(changed).check_refused("--allow-invalid --format dimacs -o out", "defined twice");
}

}  // namespace leapcert::testing
