#include "prover/prove/hazards.h"

#include "prover/core/editor.h"
#include "prover/search/decide.h"

namespace leapcert {

std::optional<BitVector> accepted_packet(Terms& terms, const Automaton& automaton, uint32_t unit,
                                         const Deadline& deadline) {
  Problem problem;
  problem.claim.unit = unit;
  problem.automata[automaton.side] = automaton;
  problem.automata[other(automaton.side)] = {other(automaton.side), {}, {State{}}};
  const Decision decision = decide(terms, problem, Engine::automatic, deadline);
  const auto* example = std::get_if<Counterexample>(&decision.evidence);
  return example != nullptr ? std::optional(example->packet) : std::nullopt;
}

std::string packet_in_words(const BitVector& packet) {
  return packet.width() == 0 ? "the empty packet" : "the packet " + packet.to_packet_hex();
}

std::vector<std::string> hazard_warnings(Terms& terms, const LoweredParser& parser, uint32_t unit,
                                         const Deadline& deadline) {
  std::vector<std::string> warnings;
  for (const Hazard& hazard : parser.hazards) {
    try {
      if (const std::optional<BitVector> packet = accepted_packet(
              terms, accepting_at(parser.automaton, hazard.state), unit, deadline)) {
        warnings.push_back(hazard.warning + "\n  on " + packet_in_words(*packet));
      }
    } catch (const Undecided&) {
      warnings.push_back(hazard.warning +
                         "\n  whether a packet gets there was not decided in time");
    }
  }
  return warnings;
}

}  // namespace leapcert
