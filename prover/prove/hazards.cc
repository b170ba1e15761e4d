#include "prover/prove/hazards.h"

#include "prover/search/decide.h"

namespace leapcert {
namespace {

// A parser that accepts on reaching `state`, and only then, against one that accepts nothing.
Problem reaching(const Automaton& automaton, uint32_t state, uint32_t unit) {
  Problem problem;
  problem.claim.unit = unit;
  problem.automata[other(automaton.side)] = {other(automaton.side), {}, {State{}}};
  Automaton& probe = problem.automata[automaton.side] = automaton;
  for (State& each : probe.states) {
    each.accepts_at_end = false;
    for (Case& option : each.cases) {
      option.target = option.target == kAccept ? kReject : option.target;
    }
  }
  probe.states[state].cases = {{kTrue, kAccept}};
  return problem;
}

}  // namespace

std::vector<std::string> hazard_warnings(Terms& terms, const LoweredParser& parser, uint32_t unit,
                                         const Deadline& deadline) {
  std::vector<std::string> warnings;
  for (const Hazard& hazard : parser.hazards) {
    try {
      const Decision decision = decide(terms, reaching(parser.automaton, hazard.state, unit),
                                       Engine::automatic, deadline);
      if (const auto* example = std::get_if<Counterexample>(&decision.evidence)) {
        const std::string packet = example->packet.to_packet_hex();
        warnings.push_back(hazard.warning + "\n  on the " +
                           (packet.empty() ? "empty packet" : "packet " + packet));
      }
    } catch (const Undecided&) {
      warnings.push_back(hazard.warning +
                         "\n  whether a packet gets there was not decided in time");
    }
  }
  return warnings;
}

}  // namespace leapcert
