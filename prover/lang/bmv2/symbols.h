// Errors and enums, which are numbers in the JSON and are compared by name.
#pragma once

#include "prover/lang/bmv2/declarations.h"
#include "prover/lang/machine/flow.h"

namespace leapcert::bmv2 {

// The bits that p4c gives to a field of either type.
inline constexpr uint32_t kNumberWidth = 32;

// Turns the JSON's numbers into the codes that both sides share, and back. It is a permutation of
// all 32-bit values, so a field that is stored as its code loses nothing, whatever is put in it.
class SymbolCoding {
 public:
  // The JSON's errors, and those of `names` that it lacks.
  static SymbolCoding of_errors(const p4::Flow& flow, const Declarations& declarations,
                                const std::map<uint64_t, std::string>& names = {});
  // For the enum whose codes have these names, if the JSON leaves no doubt of its numbers.
  static std::optional<SymbolCoding> of_enum(const p4::Flow& flow, const Declarations& declarations,
                                             const std::map<uint64_t, std::string>& names);

  Domain domain() const { return domain_; }
  const std::map<uint64_t, std::string>& names() const { return names_; }  // by code
  Term encode(const p4::Flow& flow, Term number) const;
  Term decode(const p4::Flow& flow, Term code) const;

 private:
  // `numbers` has a different one for each of `names`.
  SymbolCoding(Domain domain, std::map<uint64_t, std::string> names, const Numbering& numbers);

  Domain domain_;
  std::map<uint64_t, std::string> names_;
  std::map<uint64_t, uint64_t> codes_;    // by number, where the two differ
  std::map<uint64_t, uint64_t> numbers_;  // the inverse
};

}  // namespace leapcert::bmv2
