// What the program prints, and its exit code, for each option and each kind of file.
#include <doctest/doctest.h>

#include "certchecker/core_text.h"
#include "certchecker/summary.h"
#include "prover/base/files.h"
#include "tests/tools/support/certificates.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

struct Files : ScratchDir {
  Files() {
    // The long name makes a claim that is printed whole only on request.
    const std::string variable = "bit<1> " + std::string(500, 'x') + ";";
    Draft draft(variable + "q { goto accept }", variable + "r { goto accept }");
    draft.problem.claim.shared = {{0, 0}};
    Certificate proof = draft.honest();
    proof.mutable_provenance()->add_assumptions(std::string(40000, 'a'));  // takes several reads
    write("p.cert", proof.SerializeAsString());
    write("left.p4a", certchecker::automaton_text(proof, certchecker::kLeft));
    write("right.p4a", certchecker::automaton_text(proof, certchecker::kRight));
    write("claim.txt", certchecker::claim_text(proof, true));
    write("r.cert", Draft("q { goto accept }", "q { goto reject }").honest().SerializeAsString());
  }

  Finished shell(const std::string& command) const {
    return run_program({"sh", "-c", command}, dir());
  }

  // A text that starts with `!` must not be printed.
  void check(const std::string& arguments, int code, const std::vector<std::string>& texts) const {
    const Finished finished = shell("exec certchecker " + arguments);
    const std::string printed = finished.out + finished.err;
    CAPTURE(arguments);
    CHECK(finished.code == code);
    for (const std::string& text : texts) {
      CAPTURE(text);
      CHECK((text[0] == '!' ? !contains(printed, text.substr(1)) : contains(printed, text)));
    }
  }
};

}  // namespace

TEST_CASE_FIXTURE(Files, "the exit code is that of the worst certificate") {
  check("p.cert", 0,
        {"p.cert: valid proof\n  This claim holds:", "The prover's word", "!It fails on"});
  check("r.cert", 1, {"r.cert: valid refutation\n  This claim is false:", "It fails on"});
  check("p.cert r.cert p.cert", 1, {"p.cert: valid proof", "r.cert: valid refutation"});
  check("r.cert left.p4a p.cert", 2, {"left.p4a: INVALID", "p.cert: valid proof"});
}

TEST_CASE_FIXTURE(Files, "--left and --right each compare their own side") {
  check("p.cert --left left.p4a --right right.p4a", 0,
        {"The left automaton is the one in:\n    left.p4a",
         "The right automaton is the one in:\n    right.p4a"});
  check("p.cert --left right.p4a", 2, {"the left automaton is not the one in right.p4a"});
  check("p.cert --right left.p4a", 2, {"the right automaton is not the one in left.p4a"});
  check("r.cert --left left.p4a", 2, {"r.cert: INVALID"});
  check("p.cert --left missing", 2, {"cannot read missing"});
}

TEST_CASE_FIXTURE(Files, "--claim compares the whole claim") {
  check("p.cert --claim claim.txt --right right.p4a", 0,
        {"The claim is the one in:\n    claim.txt\n", "!The left automaton is"});
  check("p.cert --claim claim.txt --json", 0, {R"("claim_file":"claim.txt)"});
  check("p.cert", 0, {"!The claim is the one in"});
  check("r.cert --claim claim.txt", 2, {"the claim is not the one in claim.txt"});
  check("p.cert --claim left.p4a --claim claim.txt", 2, {"--claim takes one file"});
}

TEST_CASE_FIXTURE(Files, "--show and --json print the claim whole") {
  check("p.cert", 0, {"--show prints them", "!The left automaton:"});
  check("p.cert --show", 0, {"!--show prints them", "The left automaton:", "The right automaton:"});
  check("p.cert --json", 0, {"!--show prints them", R"({"file":"p.cert","verdict":"proved")"});
}

TEST_CASE_FIXTURE(Files, "--show prints a frame, once") {
  write("f.cert", read_file(project_dir() / "tests/format/v2/proofs/late-write.cert"));
  check("f.cert --show", 0,
        {"The proof's frame:\n      left.x == right.x\n      left.y == right.y\n  The prover's"});
  check("f.cert", 0, {"!frame"});
  check("p.cert --show", 0, {"!frame"});
}

TEST_CASE_FIXTURE(Files, "only --help and --version succeed without a certificate") {
  check("--help", 0, {"Usage: certchecker"});
  check("--version", 0, {"(certificate formats 1 and 2)"});
  check("", 2, {"no certificate was given"});
  check("p.cert --trust-me", 2, {"unknown option --trust-me"});
  check("p.cert --left", 2, {"--left takes one file"});
  check("p.cert --left right.p4a --left left.p4a", 2, {"--left takes one file"});
}

TEST_CASE_FIXTURE(Files, "a failure to read or write is no verdict") {
  check("missing", 2, {"cannot read missing"});
  check(".", 2, {"cannot read ."});
  check("p.cert > /dev/full", 2, {"cannot write the result"});
}

TEST_CASE_FIXTURE(Files, "a file with no end is refused, however little memory there is") {
  check("/dev/zero", 2, {"the file is over the limit"});
  const Finished starved = shell("ulimit -v 50000 && exec certchecker /dev/zero");
  CHECK(starved.code == 2);
  CHECK(contains(starved.out, "out of memory"));
}

}  // namespace leapcert::testing
