// Pairs the inputs and the outputs of two lowered parsers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "prover/frontend/language.h"

namespace leapcert {

struct PairingOptions {
  std::vector<std::pair<std::string, std::string>> map;  // --map LEFT=RIGHT
  std::vector<std::string> ignore;                       // --ignore NAME
};

// One thing that is compared when both runs have ended.
struct Observation {
  Sided<std::optional<Field>> fields;  // one is missing if only the other side has the output
  Term agrees = kTrue;                 // over both stores
  bool only_on_failure = false;
};

struct Comparison {
  std::vector<SharedPair> shared;
  // The outputs, if the claim is `outputs` or `errors`. Under any claim, also the calls to externs
  // whose results are in `shared`: without these, sharing them would be unsound.
  std::vector<Observation> observations;
  std::vector<std::string> compared;  // in words, for the user
  std::vector<std::string> not_compared;
  std::vector<std::string> assumptions;
};

// Where a union among one side's inputs is separate headers on the other, that side's state 0 is
// made to leave only one of them valid. Nothing else of the parsers changes. Throws `InputError` if
// an option names nothing, or the claim cannot be stated for these parsers.
Comparison compare_parsers(Terms& terms, LoweredParser& left, LoweredParser& right, ClaimKind claim,
                           const PairingOptions& options);

}  // namespace leapcert
