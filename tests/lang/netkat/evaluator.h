// Random policies over two fields, and what they do with one packet at a time.
// It shares no code with the front end.
#pragma once

#include <array>
#include <random>
#include <set>
#include <string>
#include <vector>

namespace leapcert::testing {

// The fields are @a and @b. Policies mention -2 to 1, so 2 stands for every other value.
using SmallPacket = std::array<int, 2>;
inline constexpr std::array kSmallValues = {-2, -1, 0, 1, 2};
std::vector<SmallPacket> all_small_packets();

// The packets that are logged, and then the output.
using SmallTrace = std::vector<SmallPacket>;

struct SmallPolicy {
  enum class Op {
    drop,
    skip,
    is,
    is_not,
    dup,
    set,
    either,
    then,
    star,
    both,
    except,
    differ,
    negation,
    forward,
    backward,
    exists,
    forall
  };
  Op op = Op::drop;
  std::vector<SmallPolicy> operands = {};
  size_t field = 0;
  int value = 0;

  std::string text(bool in_unicode) const;
  // Those that log at most `most_logged` packets.
  std::set<SmallTrace> traces(const SmallPacket& input, size_t most_logged) const;
};

SmallPolicy random_policy(std::mt19937& random, int depth);

// The policy with laws of NetKAT applied here and there, and sometimes one that is no law.
SmallPolicy rewritten(std::mt19937& random, SmallPolicy policy);

}  // namespace leapcert::testing
