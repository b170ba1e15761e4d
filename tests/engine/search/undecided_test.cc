#include <doctest/doctest.h>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

std::string loop_then(const std::string& condition) {
  return R"(#include <core.p4>
header pair_t { bit<64> a; bit<64> b; bit<8> count; }
parser P(packet_in packet, out pair_t pair) {
  bit<8> remaining;
  state start { packet.extract(pair); remaining = pair.count; transition items; }
  state items {
    packet.advance(8);
    remaining = remaining - 1;
    transition select(remaining) { 0: last; default: items; }
  }
  state last {
    packet.advance(8);
    transition select()" +
         condition + R"() { true: reject; false: accept; }
  }
})";
}

}  // namespace

TEST_CASE("undecided: the answer names states and counters, and counts the work") {
  // To prove this is to show by bit-blasting that 2^127 - 1 is prime.
  const ScratchDir scratch;
  const std::string left = scratch.write("left.p4", loop_then("false"));
  const std::string right = scratch.write(
      "right.p4",
      loop_then("(bit<128>) pair.a * (bit<128>) pair.b == 0x7fffffffffffffffffffffffffffffff"));
  const Finished finished =
      run_program({"leapcert", "prove", left, right, "--timeout", "2", "--stats"});
  CAPTURE(finished.out);
  CHECK(finished.code == 3);
  CHECK(contains(finished.out, "reason:      the time limit of 2 s was reached\n"));
  CHECK(contains(finished.out, "the left in items (" + left + ":6:"));
  CHECK(contains(finished.out, "the right in items (" + right + ":6:"));
  CHECK(contains(finished.out, "are 'remaining' on the left; 'remaining' on the right\n"));
  CHECK(contains(finished.out, "try a longer --timeout"));
  CHECK(contains(finished.out, "sat_calls "));
  CHECK_FALSE(contains(finished.out, "leaps 0,"));
  CHECK_FALSE(contains(finished.out, "sat_calls 0,"));
}

}  // namespace leapcert::testing
