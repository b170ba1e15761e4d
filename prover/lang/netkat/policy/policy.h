// NetKAT policies, as one shared DAG.
//
// Building a policy applies only the laws of units, zeros and brackets, and writes negation and the
// set operators on tests with union and sequence. So what is lowered is what the user wrote.
#pragma once

#include <compare>
#include <deque>
#include <span>
#include <unordered_map>

#include "prover/lang/netkat/policy/allowance.h"
#include "prover/lang/netkat/policy/fields.h"

namespace leapcert::netkat {

enum class Kind : uint8_t {
  drop,
  skip,
  dup,
  is,      // @field = value
  is_not,  // @field ≠ value
  set,     // @field ← value
  either,  // union, of two operands or more
  then,    // sequence, of two operands or more
  star,
  both,    // intersection
  except,  // difference
  forward,
  backward,
  exists,
  forall,
};

// A handle into one `Policies`. Two are equal exactly when their policies are built alike.
struct Policy {
  uint32_t id = 0;
  bool operator==(const Policy& that) const = default;
  std::strong_ordering operator<=>(const Policy& that) const = default;
};
inline constexpr Policy kDrop{0};
inline constexpr Policy kSkip{1};
inline constexpr Policy kDup{2};

// Most of the front end recurses on a policy.
inline constexpr uint32_t kMaxPolicyDepth = 3000;

struct PolicyNode {
  Kind kind = Kind::drop;
  FieldId field = 0;
  Value value = 0;
  std::vector<Policy> operands = {};

  bool is_test = false;        // it passes or drops a packet, and does nothing else
  bool is_plain_test = false;  // a test with no forward, backward, exists or forall
  bool has_dup = false;        // those inside a test do not count
  bool is_regular = true;      // it has no set operator on operands with dup
  uint32_t depth = 0;
  uint32_t size = 1;         // written out as a tree, up to a cap
  uint64_t fields_read = 0;  // by a plain test, as `bit_for` each
  uint64_t fingerprint = 0;  // unlike the handle, it does not depend on what else was built
};

inline uint64_t bit_for(FieldId field) { return uint64_t{1} << (field % 64); }

// Its methods throw `Undecided` at a limit. References to nodes stay valid as policies are added.
class Policies {
 public:
  Policies();

  const PolicyNode& operator[](Policy policy) const { return nodes_[policy.id]; }
  size_t size() const { return nodes_.size(); }
  Fields& fields() { return fields_; }
  const Fields& fields() const { return fields_; }

  Policy atom(Kind kind, FieldId field, Value value) { return intern({kind, field, value}); }
  Policy either(std::span<const Policy> operands);
  Policy then(std::span<const Policy> operands);
  Policy either(Policy a, Policy b) { return either(std::array{a, b}); }
  Policy then(Policy a, Policy b) { return then(std::array{a, b}); }
  Policy star(Policy operand);
  Policy both(Policy a, Policy b);
  Policy except(Policy a, Policy b);
  Policy negation(Policy test);
  // `forward` or `backward` of any policy, or `exists` or `forall` of a test.
  Policy query(Kind kind, Policy operand, FieldId field = 0);

  // The same policy here, with fields matched by name.
  Policy adopt(const Policies& source, Policy policy);

  // `root` and all below it, each once.
  std::vector<Policy> parts_of(Policy root) const;

 private:
  Policy intern(PolicyNode node);
  void describe(PolicyNode& node) const;
  Policy chain(Kind kind, Policy unit, std::span<const Policy> operands);

  Fields fields_;
  std::deque<PolicyNode> nodes_;
  std::unordered_multimap<uint64_t, Policy> by_fingerprint_;
  std::unordered_map<uint32_t, Policy> negations_;
  Allowance allowance_{uint64_t{1} << 26U, "steps in building policies"};
};

// In the ASCII spelling. A text of more than about `most_bytes` is cut short with " ...".
std::string policy_text(const Policies& policies, Policy policy, size_t most_bytes);

}  // namespace leapcert::netkat
