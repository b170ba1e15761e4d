#include "certchecker/refutation.h"

#include "certchecker/machine.h"

namespace certchecker {
namespace {

// All bits are constants, so every guard folds, and there is a single outcome.
Outcomes::value_type run_side(Circuit& circuit, Machine& machine,
                              const format::Automaton& automaton, const format::Start& start,
                              Word packet) {
  for (int variable = 0; variable < automaton.variables_size(); ++variable) {
    const uint32_t width = automaton.variables(variable).width();
    machine.start_with(static_cast<uint32_t>(variable),
                       constant_word(circuit, start.store(variable), width));
  }
  Word noise = constant_word(circuit, start.noise().bits(), start.noise().width());
  const Outcomes outcomes = machine.run(0, packet, [&](uint32_t width) {
    require(width <= noise.size(), "a run draws more noise than is given");
    const Word drawn = noise.first(width);
    noise = noise.subspan(width);
    return drawn;
  });
  require(noise.empty(), "a run draws less noise than is given");
  return *outcomes.begin();
}

}  // namespace

TemplatePair replay_refutation(const WellFormed& checked, Budget& budget) {
  const Certificate& certificate = checked.certificate();
  const format::Refutation& refutation = certificate.refutation();
  require(refutation.packet().width() % certificate.claim().unit() == 0,
          "the packet is not a whole number of units");
  for (const format::SharedPair& pair : certificate.claim().shared()) {
    require(refutation.left().store(static_cast<int>(pair.left())) ==
                refutation.right().store(static_cast<int>(pair.right())),
            "shared variables start with different values");
  }

  Circuit circuit(budget);
  MachinePair machines(circuit, checked);
  const Word packet =
      constant_word(circuit, refutation.packet().bits(), refutation.packet().width());
  const auto [left_end, left_path] =
      run_side(circuit, machines[kLeft], certificate.left(), refutation.left(), packet);
  const auto [right_end, right_path] =
      run_side(circuit, machines[kRight], certificate.right(), refutation.right(), packet);
  require(machines.claim_holds({left_end, right_end}, left_path, right_path) == kFalse,
          "the packet does not break the claim");
  return {left_end, right_end};
}

}  // namespace certchecker
