// What the commands about networks ask of a language of policies.
#pragma once

#include "prover/lang/api/lowered.h"

namespace leapcert {

// Tests of a packet as it enters a network and as it leaves.
struct Ends {
  std::optional<std::string> from;
  std::optional<std::string> to;
};

// Each text is an expression over the file's names, from the option `option`. The methods throw
// `InputError`, or `Undecided` at a limit.
class Network {
 public:
  virtual ~Network() = default;

  virtual void require_policy(const std::string& option, const std::string& text) const = 0;
  // A test that some packet passes.
  virtual void require_test(const std::string& option, const std::string& text) const = 0;
  // On the search's word.
  virtual bool has_history(const std::string& text) const = 0;
  // Those that the picked policy or the test `filter`, if any, mentions, and that pass that test.
  virtual std::vector<FieldValue> values_mentioned(
      const std::string& field, const std::optional<std::string>& filter) const = 0;

  // These write expressions, for `FILE#expression`. So each question has a certificate that `prove`
  // could have written, and `audit` can make it again.
  virtual std::string nothing() const = 0;
  virtual std::string policy(const std::string& selector, const Ends& ends) const = 0;
  virtual std::string loops(const std::string& hop, const Ends& ends) const = 0;
  virtual std::string paths(const std::string& hop, const Ends& ends, const FieldValue& from,
                            const FieldValue& to, const std::string& destination) const = 0;
  // With no selector, the file's own tables.
  virtual std::string tables(const std::string& selector, const Ends& ends,
                             const std::optional<std::string>& topology) const = 0;
};

}  // namespace leapcert
