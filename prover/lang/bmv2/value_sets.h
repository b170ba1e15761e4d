// Value sets, whose entries come from the control plane.
#pragma once

#include <set>

#include "prover/lang/bmv2/json.h"
#include "prover/lang/machine/flow.h"

namespace leapcert::bmv2 {

// The entries of a set are inputs. They take their names, number and parts from the other side's
// set of that name, if it has one, so that the two hold the same values.
class ValueSets {
 public:
  // Throws `InputError`.
  ValueSets(p4::Flow& flow, const Json& program);

  // Whether some entry of the set `name` agrees with `key` wherever `mask` is set. Neither has
  // padding. Throws `InputError`.
  Term contains(const Json& name, Term key, Term mask);

 private:
  struct Entry {
    Term is_used;
    Term value;
  };

  std::string shared_name(const std::string& name) const;
  std::vector<Entry> adopt_entries(const Json& declared);
  Entry adopt_entry(const std::string& prefix, const Json& declared);
  std::vector<Entry> make_entries(const Json& declared);
  Term add_input(const std::string& name, uint32_t width, const Json& declared);

  p4::Flow& flow_;
  Terms& terms_;
  std::map<std::string, const Json*> declared_;
  std::map<std::string, size_t> short_name_uses_;
  std::map<std::string, uint32_t> other_inputs_;  // the other side's, with their widths
  std::set<std::string> own_inputs_;
  std::map<std::string, std::vector<Entry>> entries_;
};

}  // namespace leapcert::bmv2
