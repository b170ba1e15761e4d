#include "prover/tasks/conform/cut.h"

#include <numeric>

#include "prover/base/text.h"
#include "prover/core/editor.h"
#include "prover/core/rewrite.h"

namespace leapcert::conform {
namespace {

constexpr uint32_t kDropped = UINT32_MAX;

std::vector<uint32_t> variables_in(const Terms& terms, std::span<const Term> roots) {
  std::vector<uint32_t> variables;
  for (const Symbol& symbol : symbols_of(terms, roots)) {
    if (symbol.kind == Symbol::Kind::variable) {
      variables.push_back(symbol.index);
    }
  }
  return variables;
}

// Copies terms into another `Terms`, with their variables renumbered.
class Importer {
 public:
  Importer(const Terms& from, Terms& to, const std::vector<uint32_t>& numbers)
      : from_(from), to_(to), numbers_(numbers) {}

  Term operator()(Term root) {
    visit_operands_first(
        from_, root, [this](Term term) { return copies_.contains(term); },
        [this](Term term) { copies_.emplace(term, copy(from_[term])); });
    return copies_.at(root);
  }

 private:
  Term copy(const Node& node) {
    if (node.op == Op::constant) {
      return to_.constant(node.value);
    }
    if (node.op == Op::leaf) {
      Symbol symbol = node.symbol;
      symbol.index = symbol.kind == Symbol::Kind::variable ? numbers_[symbol.index] : symbol.index;
      return to_.leaf(symbol, node.offset, node.width);
    }
    std::vector<Term> operands;
    operands.reserve(node.operands.size());
    for (const Term operand : node.operands) {
      operands.push_back(copies_.at(operand));
    }
    return to_.rebuild(node, operands);
  }

  const Terms& from_;
  Terms& to_;
  const std::vector<uint32_t>& numbers_;
  std::unordered_map<Term, Term, TermHash> copies_;
};

// Lays out the states of a cut, still over the parser's terms and with no assignments.
class Skeleton {
 public:
  Skeleton(const Terms& terms, const Automaton& whole, Target outside, Event event,
           const Header* header, std::vector<bool> is_live)
      : outside_(outside), event_(event), header_(header), is_live_(std::move(is_live)) {
    const std::vector<uint32_t> validity =
        header != nullptr ? variables_in(terms, {&header->valid, 1}) : std::vector<uint32_t>();
    place_of(0, false);
    for (size_t next = 0; next < pending_.size(); ++next) {
      const auto [index, original, was_read] = pending_[next];
      State state = whole.states[original];
      const bool may_set =
          std::ranges::any_of(std::exchange(state.assignments, {}), [&](const Assignment& one) {
            return one.value != kFalse && std::ranges::count(validity, one.variable) > 0;
          });
      state.accepts_at_end = state.need > 0 && counts_short_run(state, was_read);
      spell_out_rejection(state);
      for (Case& option : state.cases) {
        option.target = after(option.target, was_read, may_set);
      }
      // Only cases that part ways need their guards.
      while (state.cases.size() > 1 &&
             std::prev(state.cases.end(), 2)->target == state.cases.back().target) {
        state.cases.erase(std::prev(state.cases.end(), 2));
      }
      automaton.states[index] = std::move(state);
    }
  }

  Automaton automaton;
  std::vector<uint32_t> originals;  // of each state, or `kDropped` for one that only tests

 private:
  bool counts_short_run(const State& state, bool was_read) const {
    if (event_ == Event::accepts) {
      return state.accepts_at_end;
    }
    return event_ == Event::missed ? !was_read : header_ == nullptr && !state.accepts_at_end;
  }

  Target place_of(Target original, bool was_read) {
    const auto [known, is_new] = places_.try_emplace({original, was_read}, automaton.states.size());
    if (is_new) {
      automaton.states.emplace_back();
      originals.push_back(original);
      pending_.emplace_back(known->second, original, was_read);
    }
    return known->second;
  }

  Target by_validity(Target if_valid, Target if_invalid) {
    const auto [known, is_new] =
        tests_.try_emplace({if_valid, if_invalid}, automaton.states.size());
    if (is_new) {
      automaton.states.push_back(
          {"is_valid", 0, 0, 0, false, {}, {{header_->valid, if_valid}, {kTrue, if_invalid}}});
      originals.push_back(kDropped);
    }
    return known->second;
  }

  Target after(Target target, bool was_read, bool may_set) {
    if (target == outside_) {
      return kReject;
    }
    if (!is_finished(target) && is_live_[target]) {
      // A packet that ends after the header was read has not missed it.
      const Target next = place_of(target, was_read);
      return event_ == Event::missed && may_set && !was_read
                 ? by_validity(place_of(target, true), next)
                 : next;
    }
    switch (event_) {
      case Event::read:
        return by_validity(kAccept, kReject);
      case Event::read_accepted:
        return target == kAccept ? by_validity(kAccept, kReject) : kReject;
      case Event::missed:
        return by_validity(kReject, kAccept);
      case Event::accepts:
        return target;
      case Event::fails:
        return target == kAccept ? kReject : kAccept;
      case Event::runs_short:
        break;
    }
    return kReject;
  }

