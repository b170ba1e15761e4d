// Regular expressions over ranges of symbols, each kept once.
#pragma once

#include <map>
#include <unordered_map>

#include "prover/lang/abnf/symbols.h"
#include "prover/lang/api/work_limit.h"

namespace leapcert::abnf {

using Regex = uint32_t;
inline constexpr Regex kNothing = 0;  // the only expression that has no string
inline constexpr Regex kEmptyString = 1;

class Regexes {
 public:
  enum class Kind : uint8_t { nothing, empty_string, set, then, either, repeat };
  struct Node {
    Kind kind = Kind::nothing;
    uint32_t first = 0;   // an operand, or the number of a set
    uint32_t second = 0;  // an operand, or the fewest copies
    uint32_t most = 0;    // copies
    bool operator==(const Node& that) const = default;
  };

  // Past the work limit, any method throws `InputError` at `position`.
  explicit Regexes(Position position);

  Node operator[](Regex regex) const { return nodes_[regex]; }
  const Ranges& symbols(Regex set) const { return *sets_[nodes_[set].first]; }
  size_t size() const { return nodes_.size(); }

  Regex set(Ranges ranges);
  Regex then(Regex first, Regex second);
  Regex any_of(const std::vector<Regex>& options);
  Regex repeat(Regex part, uint32_t least, uint32_t most);

  void spend(uint64_t steps) { work_.spend(steps, position_); }
  Position position() const { return position_; }

 private:
  struct Hash {
    size_t operator()(const Node& node) const;
  };

  Regex intern(const Node& node);

  Position position_;
  WorkLimit work_;
  std::vector<Node> nodes_;
  std::unordered_map<Node, Regex, Hash> numbers_;
  std::map<Ranges, uint32_t> set_numbers_;
  std::vector<const Ranges*> sets_;
};

}  // namespace leapcert::abnf
