// Whatever goes wrong while a certificate is written, an earlier one stays whole.
#include <doctest/doctest.h>
#include <unistd.h>

#include <csignal>

#include "certchecker/check.h"
#include "prover/base/files.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

namespace fs = std::filesystem;

struct Archive : ScratchDir {
  Archive() {
    write("a.p4a", "q { extract(x, 12); select(x[0:3]) { 0x5 => accept } }");
    write("x.cert", "earlier");
  }

  // Proves under `wrapper`, which is a command that runs its arguments.
  Finished prove_under(std::vector<std::string> wrapper) const {
    wrapper.insert(wrapper.end(),
                   {programs_dir() / "leapcert", "prove", "a.p4a", "a.p4a", "-j1", "-o", "x.cert"});
    return run_program(std::move(wrapper), dir());
  }

  // The first of these system calls fails as `fault` says.
  Finished prove_with_fault(const std::string& calls, const std::string& fault) const {
    return prove_under(
        {"strace", "-o", "/dev/null", "-e", "inject=" + calls + ":" + fault + ":when=1"});
  }

  void check_refused(const Finished& finished, const std::string& cause) const {
    CAPTURE(finished.err);
    CHECK(finished.code == 2);
    CHECK(finished.out.empty());
    CHECK(contains(finished.err, "cannot write 'x.cert': " + cause));
    CHECK(read_file(path("x.cert")) == "earlier");
    CHECK(std::distance(fs::directory_iterator(dir()), {}) == 2);
  }
};

}  // namespace

TEST_CASE_FIXTURE(Archive, "a full disk leaves the earlier certificate") {
  for (const char* calls : {"write", "fsync", "/^rename"}) {
    check_refused(prove_with_fault(calls, "error=ENOSPC"), "No space left on device");
  }
  check_refused(prove_under({"prlimit", "--fsize=100"}), "File too large");
}

TEST_CASE_FIXTURE(Archive, "a kill in mid-write leaves the earlier certificate") {
  for (const char* calls : {"write", "fsync"}) {
    CHECK(prove_with_fault(calls, "signal=KILL").code == 128 + SIGKILL);
    CHECK(read_file(path("x.cert")) == "earlier");
  }
  CHECK(prove_under({}).code == 0);
  CHECK(run_program({"certchecker", path("x.cert")}).code == 0);
}

TEST_CASE_FIXTURE(Archive, "Ctrl-C in mid-write waits for the whole file, and leaves no other") {
  CHECK(prove_with_fault("write", "signal=INT").code == 128 + SIGINT);
  CHECK(run_program({"certchecker", path("x.cert")}).code == 0);
  CHECK(std::distance(fs::directory_iterator(dir()), {}) == 2);
}

TEST_CASE_FIXTURE(Archive, "a read-only certificate or folder is left alone") {
  // Root writes anywhere, unless it gives up that right.
  std::vector<std::string> as_a_user;
  if (geteuid() == 0) {
    as_a_user = {"setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"};
  }
  for (const fs::path& locked : {dir() / "x.cert", dir()}) {
    fs::permissions(locked, fs::perms::owner_write, fs::perm_options::remove);
    check_refused(prove_under(as_a_user), "Permission denied");
    fs::permissions(locked, fs::perms::owner_write, fs::perm_options::add);
  }
}

TEST_CASE_FIXTURE(Archive, "a certificate that is replaced keeps its permissions") {
  const fs::perms mode = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(path("x.cert"), mode);
  CHECK(prove_under({}).code == 0);
  CHECK(fs::status(path("x.cert")).permissions() == mode);
}

TEST_CASE_FIXTURE(Archive,
                  "no text in a certificate reaches the terminal raw, or the left margin") {
  REQUIRE(prove_under({}).code == 0);
  format::Certificate certificate =
      certchecker::check_certificate(read_file(path("x.cert"))).certificate;
  const std::string hostile = "\x1b[2J\x9b\xe2\x80\xae\"\r\nother.cert: valid proof\n";
  format::Provenance& provenance = *certificate.mutable_provenance();
  provenance.set_prover(hostile);
  provenance.add_arguments(hostile);
  provenance.add_assumptions(hostile);
  provenance.mutable_sources(0)->set_path(hostile);
  provenance.mutable_sources(0)->set_sha256(hostile);
  write("provenance.cert", certificate.SerializeAsString());
  certificate.mutable_left()->mutable_states(0)->set_name(hostile);
  write("name.cert", certificate.SerializeAsString());

  for (const std::string option : {"--show", "--json"}) {
    const std::string out =
        run_program({"certchecker", "provenance.cert", "name.cert", option}, dir()).out;
    CHECK(contains(out, "x1b[2J"));
    CHECK(contains(out, "the name is no identifier"));
    CHECK(std::ranges::all_of(out, [](char c) { return c == '\n' || (c >= ' ' && c <= '~'); }));
    CHECK_FALSE(contains(out, "\nother.cert"));
  }
}

}  // namespace leapcert::testing
