#include "prover/tasks/claim/task.h"

#include <algorithm>

#include "prover/base/error.h"
#include "prover/base/text.h"
#include "prover/core/editor.h"
#include "prover/lang/registry.h"
#include "prover/tasks/claim/restating.h"

namespace leapcert {
namespace {

// The `A` of `A || B`, where that is the outermost operator; otherwise empty.
std::string_view before_last_alternative(std::string_view text) {
  const auto trimmed = [](std::string_view part) {
    part.remove_prefix(std::min(part.size(), part.find_first_not_of(' ')));
    return part.substr(0, part.find_last_not_of(' ') + 1);
  };
  text = trimmed(text);
  size_t last = 0;
  size_t first_return = 0;  // where the text is first outside all brackets
  int depth = 0;
  for (size_t index = 0; index < text.size(); ++index) {
    depth += text[index] == '(' ? 1 : text[index] == ')' ? -1 : 0;
    first_return = depth == 0 && first_return == 0 ? index + 1 : first_return;
    if (depth == 0 && text[index] == '?') {
      return {};
    }
    last = depth == 0 && text.substr(index, 2) == "||" ? index : last;
  }
  return text.starts_with('(') && first_return == text.size()
             ? before_last_alternative(text.substr(1, text.size() - 2))
             : trimmed(text.substr(0, last));
}

// Under --regular the left accepts exactly the regular packets, so inclusion says what is meant.
Relation relation_of(ClaimKind claim, bool regular) {
  if (claim == ClaimKind::inclusion || (regular && claim != ClaimKind::none)) {
    return Relation::included;
  }
  return claim == ClaimKind::none ? Relation::unconstrained : Relation::equivalent;
}

void take_notation(Task& task, bool is_unit_chosen) {
  const Notation* notation = task.parsers.left->notation.get();
  if (notation == nullptr) {
    return;
  }
  if (is_unit_chosen && task.problem.claim.unit != notation->symbol_bits()) {
    throw InputError({}, "a {} is not made of bits or bytes, so --bits and --bytes do not apply",
                     notation->noun());
  }
  if (task.claim != ClaimKind::language && task.claim != ClaimKind::inclusion) {
    throw InputError({}, "on a {}, the claim is language or inclusion", notation->noun());
  }
  task.problem.claim.unit = notation->symbol_bits();
}

void add_requirements(Task& task, const std::vector<std::string>& requirements, Sources& sources,
                      Misfits& misfits) {
  const auto condition = [&](const std::string& written) {
    return condition_on(task.terms, sources.add("--require", written), *task.parsers.left,
                        task.parsers.right.get());
  };
  for (const std::string& written : requirements) {
    try {
      Task::Requirement requirement{written, condition(written)};
      if (const std::string excuse(before_last_alternative(written)); !excuse.empty()) {
        requirement.excuse = {excuse, condition(excuse)};
      }
      task.requirements.push_back(std::move(requirement));
    } catch (const InputError& error) {
      misfits.push_back({fmt::format("--require '{}'", written), error});
    }
  }
}

void state_conditions(Task& task) {
  Claim& claim = task.problem.claim;
  claim.shared = task.comparison.shared;

  std::vector<Term> on_accept;
  std::vector<Term> on_failure;
  for (const Observation& observation : task.comparison.observations) {
    on_failure.push_back(observation.agrees);
    if (!observation.only_on_failure) {
      on_accept.push_back(observation.agrees);
    }
  }
  for (const Task::Requirement& requirement : task.requirements) {
    on_accept.push_back(requirement.condition);
  }
  claim.on_accept = task.terms.all_of(on_accept);
  if (task.claim == ClaimKind::errors) {
    claim.on_failure = task.terms.all_of(on_failure);
  }
}

}  // namespace

State& add_state_before_accept(LoweredParser& parser, const char* name, const char* label) {
  Editor editor(parser.automaton);
  State added;
  added.name = name;
  editor.redirect(kAccept, editor.add_state(std::move(added)));
  parser.notes.emplace_back().label = label;
  return parser.automaton.states.back();
}

// A filter is a last state that reads nothing, placed before accept.
void add_filter(Task& task, Side side, const SourceFile& text) {
  LoweredParser& parser = *task.parsers[side];
  const Term passes = condition_on(task.terms, text, parser);
  for (const State& state : parser.automaton.states) {
    if (state.accepts_at_end) {
      throw InputError({&text, 0},
                       "a filter cannot follow state '{}', which accepts at the packet's end",
                       state.name);
    }
  }
  add_state_before_accept(parser, "filter", "(filter)").cases.push_back({passes, kAccept});
  Field& key = parser.notes.back().keys.emplace_back();
  key.name = text.text;
  key.value = passes;
  key.value_names = {{0, "false"}, {1, "true"}};
  task.filters.push_back({side, text.text, passes, static_cast<Target>(parser.notes.size() - 1)});
}

std::vector<std::string> assumptions_of(const Task& task) {
  std::vector<std::string> assumptions;
  for (const Side side : kSides) {
    append_new(assumptions, task.parsers[side]->assumptions);
  }
  append_new(assumptions, task.comparison.assumptions);
  return assumptions;
}

void state_claim(Task& task, const ClaimOptions& options, Sources& sources, Misfits& misfits) {
  LoweredParser& left = *task.parsers.left;
  LoweredParser& right = *task.parsers.right;
  Claim& claim = task.problem.claim;
  claim.unit = options.unit;
  claim.endless = options.endless;
  claim.relation = relation_of(task.claim, left.only_regular);
  if (claim.endless && !(options.pairing.map.empty() && options.pairing.ignore.empty())) {
    throw InputError({}, "a parse graph or table has no outputs that --map or --ignore could name");
  }
  take_notation(task, options.is_unit_chosen);
  compare_as_whole_strings(task);
  std::optional<UndefinedBits> undefined;
  if (task.claim == ClaimKind::refines) {
    undefined.emplace(task.terms, left);
  }
  task.comparison = compare_parsers(task.terms, left, right, task.claim,
                                    options_that_fit(options.pairing, left, right, misfits),
                                    undefined ? &*undefined : nullptr);
  if (claim.endless && task.claim == ClaimKind::outputs) {
    task.comparison.compared = {"the sequence of headers, with their names and offsets"};
    task.comparison.not_compared = {"instance numbers, and the bytes extracted"};
  }
  add_requirements(task, options.requirements, sources, misfits);
  task.problem.automata = {left.automaton, right.automaton};
  state_conditions(task);
  if (undefined) {
    leave_out_undefined_paths(task, *undefined);
  }
  tie_packet_length(task);
}

}  // namespace leapcert
