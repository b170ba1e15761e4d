// The larger parts of a certificate's page.
#pragma once

#include "prover/output/html/html.h"
#include "prover/output/html/subject.h"
#include "prover/tasks/explain/explanation.h"
#include "prover/tasks/explain/trace.h"

namespace leapcert {

// Which states correspond, and what holds between them.
Html relation_section(const Subject& subject, const ProofRelation& relation);

// The packet, cut into each side's fields.
Html packet_section(const Subject& subject, const Counterexample& example,
                    const Explanation& explanation);

// For a language with a notation: the input as `explanation.text` spells it, line for line.
Html input_section(std::string_view noun, const Explanation& explanation);

// What differs, and both runs step by step.
Html differences_section(const Explanation& explanation);
Html paths_section(const Subject& subject, const Explanation& explanation);

// Both parse graphs, with the paths of a counterexample.
Html graphs_section(const Subject& subject);

// Where each bit of a packet goes in one run.
struct PacketField {
  std::string header;  // what the state said that it reads; empty for bits that were not read
  std::string name;    // of the variable that took the bits; empty if none did
  uint32_t offset = 0;
  uint32_t width = 0;
  bool is_tested = false;  // a branch of the run looked at these bits
};

// Fields that cover the packet once, in order. Of two reads of one bit, the later counts. `names`
// are the `variable_names`.
std::vector<PacketField> packet_fields(const Terms& terms, const LoweredParser& parser,
                                       const std::vector<std::string>& names,
                                       const Counterexample& example, const Trace& trace);

// A certificate's verdict and claim, for a reader who is no logician. Nothing here comes from the
// provenance, unless the sources have confirmed it.
struct ClaimWords {
  // `proved` is for full equivalence of confirmed sources alone.
  enum class Tone { proved, limited, refuted } tone = Tone::limited;
  std::string headline;
  std::string packets;                   // "every packet of whole bytes"
  std::vector<std::string> statements;   // what is claimed of each packet
  std::vector<std::string> limits;       // why this is less than equivalence
  std::vector<std::string> not_covered;  // what even equivalence leaves open
  std::vector<std::string> assumptions;
};

// `refutation` is null for a proof.
ClaimWords claim_words(const Subject& subject, const Explanation* refutation);

const char* name_of(ClaimWords::Tone tone);

}  // namespace leapcert
