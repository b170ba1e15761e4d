#include "prover/tasks/diff/listing.h"

#include "prover/base/text.h"
#include "prover/engine/search/liveness.h"
#include "prover/lang/api/term_text.h"
#include "prover/tasks/diff/examples.h"
#include "prover/tasks/diff/wording.h"

namespace leapcert::diff {
namespace {

constexpr size_t kMostEffects = 4;
constexpr size_t kMostRenamesApart = 3;  // more share a line

Line line_of(const Versions& versions, const Cause& cause, const std::vector<Cause>& causes) {
  const Deadline none;
  const std::optional<Scene>& better = cause.shown;
  Trails found(versions, cause.scene, none);
  Trails shown(versions, better ? *better : cause.scene, none);
  Line line{{}, {cause.condition}, cause.whole.value_or(shown.scene().example)};
  Change& change = line.change;
  change.what = what_text(shown, cause.condition,
                          cause.is_total ? outputs_left_to(versions, cause, causes) : cause.outputs,
                          cause.is_total);
  // It was found as a change of outputs, and only then seen to turn some packets.
  if (cause.is_total && !cause.outputs.empty() && cause.scene.both_accept()) {
    const std::string turn = change.what.substr(0, change.what.find(';'));
    change.what = what_text(found, {}, cause.outputs, false);
    if (turn.starts_with("gains ") || turn.starts_with("loses ")) {
      change.what += fmt::format("; may {}{}", turn.substr(0, 4), turn.substr(5));
    }
  }
  // A packet may always be too short for more headers, but any other verdict is news.
  if (const auto& [before, after] = cause.scene.walks;
      better && !cause.scene.both_accept() && !before.ran_out() && !after.ran_out()) {
    change.what += "; some are " + what_text(found, {}, {}, true);
  }
  std::string reason = cause.steering ? steering_text(found, *cause.steering) : "";
  if (!cause.steering && cause.is_total && cause.outputs.empty() && !cause.condition.is_coarse) {
    reason = detour_text(shown);
  }
  if (!reason.empty() && change.what.find(reason) == std::string::npos) {
    change.what = fmt::format("{}; so, for example, {}", reason, change.what);
  }
  line.effects = {change.what};
  change.places = places_of(found, cause.condition, cause.is_total ? OutputSet() : cause.outputs);
  change.states = states_of(shown);
  change.is_coarse = cause.condition.is_coarse;
  change.is_total = cause.is_total;
  change.is_behind = cause.whole.has_value();
  for (const size_t index : cause.is_total ? OutputSet() : cause.outputs) {
    change.outputs.push_back(versions.outputs()[index].field().name);
  }
  return line;
}

void merge(Line& line, const Line& more) {
  line.conditions.insert(line.conditions.end(), more.conditions.begin(), more.conditions.end());
  append_new(line.effects, more.effects);
  append_new(line.change.places, more.change.places);
  append_new(line.change.outputs, more.change.outputs);
  for (const Side side : kSides) {
    append_new(line.change.states[side], more.change.states[side]);
  }
  line.change.is_total = line.change.is_total || more.change.is_total;
  if (line.change.is_total) {
    line.change.outputs.clear();
  }
  line.change.is_coarse = line.change.is_coarse || more.change.is_coarse;
  line.change.is_behind = line.change.is_behind && more.change.is_behind;
}

// Whether two conditions could be cases of one select.
bool read_alike(const Terms& terms, Term first, Term second) {
  const auto is_within_other = [&](Term one, Term other) {
    return std::ranges::all_of(leaves_of(terms, {&one, 1}),
                               [&](Term leaf) { return overlap(terms, leaf, other); });
  };
  return is_within_other(first, second) && is_within_other(second, first);
}

std::string without_headers(const std::string& effect) {
  return effect.substr(0, effect.find(", with "));
}

// Whether two lines tell of one cause: a test that only one version makes, whatever the other goes
// on to do; or cases of one select with one effect.
bool are_one(const Terms& terms, const Line& known, const Line& added) {
  const Condition& first = known.conditions[0];
  const Condition& second = added.conditions[0];
  if (first.anchor != second.anchor || first.fewer_bits_than != second.fewer_bits_than) {
    return false;
  }
  if (first.lone_case && first.lone_case == second.lone_case) {
    return true;
  }
  return without_headers(known.effects[0]) == without_headers(added.effects[0]) &&
         read_alike(terms, first.holds, second.holds);
}

// With the conjuncts that they have in common in front; and only those, if the others are not the
// cases of one select.
Condition any_of(Terms& terms, const std::vector<Condition>& conditions) {
  std::vector<Term> common = conjuncts_of(terms, conditions[0].holds);
  for (const Condition& condition : conditions) {
    const std::vector<Term> own = conjuncts_of(terms, condition.holds);
    std::erase_if(common, [&](Term part) { return std::ranges::count(own, part) == 0; });
  }
  Term others = kFalse;
  bool are_cases = true;
  for (const Condition& condition : conditions) {
    std::vector<Term> own = conjuncts_of(terms, condition.holds);
    std::erase_if(own, [&](Term part) { return std::ranges::count(common, part) > 0; });
    are_cases = are_cases && (others == kFalse || read_alike(terms, others, terms.all_of(own)));
    others = terms.bit_or(others, terms.all_of(own));
  }
  Condition any = conditions[0];
  any.is_coarse = !are_cases && !common.empty();
  any.holds = terms.bit_and(terms.all_of(common), any.is_coarse ? kTrue : others);
  return any;
}

// "loses a" and "loses b" are "loses a, or b". Other effects follow, each once.
std::string effects_text(std::vector<std::string> effects) {
  std::ranges::sort(effects);
  if (effects.size() == 1) {
    return effects[0];
  }
  std::map<std::string, std::vector<std::string>> headers;  // by verb
  std::vector<std::string> phrases;
  for (const std::string& effect : effects) {
    for (size_t from = 0; from < effect.size();) {
      const size_t end = std::min(effect.find("; ", from), effect.size());
      const std::string phrase = effect.substr(from, end - from);
      const std::string verb = phrase.substr(0, phrase.find(' ') + 1);
      if (verb == "gains " || verb == "loses ") {
        add_once(headers[verb], phrase.substr(verb.size()));
      } else {
        add_once(phrases, without_headers(phrase));
      }
      from = end + 2;
    }
  }
  for (const auto& [verb, names] : headers) {
    phrases.insert(phrases.begin(), verb + list_text(names, ", or ", kMostEffects));
  }
  return list_text(phrases, "; ", kMostEffects);
}

// An output that only one version has is one change, wherever else it is written.
bool fold_into_first_write(const Versions& versions, const Cause& cause, const Line& line,
                           std::vector<Line>& lines) {
  const auto first = std::ranges::find(lines, line.change.outputs,
                                       [](const Line& known) { return known.change.outputs; });
  if (cause.is_total || first == lines.end() ||
      !std::ranges::all_of(cause.outputs,
                           [&](size_t index) { return versions.outputs()[index].is_lone(); })) {
    return false;
  }
  if (const size_t value = line.change.what.find(" = ");
      value != std::string::npos && cause.outputs.size() == 1) {
    first->change.what +=
        fmt::format("; {} for {}", line.change.what.substr(value + 3), line.change.where);
  }
  merge(*first, line);
  return true;
}

// The name within its parameter, which pairs by position.
std::string_view path_in_parameter(std::string_view name) {
  return name.substr(std::min(name.size(), name.find_first_of(".[")));
}

bool is_renamed(const Field& before, const Field& after) {
  const auto is_alias = [](const Field& field, const Field& of) {
    return std::ranges::any_of(of.aliases, [&](const std::string& alias) {
      return path_in_parameter(alias) == path_in_parameter(field.name);
    });
  };
  return path_in_parameter(before.name) != path_in_parameter(after.name) &&
         !is_alias(before, after) && !is_alias(after, before);
}

}  // namespace

std::vector<Line> lines_of(const Versions& versions, const std::vector<Cause>& causes) {
  const std::vector<uint32_t> order = flow_order(versions.automaton(kOld));
  std::vector<const Cause*> sorted;
  std::ranges::transform(causes, std::back_inserter(sorted),
                         [](const Cause& cause) { return &cause; });
  std::ranges::stable_sort(sorted, {},
                           [&](const Cause* cause) { return order[cause->condition.anchor]; });

  std::vector<std::pair<Line, const Cause*>> at_anchors;
  for (const Cause* cause : sorted) {
    Line line = line_of(versions, *cause, causes);
    const auto same = std::ranges::find_if(at_anchors, [&](const auto& known) {
      return are_one(versions.terms(), known.first, line);
    });
    if (same != at_anchors.end()) {
      merge(same->first, line);
    } else {
      at_anchors.emplace_back(std::move(line), cause);
    }
  }
  // A state of the source may have been lowered to several.
  std::vector<Line> lines;
  const Deadline none;
  for (auto& [line, cause] : at_anchors) {
    const Condition any = any_of(versions.terms(), line.conditions);
    line.change.where = where_text(Trails(versions, cause->scene, none), any, none);
    line.change.is_coarse = line.change.is_coarse || any.is_coarse;
    line.change.what = effects_text(line.effects);
    const auto same = std::ranges::find_if(lines, [&, &line = line](const Line& known) {
      return known.change.where == line.change.where && known.change.what == line.change.what;
    });
    if (same != lines.end()) {
      merge(*same, line);
    } else if (!cause->whole || !fold_into_first_write(versions, *cause, line, lines)) {
      lines.push_back(std::move(line));
    }
  }
  for (Line& line : lines) {
    if (line.conditions.size() == 1 && !line.change.is_coarse &&
        line.change.where.starts_with(kPacketsThatReach)) {
      line.change.where += routes_text(versions, line.conditions[0].anchor);
    }
  }
  std::ranges::stable_sort(lines, {}, [&](const Line& line) {
    const Position position = versions.notes(kOld, line.conditions[0].anchor).position;
    return std::pair(line.change.is_behind,
                     line.change.where == "every packet" ? 0 : position.offset);
  });
  return lines;
}

std::vector<Line> lines_of_names(const Versions& versions, const NamePairs& mapped,
                                 const NamePairs& guessed, const Deadline& deadline) {
  struct Renamed {
    Sided<std::vector<std::string>> names;
    const Output* output = nullptr;
  };
  std::map<std::string, Renamed> found;
  for (const Output& output : versions.outputs()) {
    if (output.is_lone() || output.is_call) {
      continue;
    }
    const Field& before = output.fields.left.value();
    const auto holds_it = [&](const auto& names) { return is_within(before.name, names.first); };
    const auto guess = std::ranges::find_if(guessed, holds_it);
    if (guess != guessed.end()) {
      found.try_emplace(guess->first, Renamed{{{guess->first}, {guess->second}}, &output});
    } else if (std::ranges::none_of(mapped, holds_it) && is_renamed(before, output.field())) {
      Renamed& renamed = found.try_emplace(output.group, Renamed{{}, &output}).first->second;
      for (const Side side : kSides) {
        const std::string& name = output.fields[side].value().name;
        add_once(renamed.names[side], name.ends_with(']') ? name.substr(0, name.rfind('[')) : name);
      }
    }
  }
  std::vector<Line> lines;
  for (const auto& [name, renamed] : found) {
    Change& change = lines.emplace_back().change;
    const auto& [before, after] = renamed.names;
    const Output& output = *renamed.output;
    change.where = "every packet";
    change.what =
        output.is_negated && before == after ? before[0] + " is negated"
        : before == after ? names_text(before) + " divide their header at other bits"
        : output.is_negated
            ? fmt::format("{} is replaced by its opposite, {}", before[0], after[0])
            : fmt::format("{} {} {} {}", names_text(before), before.size() == 1 ? "is" : "are",
                          before.size() == after.size() ? "renamed" : "now", names_text(after));
    for (const Side side : {kNew, kOld}) {
      const std::set<Symbol> variables =
          symbols_of(versions.terms(), {&output.fields[side].value().value, 1});
      const Automaton& automaton = versions.automaton(side);
      for (Target state = 1; state < automaton.states.size() && change.states[side].empty();
           ++state) {
        if (std::ranges::any_of(
                automaton.states[state].assignments, [&](const Assignment& assignment) {
                  return variables.contains(Symbol::variable(side, assignment.variable));
                })) {
          change.states[side] = {versions.notes(side, state).label};
          add_once(change.places, place_text(versions.notes(side, state).position));
        }
      }
    }
    std::erase(change.places, "");
    try {
      if (const auto example =
              accepted_by(versions.terms(), versions.automaton(kNew), versions.problem().claim.unit,
                          output.field().written, soon(deadline))) {
        change.packet = example->packet;
      }
      if (output.is_negated &&
          accepted_by(versions.terms(), versions.automaton(kNew), versions.problem().claim.unit,
                      versions.terms().bit_not(output.field().written), soon(deadline))) {
        change.what += " where it is set, but not on packets that leave it alone";
      }
    } catch (const Undecided&) {
      change.what += output.is_negated ? " where it is set" : "";
    }
  }
  std::vector<Line> joined;
  std::map<std::string, size_t> by_new_name;  // a field of a header type is one in all instances
  for (size_t index = 0; const auto& [name, renamed] : found) {
    const std::string& fresh = renamed.names.right[0];
    const auto [place, is_new] = by_new_name.try_emplace(
        found.size() > kMostRenamesApart ? "" : fresh.substr(fresh.rfind('.') + 1), joined.size());
    if (is_new) {
      joined.push_back(std::move(lines[index]));
    } else {
      joined[place->second].change.what += "; " + lines[index].change.what;
      merge(joined[place->second], lines[index]);
    }
    ++index;
  }
  return joined;
}

}  // namespace leapcert::diff
