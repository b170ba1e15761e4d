// Rules out the cases of a wide `select` whose keys are partly known, without building their terms.
#pragma once

#include <functional>
#include <unordered_map>

#include "prover/core/terms.h"

namespace leapcert {

class CaseScreen {
 public:
  // `evaluate` gives the value of a state's term in one run of it, and must outlive the screen.
  CaseScreen(const Terms& terms, const std::function<Term(Term)>& evaluate)
      : terms_(terms), evaluate_(evaluate) {}

  // True only if `guard` would evaluate to false.
  bool rules_out(Term guard, int depth = 0);

 private:
  struct KnownBits {
    uint64_t mask = 0;
    uint64_t value = 0;
  };
  const KnownBits& known_bits(Term key);

  const Terms& terms_;
  const std::function<Term(Term)>& evaluate_;
  std::unordered_map<Term, KnownBits, TermHash> known_;
};

}  // namespace leapcert
