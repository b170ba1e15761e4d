// Certificates to export.
#pragma once

#include <string>
#include <vector>

#include "certificate.pb.h"

namespace leapcert::testing {

struct Sample {
  std::string name;
  format::Certificate certificate;
};

// The certificates of the case studies and of the format's tests, as they are stored.
std::vector<Sample> stored_samples();

// Fresh certificates for the case studies and the P4 examples. Proofs and refutations.
const std::vector<Sample>& real_samples();

// What the prover makes of the random problem with this seed.
Sample random_sample(uint32_t seed);

// The real samples, the stored ones, and those for the first `seeds` seeds.
std::vector<Sample> honest_samples(uint32_t seeds);

// The random sample with seeded changes to its evidence, and no witnesses. It is well-formed. Some
// changes keep the evidence true, in a form that the search would not write.
Sample damaged_sample(uint32_t seed);

}  // namespace leapcert::testing
