#include "certchecker/machine.h"

#include <tuple>

namespace certchecker {
namespace {

// Whether the other side has to accept if `side` does.
bool must_be_followed(const format::Claim& claim, Side side) {
  return claim.relation() == format::Claim::EQUIVALENT ||
         (claim.relation() == format::Claim::INCLUDED && side == kLeft);
}

// Whether one side has accepted, the other has to, and the other has already consumed more. A run
// that never finishes consumes without end, so on endless input it is caught here.
bool is_outrun(const format::Claim& claim, const TemplatePair& templates, Side side) {
  return templates[side].place == kAccept && must_be_followed(claim, side) &&
         templates[1 - side].count < templates[side].count;
}

}  // namespace

Machine::Machine(Circuit& circuit, const WellFormed& checked, Side side)
    : circuit_(circuit),
      certificate_(checked.certificate()),
      automaton_(side_of(certificate_, side)) {}

Word Machine::read(const Writes& writes, uint32_t variable) {
  if (const auto written = writes.find(variable); written != writes.end()) {
    return written->second;
  }
  Word& start = start_[variable];
  if (start.empty()) {
    start = late_start(variable);
  }
  if (start.empty()) {
    start = circuit_.new_inputs(automaton_.variables(static_cast<int>(variable)).width());
  }
  return start;
}

template <typename Point>
void Machine::merge(std::map<Point, Path>& paths, const Point& point, Path path) {
  const auto [found, is_first] = paths.try_emplace(point, path);
  if (is_first) {
    return;
  }
  Path& earlier = found->second;
  auto merged = std::make_shared<Writes>(*earlier.writes);
  merged->insert(path.writes->begin(), path.writes->end());
  circuit_.spend(kStepsPerRecord * merged->size());
  for (auto& [variable, value] : *merged) {
    value = choose_word(circuit_, path.taken, read(*path.writes, variable),
                        read(*earlier.writes, variable));
  }
  earlier = Path{circuit_.either(earlier.taken, path.taken), std::move(merged)};
}

std::map<int32_t, Path> Machine::step(const format::State& state, Path path, Word window,
                                      Word noise) {
  BitBlaster on_entry(circuit_, certificate_, [&](const Term& term) {
    if (is_variable(term)) {
      return read(*path.writes, term.index());
    }
    return term.op() == Term::WINDOW ? window : noise;
  });

  std::map<int32_t, Literal> goes_to;  // false until a case says otherwise
  Literal none_so_far = kTrue;
  for (const format::Case& option : state.cases()) {
    const Literal guard = on_entry.condition(option.guard());
    Literal& goes = goes_to[option.target()];
    goes = circuit_.either(goes, circuit_.both(none_so_far, guard));
    none_so_far = circuit_.both(none_so_far, negate(guard));
  }
  goes_to[kReject] = circuit_.either(goes_to[kReject], none_so_far);

  // Every term has been read before anything is written.
  Writes assigned;
  for (const format::Assignment& assignment : state.assignments()) {
    assigned[assignment.variable()] = on_entry.word(assignment.value());
  }
  if (path.writes.use_count() > 1) {
    circuit_.spend(kStepsPerRecord * path.writes->size());
    path.writes = std::make_shared<Writes>(*path.writes);
  }
  for (const auto& [variable, value] : assigned) {
    (*path.writes)[variable] = value;
  }

  std::map<int32_t, Path> next;
  for (const auto& [target, goes] : goes_to) {
    if (const Literal taken = circuit_.both(path.taken, goes); taken != kFalse) {
      next.emplace(target, Path{taken, path.writes});
    }
  }
  circuit_.spend(kStepsPerRecord * (goes_to.size() + assigned.size()));
  return next;
}

// Every step raises the offset or the rank. So by taking the lowest first, a state runs at most
// once per offset, after all paths to it there have been merged.
Outcomes Machine::run(int32_t state, Word bits, const DrawNoise& draw_noise) {
  using Point = std::tuple<uint64_t, uint32_t, int32_t>;  // offset, rank, state
  std::map<Point, Path> running;
  Outcomes outcomes;
  const auto arrive = [&](int32_t place, uint64_t offset, Path path) {
    const uint64_t count = bits.size() - offset;
    if (place < 0 || count < automaton_.states(place).need()) {
      merge(outcomes, Template{place, count}, std::move(path));
    } else {
      merge(running, Point{offset, automaton_.states(place).rank(), place}, std::move(path));
    }
  };

  arrive(state, 0, Path{});
  while (!running.empty()) {
    auto lowest = running.extract(running.begin());
    const auto [offset, rank, place] = lowest.key();
    const format::State& current = automaton_.states(place);
    const Word window = bits.subspan(offset, current.need());
    const Word noise = draw_noise(current.noise());
    for (auto& [target, path] : step(current, std::move(lowest.mapped()), window, noise)) {
      arrive(target, offset + current.consume(), std::move(path));
    }
  }
  return outcomes;
}

MachinePair::MachinePair(Circuit& circuit, const WellFormed& checked)
    : circuit_(circuit),
      certificate_(checked.certificate()),
      machines_{Machine(circuit, checked, kLeft), Machine(circuit, checked, kRight)} {}

BitBlaster MachinePair::blaster(const Path& left, const Path& right, std::array<Word, 2> buffers) {
  const auto read = [this, &left, &right, buffers](const Term& term) {
    const Side side = side_of(term);
    const Path& path = side == kLeft ? left : right;
    return is_buffer(term) ? buffers[side] : machines_[side].read(*path.writes, term.index());
  };
  return {circuit_, certificate_, read};
}

Literal MachinePair::claim_holds(const TemplatePair& templates, const Path& left,
                                 const Path& right) {
  const format::Claim& claim = certificate_.claim();
  if (claim.endless() && !(templates[kLeft].finished() && templates[kRight].finished())) {
    const bool broken = is_outrun(claim, templates, kLeft) || is_outrun(claim, templates, kRight);
    return broken ? kFalse : kTrue;
  }

  const auto accepts = [&](Side side) {
    const int32_t place = templates[side].place;
    return place == kAccept ||
           (place >= 0 && side_of(certificate_, side).states(place).accepts_at_end());
  };
  // Both sides have been given the same bits, so equal counts are equal offsets.
  const bool same_offset = templates[kLeft].count == templates[kRight].count;
  if (accepts(kLeft) && accepts(kRight)) {
    const bool offsets_fit = same_offset || claim.relation() == format::Claim::UNCONSTRAINED;
    return offsets_fit ? blaster(left, right).condition(claim.on_accept()) : kFalse;
  }
  if (accepts(kLeft) || accepts(kRight)) {
    return must_be_followed(claim, accepts(kLeft) ? kLeft : kRight) ? kFalse : kTrue;
  }
  if (claim.has_on_failure()) {
    return same_offset ? blaster(left, right).condition(claim.on_failure()) : kFalse;
  }
  return kTrue;
}

}  // namespace certchecker
