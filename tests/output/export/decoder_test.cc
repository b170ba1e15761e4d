#include "prover/engine/certificate/decoder.h"

#include <doctest/doctest.h>

#include <set>

#include "tests/output/export/samples.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

std::string decode_and_certify(const format::Certificate& certificate) {
  Terms terms;
  const Decoded decoded = decode(certchecker::WellFormed(certificate), terms);
  Decision decision;
  decision.evidence = decoded.evidence;
  return certify(terms, decoded.problem, decision, decoded.provenance, {});
}

}  // namespace

TEST_CASE("decoding a certificate and certifying it again gives the same bytes") {
  std::vector<Sample> samples = real_samples();
  for (uint32_t seed = 0; seed < rounds(300); ++seed) {
    samples.push_back(random_sample(seed));
  }
  std::set<int> operators;
  for (const Sample& sample : samples) {
    CAPTURE(sample.name);
    const bool same =
        decode_and_certify(sample.certificate) == sample.certificate.SerializeAsString();
    CHECK(same);
    for (const format::Term& term : sample.certificate.terms()) {
      operators.insert(term.op());
    }
  }
  CHECK(operators.size() == format::Term::Operator_MAX);
}

TEST_CASE("a certificate that today's prover would not write decodes to evidence that holds") {
  const std::vector<Sample> samples = stored_samples();
  CHECK(samples.size() > 8);
  for (const Sample& sample : samples) {
    CAPTURE(sample.name);
    CHECK_NOTHROW(decode_and_certify(sample.certificate));
  }
}

}  // namespace leapcert::testing
