#include "prover/base/text.h"
#include "prover/lang/api/term_text.h"
#include "prover/tasks/diff/wording.h"

namespace leapcert::diff {
namespace {

constexpr size_t kMostRoutes = 2;
constexpr size_t kLongestRoutes = 100;

Field named(std::string name, Term value, const Field* like) {
  Field field;
  field.name = std::move(name);
  field.value = value;
  if (like != nullptr) {
    field.value_names = like->value_names;
  }
  return field;
}

Field as_key(const Terms& terms, Field key) {
  if (key.name == "lookahead()") {
    key.name = fmt::format("lookahead<bit<{}>>()", terms.width(key.value));
  }
  return key;
}

std::map<Symbol, std::string> value_sets_of(const LoweredParser& parser) {
  std::map<Symbol, std::string> sets;
  for (const Input& input : parser.inputs) {
    if (input.kind == Input::Kind::control_plane) {
      const std::string name = input.name.substr(0, input.name.rfind('['));
      sets.emplace(Symbol::variable(kOld, input.variable),
                   name.substr(name.starts_with('.') ? 1 : 0));
    }
  }
  return sets;
}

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

Vocabulary vocabulary_of(const Trails& trails, const Condition& condition) {
  const Versions& versions = trails.versions();
  Terms& terms = versions.terms();
  Vocabulary vocabulary{{}, value_sets_of(versions.parser(kOld)), {}};
  // A key that is a local variable says less than the field that it was copied from.
  const auto add_keys = [&](Side side, size_t steps, bool with_locals) {
    for (const Passage& passage :
         std::span(trails.of(side)).first(std::min(steps, trails.of(side).size()))) {
      for (const Field& key : passage.keys) {
        if (with_locals || key.name.find_first_of(".(") != std::string::npos) {
          vocabulary.fields.push_back(as_key(terms, key));
        }
      }
    }
  };
  for (const Side side : {kNew, kOld}) {
    add_keys(side, condition.steps[side], false);
  }
  for (const Side side : {kNew, kOld}) {
    const std::vector<const Field*> fields = fields_by_variable(terms, versions.parser(side));
    // The fields of headers first: metadata may hold a copy.
    for (const bool of_headers : {true, false}) {
      for (const Passage& passage : trails.of(side)) {
        for (const auto& [variable, value] : passage.values) {
          const Field* field = fields[variable];
          const bool is_of_stack =
              field != nullptr && field->header.ends_with("[0]") && terms[value].op == Op::choice;
          const Term bits = is_of_stack ? terms[value].operands[1] : value;
          if (field != nullptr && field->header.empty() != of_headers &&
              terms[bits].op == Op::leaf && terms[bits].symbol == kBits) {
            std::string name = field->name;
            vocabulary.fields.push_back(
                named(is_of_stack ? name.replace(field->header.size() - 3, 3, ".last") : name, bits,
                      field));
          }
        }
      }
    }
  }
  for (const Side side : {kNew, kOld}) {
    add_keys(side, SIZE_MAX, true);
    for (const Passage& passage : trails.of(side)) {
      for (const Extraction& read : versions.notes(side, passage.step.state).extractions) {
        if (read.name.starts_with("lookahead") && read.width > 0) {
          vocabulary.fields.push_back(as_key(
              terms,
              named("lookahead()", terms.leaf(kBits, passage.step.offset + read.offset, read.width),
                    nullptr)));
        }
      }
    }
  }
  // Two turns of a loop read two values into one field.
  std::map<std::string, Term> tested;
  for (Field& field : vocabulary.fields) {
    if (overlap(terms, field.value, condition.holds) &&
        tested.try_emplace(field.name, field.value).first->second != field.value) {
      field.name = "the next " + field.name;
    }
  }
  const LoweredParser& parser = versions.parser(kOld);
  std::vector<std::string> names = variable_names(terms, parser);
  for (const Input& input : parser.inputs) {
    names[input.variable] = input.name;
  }
  const std::vector<const Field*> fields = fields_by_variable(terms, parser);
  for (uint32_t index = 0; index < names.size(); ++index) {
    if (!vocabulary.value_sets.contains(Symbol::variable(kOld, index))) {
      const size_t mark = names[index].rfind(".$next");
      vocabulary.fields.push_back(named(
          mark == std::string::npos ? names[index] : names[index].substr(0, mark) + ".nextIndex",
          parser.automaton.read(terms, index), fields[index]));
    }
  }
  vocabulary.name_of_other = [](const Node& leaf) {
    return leaf.symbol == kBits ? part_text("next", leaf.offset, leaf.width, 0)
                                : "a value that only one version has";
  };
  return vocabulary;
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
  const std::string& label = versions.notes(kOld, condition.anchor).label;
  const std::string tests = as_written_in(
      label, condition_text(terms, condition.holds, vocabulary_of(trails, condition), deadline));
  if (const std::optional<uint32_t> bits = condition.fewer_bits_than) {
    return fmt::format("{}{}fewer than {} are left at {}", tests, tests.empty() ? "" : ", and ",
                       *bits % 8 == 0 ? counted(*bits / 8, "byte") : counted(*bits, "bit"), label);
  }
  if (is_on_every_path(versions.automaton(kOld), condition.anchor)) {
    return tests.empty() ? "every packet" : tests;
  }
  if (tests.empty()) {
    return kPacketsThatReach + label;
  }
  // A test of a header that the state extracts says where it is by itself.
  const std::vector<Extraction>& extractions = versions.notes(kOld, condition.anchor).extractions;
  const bool names_own_header = std::ranges::any_of(extractions, [&](const Extraction& extraction) {
    const std::string name = as_written_in(label, extraction.name);
    return tests.find(name.substr(0, std::min(name.find('['), name.rfind(".next"))) + ".") !=
           std::string::npos;
  });
  return names_own_header ? tests : fmt::format("in {}, {}", label, tests);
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
