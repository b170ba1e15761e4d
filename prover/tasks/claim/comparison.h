// Pairs the inputs and the outputs of two lowered parsers.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "prover/base/error.h"
#include "prover/lang/api/language.h"
#include "prover/lang/api/pairing.h"

namespace leapcert {

// An option that names what a pair of parsers lacks.
struct Misfit {
  std::string option;  // with its value
  InputError error;
};
using Misfits = std::vector<Misfit>;

// Those of `options` that name something of these parsers. The others are added to `misfits`.
PairingOptions options_that_fit(PairingOptions options, const LoweredParser& left,
                                const LoweredParser& right, Misfits& misfits);

// One thing that is compared when both runs have ended.
struct Observation {
  Sided<std::optional<Field>> fields;  // one is missing if only the other side has the output
  Term agrees = kTrue;                 // over both stores
  bool only_on_failure = false;
};

struct Comparison {
  std::vector<SharedPair> shared;
  // The outputs, if the claim compares them. Under any claim, also the calls to externs
  // whose results are in `shared`: without these, sharing them would be unsound.
  std::vector<Observation> observations;
  std::vector<std::string> compared;  // in words, for the user
  std::vector<std::string> not_compared;
  std::vector<std::string> assumptions;
  std::vector<std::string> remarks;
};

class UndefinedBits;

// Where a union among one side's inputs is separate headers on the other, that side's state 0 is
// made to leave only one of them valid. Nothing else of the parsers changes. With `left_undefined`,
// what is undefined on the left may be anything on the right. Throws `InputError` if the claim
// cannot be stated for these parsers.
Comparison compare_parsers(Terms& terms, LoweredParser& left, LoweredParser& right, ClaimKind claim,
                           const PairingOptions& options, UndefinedBits* left_undefined);

// Whether the last parts of two paths are one name, but for case and underscores.
bool are_spelt_alike(std::string_view left, std::string_view right);

// Whether the last part of one path speaks of a source, and that of the other of a destination.
bool name_opposite_ends(std::string_view left, std::string_view right);

}  // namespace leapcert
