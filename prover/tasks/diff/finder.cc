#include "prover/tasks/diff/finder.h"

#include "prover/engine/search/decide.h"

namespace leapcert::diff {
namespace {

constexpr size_t kMostCauses = 64;
constexpr size_t kMostCausesOfStrangers = 12;  // of versions with few states in common
constexpr size_t kMostCausesAtAnchor = 24;
constexpr size_t kMostCoarseCausesAtAnchor = 3;  // or of short packets
constexpr size_t kCausesShownOfRewrite = 3;

}  // namespace

void Finder::run() {
  while (advance()) {
    if (has_too_many()) {
      is_rewrite_ = true;
      const Scene scene = causes_.back().scene;
      causes_.resize(kCausesShownOfRewrite);
      give_up_at(0, scene);
    }
  }
}

bool Finder::has_too_many() const {
  return causes_.size() > kMostCauses ||
         (causes_.size() > kMostCausesOfStrangers && versions_.have_few_states_in_common());
}

bool Finder::advance() {
  const std::vector<Obligation> obligations = obligations_of(versions_, causes_);
  std::erase_if(proved_, [&](const Proved& proved) {
    return std::ranges::count(obligations, proved.obligation) == 0;
  });
  for (const Obligation& obligation : obligations) {
    if (std::ranges::count(proved_, obligation, &Proved::obligation) > 0) {
      continue;
    }
    Problem problem = problem_of(versions_, base_, obligation);
    Decision decision = decide(versions_.terms(), problem, Engine::automatic, deadline_);
    if (const auto* example = std::get_if<Counterexample>(&decision.evidence)) {
      explain(*example, obligation.outputs);
      return true;
    }
    proved_.push_back({obligation, std::move(problem), std::move(decision)});
  }
  std::ranges::sort(proved_, {}, [&](const Proved& proved) {
    return std::ranges::find(obligations, proved.obligation);
  });
  return false;
}

void Finder::explain(const Counterexample& example, const OutputSet& outputs) {
  const std::vector<Cause> found = causes_of(versions_, base_, example, outputs, deadline_);
  if (!add(found[0])) {
    // Its condition does not catch it after all. The anchor does, or else the start.
    const Target anchor = found[0].condition.anchor;
    ensure(!excuses_all_at(0), "no packet is left once all are excused");
    give_up_at(excuses_all_at(anchor) ? 0 : anchor, found[0].scene);
    return;
  }
  for (const Cause& cause : std::span(found).subspan(1)) {
    add(cause);
  }
  explain_cut_short(found[0]);
}

// A test that looks further than the old version did excuses the packets that end before its bits.
// If those are parsed differently, that is a change of its own.
void Finder::explain_cut_short(const Cause& cause) {
  const uint32_t reach = reach_of(versions_.terms(), cause.condition.holds);
  if (!cause.is_total || cause.condition.fewer_bits_than ||
      reach <= versions_.automaton(kOld).states[cause.condition.anchor].need) {
    return;
  }
  Counterexample example = cause.scene.example;
  const uint32_t bits =
      std::min(example.packet.width(), cause.scene.walks.left.start.offset + reach - 1);
  const uint32_t whole = bits - bits % base_.claim.unit;
  example.packet = whole == 0 ? BitVector() : example.packet.slice(0, whole);
  const Sided<Run> runs = replay(versions_.terms(), base_, example);
  if (runs.left.accepted != runs.right.accepted) {
    Cause cut_short = causes_of(versions_, base_, example, {}, deadline_)[0];
    if (cut_short.condition.fewer_bits_than) {
      add(std::move(cut_short));
    }
  }
}

// Returns whether it excuses more than the causes did.
bool Finder::add(Cause cause) {
  bool is_wider = false;
  for (const Target state : results_.widen(cause)) {
    if (!excuses_all_at(state)) {
      give_up_at(state, cause.scene);
      is_wider = true;
    }
  }
  if (const auto known = std::ranges::find(causes_, cause.condition, &Cause::condition);
      known != causes_.end()) {
    is_wider =
        is_wider || (!known->is_total &&
                     (cause.is_total || !std::ranges::includes(known->outputs, cause.outputs)));
    known->is_total = known->is_total || cause.is_total;
    known->outputs.merge(cause.outputs);
    return is_wider;
  }
  const Target anchor = cause.condition.anchor;
  size_t here = 0;
  size_t coarse = 0;
  causes_.push_back(std::move(cause));
  for (const Cause& known : causes_) {
    here += known.condition.anchor == anchor ? 1 : 0;
    coarse += known.condition.anchor == anchor &&
                      (known.condition.is_coarse || known.condition.fewer_bits_than)
                  ? 1
                  : 0;
  }
  if (here > kMostCausesAtAnchor || coarse > kMostCoarseCausesAtAnchor) {
    give_up_at(anchor, causes_.back().scene);
  }
  return true;
}

bool Finder::excuses_all_at(Target state) const {
  return std::ranges::any_of(causes_, [&](const Cause& cause) {
    return cause.is_total && cause.condition == Condition{state};
  });
}

// Replaces the causes at an anchor by one for all packets that get there.
void Finder::give_up_at(Target anchor, Scene scene) {
  std::erase_if(causes_, [&](const Cause& cause) { return cause.condition.anchor == anchor; });
  Cause everything{{anchor, kTrue, std::nullopt, true}, true, {}, std::move(scene)};
  const std::vector<Target> earlier = results_.widen(everything);
  causes_.push_back(everything);
  for (const Target state : earlier) {
    if (!excuses_all_at(state)) {
      give_up_at(state, everything.scene);
    }
  }
}

}  // namespace leapcert::diff
