#include "prover/tasks/diff/versions.h"

#include "prover/base/text.h"
#include "prover/core/editor.h"
#include "prover/engine/search/liveness.h"

namespace leapcert::diff {
namespace {

std::string group_of(const Field& field, bool is_call) {
  if (is_call) {
    const std::string method = field.name.substr(0, field.name.rfind('#'));
    return method.substr(0, method.find_last_not_of('\'') + 1);  // which mark overloads
  }
  std::string name = field.header.empty() ? field.name : field.header;
  for (size_t open = name.find('['); open != std::string::npos; open = name.find('[', open)) {
    name.erase(open, std::min(name.find(']', open), name.size() - 1) - open + 1);
  }
  return name;
}

std::optional<uint32_t> whole_variable(const Terms& terms, const Automaton& automaton, Term term) {
  const Node& node = terms[term];
  return node.op == Op::leaf && node.symbol.kind == Symbol::Kind::variable &&
                 node.width == automaton.variables[node.symbol.index].width
             ? std::optional(node.symbol.index)
             : std::nullopt;
}

std::set<std::pair<std::string, std::string>> undefined_reads_of(const LoweredParser& parser) {
  std::set<std::pair<std::string, std::string>> reads;
  for (const StateNotes& notes : parser.notes) {
    for (const UndefinedRead& read : notes.undefined_reads) {
      reads.emplace(notes.label, read.name);
    }
  }
  return reads;
}

void replace_bits(Terms& terms, const std::vector<std::pair<Term, Term>>& values, State& state) {
  Substitution replace(terms, [&](Term leaf) {
    Term result = leaf;
    for (const auto& [bits, value] : values) {
      result = overwrite(terms, result, terms[leaf], terms[bits], value);
    }
    return result;
  });
  for (Assignment& assignment : state.assignments) {
    assignment.value = replace(assignment.value);
  }
  for (Case& option : state.cases) {
    option.guard = replace(option.guard);
  }
}

}  // namespace

std::vector<Term> terms_of(const Field& field) {
  return {field.value, field.present, field.defined, field.length.value_or(kTrue)};
}

std::vector<bool> reachable_from(const Automaton& automaton, Target from,
                                 const std::set<Target>& barriers) {
  std::vector<bool> reached(automaton.states.size());
  for (std::vector<Target> pending = {from}; !pending.empty();) {
    const Target state = pending.back();
    pending.pop_back();
    for (const Case& option : automaton.states[state].cases) {
      if (!barriers.contains(state) && !is_finished(option.target) && !reached[option.target]) {
        reached[option.target] = true;
        pending.push_back(option.target);
      }
    }
  }
  return reached;
}

Versions::Versions(Task& task, const NamePairs& negated) : task_(task) {
  if (task.bits_left) {
    std::erase_if(task.comparison.assumptions, [](const std::string& assumption) {
      return assumption.find("length()") != std::string::npos;
    });
    task.comparison.assumptions.emplace_back("length() is any number, the same on both sides");
  }
  task.drop_restatement();
  for (const Side side : kSides) {
    give_start_to_assignments(side);
  }
  share_common_undefined_reads();
  share_new_inputs();
  task.problem.automata = {automaton(kOld), automaton(kNew)};
  list_outputs(negated);
  pair_variables();

  std::set<std::string> old_labels;
  for (const StateNotes& notes : parser(kOld).notes) {
    old_labels.insert(notes.label);
  }
  for (const StateNotes& notes : parser(kNew).notes) {
    if (!notes.label.empty() && old_labels.contains(notes.label)) {
      common_.insert(notes.label);
    }
  }
  for (const Side side : kSides) {
    find_meeting_keys(side);
  }
}

// State 0 then runs once and only assigns, so that a run can be made to start elsewhere.
void Versions::give_start_to_assignments(Side side) {
  LoweredParser& own = *task_.parsers[side];
  const State& start = own.automaton.states[0];
  if (start.need == 0 && own.notes[0].label.empty() && !reachable_from(own.automaton, 0)[0]) {
    return;
  }
  Editor(own.automaton).start_with("init", {});
  own.notes.emplace_back();
  std::swap(own.notes.front(), own.notes.back());
}

// Otherwise a program that reads an undefined value would differ from itself. The two reads get one
// new input, so a version that has a value where the other has none still differs.
void Versions::share_common_undefined_reads() {
  const Sided<std::set<std::pair<std::string, std::string>>> reads{
      undefined_reads_of(parser(kOld)), undefined_reads_of(parser(kNew))};
  Sided<Editor> editors{Editor(task_.parsers.left->automaton),
                        Editor(task_.parsers.right->automaton)};
  std::map<std::tuple<std::string, std::string, uint32_t>, Sided<uint32_t>> inputs;
  std::vector<std::string> names;
  const auto input_for = [&](Side side, const std::string& label, const std::string& name,
                             uint32_t width) {
    const auto [input, is_new] = inputs.try_emplace({label, name, width});
    if (is_new) {
      input->second = {editors.left.add_variable("undefined." + name, width),
                       editors.right.add_variable("undefined." + name, width)};
      task_.problem.claim.shared.push_back({input->second.left, input->second.right});
      add_once(names, name);
    }
    return automaton(side).read(terms(), input->second[side]);
  };
  for (const Side side : kSides) {
    for (Target index = 0; index < automaton(side).states.size(); ++index) {
      const StateNotes& own = notes(side, index);
      std::vector<std::pair<Term, Term>> values;  // of bits of the noise
      for (const UndefinedRead& read : own.undefined_reads) {
        const Node& bits = terms()[read.bits];
        if (reads[other(side)].contains({own.label, read.name}) && bits.op == Op::leaf &&
            bits.symbol.kind == Symbol::Kind::noise) {
          values.emplace_back(read.bits, input_for(side, own.label, read.name, bits.width));
        }
      }
      if (!values.empty()) {
        replace_bits(terms(), values, task_.parsers[side]->automaton.states[index]);
      }
    }
  }
  if (!names.empty()) {
    task_.comparison.assumptions.push_back(fmt::format(
        "where both versions read {} in one state while it is undefined, they get one value",
        fmt::join(names, ", ")));
  }
}

// A condition is tested in the old version, which therefore gets the inputs that only the new
// reads.
void Versions::share_new_inputs() {
  const Automaton& fresh = automaton(kNew);
  VariableSet read(fresh.variables.size());
  std::set<uint32_t> unfit;
  for (const State& state : fresh.states) {
    std::vector<Term> roots;
    for (const auto& [variable, value] : state.assignments) {
      unfit.insert(variable);
      roots.push_back(value);
    }
    for (const Case& option : state.cases) {
      roots.push_back(option.guard);
    }
    insert_reads(terms(), roots, kNew, read);
  }
  std::vector<SharedPair>& shared = task_.problem.claim.shared;
  for (const SharedPair& pair : shared) {
    unfit.insert(pair.right);
  }
  Editor editor(task_.parsers[kOld]->automaton);
  for (Input input : parser(kNew).inputs) {
    if (input.kind != Input::Kind::call_result && read.contains(input.variable) &&
        !unfit.contains(input.variable)) {
      const Variable& variable = fresh.variables[input.variable];
      shared.push_back({editor.add_variable(variable.name, variable.width), input.variable});
      input.variable = shared.back().left;
      task_.parsers[kOld]->inputs.push_back(std::move(input));
    }
  }
}

void Versions::list_outputs(const NamePairs& negated) {
  std::vector<Observation>& observations = task_.comparison.observations;
  for (const auto& names : negated) {
    const auto lone = [&](Side side, const std::string& name) {
      return std::ranges::find_if(observations, [&](const Observation& observation) {
        return observation.fields[side] && observation.fields[side]->name == name;
      });
    };
    const auto kept = lone(kOld, names.first);
    const auto dropped = lone(kNew, names.second);
    const Field& before = kept->fields.left.value();
    kept->fields.right = dropped->fields.right;
    const Field& after = kept->fields.right.value();
    const Term opposite = terms().bit_xor(before.value, after.value);
    kept->agrees = terms().bit_and(terms().equal(before.written, after.written),
                                   terms().implies(before.written, opposite));
    if (dropped != kept) {
      observations.erase(dropped);
    }
  }
  std::set<std::string> calls;
  for (const Side side : kSides) {
    for (const Field& call : parser(side).calls) {
      calls.insert(call.name);
    }
  }
  std::vector<Term> all;
  for (const Observation& observation : observations) {
    Output& output =
        outputs_.emplace_back(Output{observation.fields, observation.agrees, false, false, {}});
    output.is_call = calls.contains(output.field().name);
    output.is_negated =
        std::ranges::count(negated, output.field().name, &NamePairs::value_type::second) > 0;
    output.group = group_of(output.field(), output.is_call);
    all.push_back(output.agrees);
  }
  task_.problem.claim.on_accept = terms().all_of(all);
}

void Versions::pair_variables() {
  const Sided<const Automaton*> automata{&automaton(kOld), &automaton(kNew)};
  partners_.resize(automata.right->variables.size());
  std::set<uint32_t> taken;
  const auto pair = [&](std::optional<uint32_t> left, std::optional<uint32_t> right, bool negate) {
    if (left && right && !partners_[*right] &&
        automata.left->variables[*left].width == automata.right->variables[*right].width &&
        taken.insert(*left).second) {
      const Term value = automata.left->read(terms(), *left);
      partners_[*right] = negate ? terms().bit_not(value) : value;
    }
  };
  for (const Output& output : outputs_) {
    if (output.is_lone()) {
      continue;
    }
    Sided<std::vector<Term>> parts;
    for (const Side side : kSides) {
      parts[side] = terms_of(output.fields[side].value());
      parts[side].push_back(output.fields[side].value().written);
    }
    for (size_t index = 0; index < parts.left.size(); ++index) {
      if (const auto right = whole_variable(terms(), *automata.right, parts.right[index]);
          right && !partners_[*right] && terms().is_constant(parts.left[index]) && index == 0 &&
          !output.is_negated) {
        partners_[*right] = parts.left[index];  // an output that never changes has no variable
      }
      pair(whole_variable(terms(), *automata.left, parts.left[index]),
           whole_variable(terms(), *automata.right, parts.right[index]),
           index == 0 && output.is_negated);
    }
  }
  for (const SharedPair& shared : problem().claim.shared) {
    pair(shared.left, shared.right, false);
  }
  std::map<std::string_view, uint32_t> old_variables;
  for (const Variable& variable : automata.left->variables) {
    old_variables.emplace(variable.name, old_variables.size());
  }
  for (uint32_t index = 0; index < partners_.size(); ++index) {
    if (const auto found = old_variables.find(automata.right->variables[index].name);
        found != old_variables.end()) {
      pair(found->second, index, false);
    }
  }
}

// Within a state of the source, runs meet only where paths join and go on to read: the offset of
// such a place from the state's start is not fixed.
void Versions::find_meeting_keys(Side side) {
  const std::vector<State>& states = automaton(side).states;
  std::vector<size_t> ways_in(states.size());
  std::vector<bool> repeats(states.size());
  for (Target index = 0; index < states.size(); ++index) {
    std::set<Target> targets;
    for (const Case& option : states[index].cases) {
      targets.insert(option.target);
    }
    repeats[index] = targets.contains(index);
    for (const Target target : targets) {
      if (!is_finished(target)) {
        ways_in[target] += repeats[index] ? 2 : 1;
      }
    }
  }
  for (Target index = 0; index < states.size(); ++index) {
    const std::string& label = notes(side, index).label;
    std::optional<std::string>& key = keys_[side].emplace_back();
    if (starts_source_state(side, index)) {
      key = is_common(label) ? label : "";
    } else if (is_common(label) && ways_in[index] > 1 && !repeats[index] &&
               states[index].need > 0) {
      key = fmt::format("{} {}", label, states[index].need);
    }
  }
}

bool Versions::starts_source_state(Side side, Target state) const {
  return !is_finished(state) && !notes(side, state).label.empty() && !notes(side, state).continues;
}

bool Versions::have_few_states_in_common() const {
  std::set<std::string> labels;
  for (const Side side : kSides) {
    for (const StateNotes& own : parser(side).notes) {
      labels.insert(own.label);
    }
  }
  labels.erase("");
  return 2 * common_.size() < labels.size();
}

Term Versions::in_step(Symbol variable) const {
  const Term own = automaton(variable.side).read(terms(), variable.index);
  return variable.side == kNew ? partners_[variable.index].value_or(own) : own;
}

Substitution Versions::in_step() const {
  return {terms(), [this](Term leaf) {
            const Node& node = terms()[leaf];
            return node.symbol.kind == Symbol::Kind::variable
                       ? terms().slice(in_step(node.symbol), node.offset, node.width)
                       : leaf;
          }};
}

}  // namespace leapcert::diff
