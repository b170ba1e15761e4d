// The pairs of the corpus get their verdicts, each with a certificate that the checker takes.
#include <doctest/doctest.h>

#include <set>

#include "tests/lang/p4/running.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

ProveResult prove_p4c_pair(const std::string& name, std::vector<std::string> flags = {}) {
  const std::string stem = corpus_dir() / "p4c" / name;
  flags.insert(flags.end(),
               {stem + ".p4", stem + "-midend.p4", "-I", corpus_dir() / "p4c/include"});
  return prove_checked(flags);
}

Outcome run_p4c_program(const std::string& name, const BitVector& packet) {
  RunOptions options;
  options.read.include_dirs = {corpus_dir() / "p4c/include"};
  options.undefined = Undefined::zero;
  return Runner(corpus_dir() / "p4c" / (name + ".p4"), options).run(packet);
}

// Marked equivalent, but both sides act on a value that P4 leaves undefined: the first indexes a
// stack by the `lastIndex` of an empty one, and the second selects on the `next` that it has yet to
// extract. Each is given with the packet that refutes it.
const std::map<std::string, std::string>& pairs_that_read_undefined_values() {
  static const std::map<std::string, std::string> pairs = {{"p4_16/issue314", ""},
                                                           {"p4_16/issue692-bmv2", "00000000"}};
  return pairs;
}

TEST_SUITE("corpus") {
  TEST_CASE("each rule of parser semantics decides its pair") {
    CHECK(check_manifest(corpus_dir() / "semantics/pairs.tsv") == 40);
  }

  TEST_CASE("p4c's test programs compare with what its mid end makes of them") {
    Sources sources;
    std::vector<ManifestRow> rows = read_manifest(sources, corpus_dir() / "p4c/pairs.tsv");
    CHECK(rows.size() == 304);
    for (ManifestRow& row : rows) {
      CAPTURE(row.name);
      row.flags = "-I include";
      ProveCommand command = command_of(row);
      command.options.follow_up = false;
      const Verdict verdict = prove_checked(command).verdict();
      const bool is_exception = pairs_that_read_undefined_values().contains(row.name);
      CHECK(verdict != Verdict::unknown);
      CHECK(verdict == (is_exception ? Verdict::refuted : row.expected.value_or(verdict)));
    }
  }

  TEST_CASE("the two exceptions differ only by what undefined reads give") {
    for (const auto& [name, packet] : pairs_that_read_undefined_values()) {
      CHECK(prove_p4c_pair(name).parsers.at(0).counterexample.value().packet ==
            packet_from_hex(packet));
      CHECK(prove_p4c_pair(name, {"--undefined", "zero"}).verdict() == Verdict::proved);
    }
  }

  TEST_CASE("p4c makes a union's member valid when one of its fields is written") {
    for (const std::string name :
         {"p4_16/invalid-hdr-warnings5", "p4_16/invalid-hdr-warnings6",
          "p4_16/pna-dpdk-header-union-stack1", "p4_16/pna-dpdk-invalid-hdr-warnings5"}) {
      CAPTURE(name);
      CHECK(prove_p4c_pair(name, {"--undefined", "zero"}).verdict() == Verdict::refuted);
      const BitVector packet = packet_from_hex("00000000 0000");
      const Outcome source = run_p4c_program(name, packet);
      const Outcome compiled = run_p4c_program(name + "-midend", packet);
      CHECK(source.end + compiled.end == "acceptaccept");
      CHECK(source.headers != compiled.headers);
    }
  }

  TEST_CASE("p4c drops a read of the last element of an empty stack, which must fail") {
    CHECK(run_p4c_program("p4_16/stack", {}).end == "StackOutOfBounds");
    CHECK(run_p4c_program("p4_16/stack-midend", {}).end == "accept");
  }
}

}  // namespace
}  // namespace leapcert::testing
