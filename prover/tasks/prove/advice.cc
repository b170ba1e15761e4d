#include "prover/tasks/prove/advice.h"

#include <fmt/format.h>

#include "prover/base/text.h"

namespace leapcert {
namespace {

// A restated problem keeps the names of the states, though not always their numbers.
std::string state_in_words(const LoweredParser& parser, const std::string& core_name) {
  const std::vector<State>& states = parser.automaton.states;
  const auto index =
      static_cast<size_t>(std::ranges::find(states, core_name, &State::name) - states.begin());
  if (index >= parser.notes.size()) {
    return core_name;
  }
  const StateNotes& notes = parser.notes[index];
  const std::string& name = notes.label.empty() ? core_name : notes.label;
  return notes.position.file == nullptr ? name
                                        : fmt::format("{} ({})", name, notes.position.to_string());
}

// The lowering calls a variable of its own WHAT.$ROLE.
std::string counter_in_words(const std::string& core_name) {
  const size_t mark = core_name.find(".$");
  return mark == std::string::npos ? fmt::format("'{}'", core_name)
                                   : fmt::format("the length of '{}'", core_name.substr(0, mark));
}

std::vector<std::string> places_in_words(const Task& task, const StoppedSearch& stopped) {
  // Several core states may be parts of one of the user's.
  std::vector<std::string> places;
  for (const StoppedSearch::Place& place : stopped.busiest) {
    add_once(places, fmt::format("the search was busy with the left in {} and the right in {}",
                                 state_in_words(*task.parsers.left, place.states.left),
                                 state_in_words(*task.parsers.right, place.states.right)));
  }
  return places;
}

}  // namespace

std::vector<std::string> advice_on(const Task& task, const StoppedSearch& stopped) {
  std::vector<std::string> notes = places_in_words(task, stopped);
  std::vector<std::string> counters;
  for (const Side side : kSides) {
    std::vector<std::string> names;
    for (const std::string& name : stopped.counters[side]) {
      add_once(names, counter_in_words(name));
    }
    if (!names.empty()) {
      counters.push_back(fmt::format("{} on the {}", fmt::join(names, ", "), name_of(side)));
    }
  }
  if (!counters.empty()) {
    notes.push_back(fmt::format("the counters there are {}", fmt::join(counters, "; ")));
    notes.emplace_back(
        "try a version in between that changes one loop at a time, or counts in the same unit and "
        "direction as the other side, and prove each step");
  }
  if (task.claim == ClaimKind::outputs || task.claim == ClaimKind::errors ||
      task.claim == ClaimKind::refines) {
    notes.emplace_back(
        "try --claim language, or --ignore NAME, to see whether an output is the obstacle");
  }
  notes.emplace_back("try a longer --timeout, or smaller parts of the two");
  return notes;
}

}  // namespace leapcert
