#include "prover/base/text.h"
#include "prover/lang/api/term_text.h"
#include "prover/tasks/diff/wording.h"

namespace leapcert::diff {
namespace {

constexpr size_t kMostRoutes = 2;
constexpr size_t kLongestRoutes = 100;

// Within a sub-parser, without the name of its instance before each of its variables.
std::string as_written_in(const std::string& label, std::string text) {
  const std::string instance = label.substr(0, label.rfind('.') + 1);
  for (size_t at = text.find(instance); !instance.empty() && at != std::string::npos;
       at = text.find(instance, at + 1)) {
    if (at == 0 || std::string_view(" (!~").find(text[at - 1]) != std::string_view::npos) {
      text.erase(at, instance.size());
    }
  }
  return text;
}

// Whether no packet is accepted without coming there.
bool is_on_every_path(const Automaton& automaton, Target state) {
  const std::vector<bool> reached = reachable_from(automaton, 0, {state});
  for (Target index = 1; index < automaton.states.size() && state != 0; ++index) {
    const State& other = automaton.states[index];
    if (reached[index] && index != state &&
        (other.accepts_at_end || std::ranges::count(other.cases, kAccept, &Case::target) > 0)) {
      return false;
    }
  }
  return true;
}

Sided<size_t> steps_to_meeting(const Trails& trails) {
  const std::vector<Sided<size_t>> meetings = meetings_of(trails.versions(), trails.scene().walks);
  return meetings.size() > 1 ? meetings[1] : trails.ends();
}

// The line of the case that a passage takes, or else of its state.
std::string place_of_case(const StateNotes& notes, const Step& step) {
  constexpr std::string_view kLine = "line ";
  if (notes.position.file != nullptr && step.case_taken &&
      *step.case_taken < notes.case_labels.size()) {
    const std::string& label = notes.case_labels[*step.case_taken];
    if (const size_t line = label.rfind(kLine); line != std::string::npos) {
      return notes.position.file->name + ":" + label.substr(line + kLine.size());
    }
  }
  return place_text(notes.position);
}

}  // namespace

std::string place_text(Position position) {
  return position.file == nullptr ? "" : fmt::format("{}:{}", position.file->name, position.line());
}

std::string routes_text(const Versions& versions, Target anchor) {
  const Deadline deadline;
  Terms& terms = versions.terms();
  const std::vector<State>& states = versions.automaton(kOld).states;
  std::vector<std::string> routes;
  for (Target index = 0; index < states.size(); ++index) {
    if (index == anchor || std::ranges::count(states[index].cases, anchor, &Case::target) == 0) {
      continue;
    }
    const Way way(versions, kOld, index);
    Substitution read = way.reader();
    Vocabulary keys{{}, value_sets_of(versions.parser(kOld)), [](const Node&) { return "?"; }};
    for (Field key : versions.notes(kOld, index).keys) {
      key.value = read(key.value);
      keys.fields.push_back(as_key(terms, std::move(key)));
    }
    Term taken = kFalse;
    for (const auto& [target, condition] : branches_of(terms, states[index], read)) {
      taken = target == anchor ? condition : taken;
    }
    // The checks that come before the select are passed.
    std::vector<Term> tests = conjuncts_of(terms, taken);
    const auto is_named = [&](Term leaf) {
      return keys.value_sets.contains(terms[leaf].symbol) ||
             std::ranges::any_of(keys.fields,
                                 [&](const Field& key) { return overlap(terms, key.value, leaf); });
    };
    std::erase_if(tests, [&](Term test) {
      return !std::ranges::all_of(leaves_of(terms, {&test, 1}), is_named);
    });
    add_once(routes, condition_text(terms, terms.all_of(tests), keys, deadline));
    if (routes.back().empty() || routes.size() > kMostRoutes) {
      return "";
    }
  }
  const std::string text = list_text(routes, ", or ");
  return text.empty() || text.size() > kLongestRoutes || text.find('?') != std::string::npos
             ? ""
             : " (" + as_written_in(versions.notes(kOld, anchor).label, text) + ")";
}

std::string where_text(const Trails& trails, const Condition& condition, const Deadline& deadline) {
  const Versions& versions = trails.versions();
  Terms& terms = versions.terms();
  const StateNotes& notes = versions.notes(kOld, condition.anchor);
  const State& state = versions.automaton(kOld).states[condition.anchor];
  const std::string& label = notes.label;
  std::string tests = as_written_in(
      label, condition_text(terms, condition.holds, vocabulary_of(trails, condition), deadline));
  const std::string place = !notes.continues || notes.extractions.empty()
                                ? label
                                : fmt::format("{} in {}", notes.extractions[0].name, label);
  if (const std::optional<uint32_t> bits = condition.fewer_bits_than) {
    const uint32_t count = *bits % 8 == 0 ? *bits / 8 : *bits;
    return fmt::format("{}{}fewer than {} {} left at {}", tests, tests.empty() ? "" : ", and ",
                       counted(count, *bits % 8 == 0 ? "byte" : "bit"), count == 1 ? "is" : "are",
                       place);
  }
  const bool is_everywhere = is_on_every_path(versions.automaton(kOld), condition.anchor);
  if (tests.empty()) {
    return is_everywhere ? "every packet" : kPacketsThatReach + label;
  }
  // The certificates excuse a packet that is too short for a test, so the line must cover it.
  if (reach_of(terms, condition.holds) > state.need) {
    tests += " (or the packet ends first)";
  }
  const std::set<Symbol> read = symbols_of(terms, {&condition.holds, 1});
  if (std::ranges::any_of(state.assignments, [&](const Assignment& assignment) {
        return read.contains(Symbol::variable(kOld, assignment.variable));
      })) {
    return fmt::format("on entering {}, {}", label, tests);
  }
  // A test of a header that the state extracts says where it is by itself.
  const bool names_own_header =
      std::ranges::any_of(notes.extractions, [&](const Extraction& extraction) {
        const std::string name = as_written_in(label, extraction.name);
        return tests.find(name.substr(0, std::min(name.find('['), name.rfind(".next"))) + ".") !=
               std::string::npos;
      });
  const bool is_relative =
      tests.find("next[") != std::string::npos || tests.find("lookahead") != std::string::npos;
  return (names_own_header || is_everywhere) && !is_relative
             ? tests
             : fmt::format("in {}, {}", place, tests);
}

std::vector<std::string> places_of(const Trails& trails, const Condition& condition,
                                   const OutputSet& outputs) {
  const Versions& versions = trails.versions();
  std::vector<Term> values;
  for (const size_t index : outputs) {
    values.push_back(versions.outputs()[index].agrees);
  }
  const std::set<Symbol> variables = symbols_of(versions.terms(), values);
  const Sided<size_t> ends = steps_to_meeting(trails);
  std::vector<std::string> places;
  for (const Side side : {kNew, kOld}) {
    const std::vector<Passage>& passages = trails.of(side);
    // The last choice that the condition rests on; a side with none makes its choice in the anchor.
    size_t last = std::min(std::max<size_t>(condition.steps[side], 1), passages.size()) - 1;
    last += passages[last].step.state == 0 && passages.size() > 1 ? 1 : 0;
    const StateNotes& notes = versions.notes(side, passages[last].step.state);
    add_once(places, condition.steps[side] == 0 ? place_text(notes.position)
                                                : place_of_case(notes, passages[last].step));
    for (const Passage& passage : std::span(passages).first(ends[side])) {
      const StateNotes& writer = versions.notes(side, passage.step.state);
      if (writer.label != notes.label &&
          std::ranges::any_of(passage.values, [&](const Assignment& value) {
            return variables.contains(Symbol::variable(side, value.variable));
          })) {
        add_once(places, place_text(writer.position));
        break;
      }
    }
  }
  std::erase(places, "");
  return places;
}

std::string detour_text(const Trails& trails) {
  const Versions& versions = trails.versions();
  std::vector<std::string> detour;
  for (const Passage& passage : std::span(trails.of(kNew)).subspan(1)) {
    const StateNotes& notes = versions.notes(kNew, passage.step.state);
    if (versions.is_common(notes.label) && !notes.continues) {
      return detour.empty() ? "" : "now goes through " + names_text(detour);
    }
    if (!notes.label.empty() && !versions.is_common(notes.label)) {
      add_once(detour, notes.label);
      if (std::ranges::any_of(notes.extractions, [](const Extraction& read) {
            return read.name.find('.') != std::string::npos;
          })) {
        break;
      }
    }
  }
  return "";
}

Sided<std::vector<std::string>> states_of(const Trails& trails) {
  const Versions& versions = trails.versions();
  const Sided<size_t> ends = steps_to_meeting(trails);
  Sided<std::vector<std::string>> states;
  for (const Side side : kSides) {
    for (const Passage& passage : std::span(trails.of(side)).first(ends[side])) {
      const std::string& label = versions.notes(side, passage.step.state).label;
      if (!label.empty() && (states[side].empty() || !versions.is_common(label))) {
        add_once(states[side], label);
      }
    }
  }
  return states;
}

}  // namespace leapcert::diff