  Target outside_;
  Event event_;
  const Header* header_;
  std::vector<bool> is_live_;
  std::map<std::pair<Target, bool>, Target> places_;
  std::map<std::pair<Target, Target>, Target> tests_;
  std::vector<std::tuple<Target, Target, bool>> pending_;
};

}  // namespace

Setting::Setting(const Device& device, const Probe& entry)
    : device_(device), automaton_(device.parser().automaton), prefix_{device.parser().prefix_bits} {
  follow_entry(entry);
  for (const State& state : automaton_.states) {
    Uses& uses = uses_.emplace_back();
    for (const Assignment& assignment : state.assignments) {
      uses.of_assignments.push_back(variables_in(device.terms(), {&assignment.value, 1}));
    }
  }
  pin_inputs();
}

// The states before the frame's first bit are copied, with only the case that the probe took.
void Setting::follow_entry(const Probe& entry) {
  const LoweredParser& parser = device_.parser();
  Editor editor(automaton_);
  editor.start_with("enter", {});
  const auto moved = static_cast<Target>(automaton_.states.size() - 1);
  outside_ = editor.add_state({"outside", 0, 0, 0, false, {}, {}});
  first_entry_ = outside_ + 1;
  std::pair<Target, size_t> way = {0, 0};  // the state and the case that lead on
  for (const Step& step : entry.steps) {
    State copy = automaton_.states[step.state == 0 ? moved : step.state];
    if (step.offset + copy.need > prefix_.bits || !step.case_taken) {
      break;
    }
    const StateNotes& notes = parser.notes[step.state];
    if (copy.cases.size() > 1) {
      std::string keys;
      for (const Field& key : notes.keys) {
        keys += (keys.empty() ? ", by " : " and ") + key.name;
      }
      const bool has_label = *step.case_taken < notes.case_labels.size() &&
                             !notes.case_labels[*step.case_taken].empty();
      add_once(assumptions_,
               fmt::format("frames from the wire take the way to Ethernet: in state '{}', {}{}",
                           notes.label,
                           has_label ? "the case on " + notes.case_labels[*step.case_taken]
                                     : "the case that leads there",
                           keys));
    }
    spell_out_rejection(copy);
    for (size_t index = 0; index < copy.cases.size(); ++index) {
      copy.cases[index].target = index == *step.case_taken ? copy.cases[index].target : outside_;
    }
    const Target added = editor.add_state(std::move(copy));
    automaton_.states[way.first].cases[way.second].target = added;
    way = {added, *step.case_taken};
  }
  if (prefix_.bits > 0) {
    assumptions_.insert(assumptions_.begin(),
                        fmt::format("the target puts {} of metadata before each frame",
                                    counted(prefix_.bits / 8, "byte")));
  }
}

void Setting::pin_inputs() {
  const Terms& terms = device_.terms();
  std::vector<uint32_t> originals(automaton_.states.size());
  std::iota(originals.begin(), originals.end(), 0);
  std::vector<Term> guards[2];  // on the way to Ethernet, and after it
  std::vector<Target> reached = {0};
  std::vector<bool> is_reached(originals.size());
  for (size_t next = 0; next < reached.size(); ++next) {
    for (const Case& option : automaton_.states[reached[next]].cases) {
      guards[reached[next] < first_entry_ ? 1 : 0].push_back(option.guard);
      if (!is_finished(option.target) && !is_reached[option.target]) {
        is_reached[option.target] = true;
        reached.push_back(option.target);
      }
    }
  }
  const std::vector<bool> steers_entry = needed_by(automaton_, originals, guards[0]);
  const std::vector<bool> steers = needed_by(automaton_, originals, guards[1]);
  const std::optional<uint32_t> length = device_.length_variable();
  for (const Input& input : device_.parser().inputs) {
    if (input.variable == length) {
      if (input.kind == Input::Kind::parameter && steers[input.variable]) {
        assumptions_.push_back(fmt::format("'{}' is the frame's length in bytes", input.name));
      }
      continue;
    }
    const bool is_parameter = input.kind == Input::Kind::parameter;
    if (input.kind == Input::Kind::control_plane ||
        (is_parameter && (steers[input.variable] || !steers_entry[input.variable]))) {
      pinned_.push_back(input.variable);
    }
    const BitVector& value = device_.start_of(input.variable);
    if (is_parameter && std::ranges::count(device_.headers(), input.name, &Header::name) > 0) {
      add_once(assumptions_, "the headers that are handed in start invalid");
    } else if (is_parameter && steers[input.variable]) {
      assumptions_.push_back(fmt::format("'{}' starts as {}", input.name, value.value().get_str()));
    } else if (input.kind == Input::Kind::control_plane && input.name.ends_with("[0].used") &&
               value.is_zero()) {
      assumptions_.push_back(
          fmt::format("value set '{}' is empty", input.name.substr(0, input.name.rfind('['))));
    }
  }
  for (const State& state : std::span(automaton_.states).subspan(first_entry_)) {
    prefix_.is_zero |=
        state.need > 0 && std::ranges::any_of(state.assignments, [&](const Assignment& one) {
          return steers[one.variable] && !terms.is_constant(one.value);
        });
  }
  if (prefix_.is_zero) {
    assumptions_.emplace_back(
        "the metadata before a frame is all zero, since the parser acts on it later");
  }
}

std::vector<bool> Setting::needed_by(const Automaton& automaton,
                                     const std::vector<uint32_t>& originals,
                                     std::vector<Term> roots) const {
  std::vector<std::vector<const std::vector<uint32_t>*>> sources(automaton_.variables.size());
  for (size_t index = 0; index < automaton.states.size(); ++index) {
    for (size_t which = 0;
         originals[index] != kDropped && which < uses_[originals[index]].of_assignments.size();
         ++which) {
      if (const std::vector<uint32_t>& read = uses_[originals[index]].of_assignments[which];
          !read.empty()) {
        sources[automaton_.states[originals[index]].assignments[which].variable].push_back(&read);
      }
    }
  }
  std::vector<bool> needed(sources.size());
  std::vector<uint32_t> pending = variables_in(device_.terms(), roots);
  while (!pending.empty()) {
    const uint32_t variable = pending.back();
    pending.pop_back();
    if (!needed[variable]) {
      needed[variable] = true;
      for (const std::vector<uint32_t>* read : sources[variable]) {
        pending.insert(pending.end(), read->begin(), read->end());
      }
    }
  }
  return needed;
}

// By state: whether it, or one after it, assigns a variable of these terms.
std::vector<bool> Setting::may_still_write(const std::vector<Term>& watched) const {
  const std::vector<uint32_t> variables = variables_in(device_.terms(), watched);
  std::vector<std::vector<Target>> before(automaton_.states.size());
  std::vector<Target> pending;
  for (Target index = 0; index < before.size(); ++index) {
    const State& state = automaton_.states[index];
    for (const Case& option : state.cases) {
      if (!is_finished(option.target)) {
        before[option.target].push_back(index);
      }
    }
    if (index >= first_entry_ || std::ranges::any_of(state.assignments, [&](const Assignment& one) {
          return std::ranges::binary_search(variables, one.variable);
        })) {
      pending.push_back(index);
    }
  }
  std::vector<bool> may_write(before.size());
  while (!pending.empty()) {
    const Target index = pending.back();
    pending.pop_back();
    if (!may_write[index]) {
      may_write[index] = true;
      pending.insert(pending.end(), before[index].begin(), before[index].end());
    }
  }
  return may_write;
}

Cut Setting::cut(Terms& terms, Event event, const Header* header,
                 const std::vector<Term>& observed) const {
  std::vector<Term> roots = observed;
  std::vector<bool> is_live(automaton_.states.size(), true);
  if (event == Event::read || event == Event::missed) {
    roots.push_back(header->valid);
    is_live = may_still_write(roots);
  }
  Skeleton skeleton(device_.terms(), automaton_, outside_, event, header, std::move(is_live));
  Cut cut{std::move(skeleton.automaton), {}};
  for (const State& state : cut.automaton.states) {
    std::ranges::transform(state.cases, std::back_inserter(roots), &Case::guard);
  }
  const std::vector<bool> needed = needed_by(cut.automaton, skeleton.originals, roots);
  std::vector<uint32_t> numbers(needed.size(), kDropped);
  for (uint32_t variable = 0; variable < needed.size(); ++variable) {
    if (needed[variable]) {
      numbers[variable] = static_cast<uint32_t>(cut.origins.size());
      cut.origins.push_back(variable);
      cut.automaton.variables.push_back(automaton_.variables[variable]);
    }
  }
  Importer import(device_.terms(), terms, numbers);
  CoreNames names;
  for (size_t index = 0; index < cut.automaton.states.size(); ++index) {
    State& state = cut.automaton.states[index];
    state.name = names.take(state.name);
    for (Case& option : state.cases) {
      option.guard = import(option.guard);
    }
    if (const uint32_t original = skeleton.originals[index]; original != kDropped) {
      for (const auto& [variable, value] : automaton_.states[original].assignments) {
        if (needed[variable]) {
          state.assignments.push_back({numbers[variable], import(value)});
        }
      }
    }
  }
  for (const uint32_t variable : pinned_) {
    if (needed[variable]) {
      cut.automaton.states[0].assignments.push_back(
          {numbers[variable], terms.constant(device_.start_of(variable))});
    }
  }
  std::ranges::transform(observed, std::back_inserter(cut.observed), std::ref(import));
  return cut;
}

}  // namespace leapcert::conform
