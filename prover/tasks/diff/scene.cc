#include "prover/tasks/diff/scene.h"

namespace leapcert::diff {
namespace {

// Each costs a copy of both stores. A long packet has more only in a loop.
constexpr size_t kMostMeetings = 256;

Walk walk_from(const Terms& terms, const Automaton& automaton, const Counterexample& example,
               Run start) {
  Walk walk{std::move(start), {}, {}};
  walk.end =
      continue_run(terms, automaton, example.packet, walk.start, example.noise[automaton.side],
                   [&](const Step& step, Evaluator&) { walk.steps.push_back(step); });
  if (walk.ran_out()) {
    walk.steps.push_back({walk.end.end, walk.end.offset, std::nullopt, kReject});
  }
  return walk;
}

}  // namespace

bool Scene::differs_in_path() const {
  const auto& [before, after] = walks;
  return before.end.accepted != after.end.accepted ||
         (before.end.accepted && before.end.offset != after.end.offset);
}

std::vector<Sided<size_t>> meetings_of(const Versions& versions, const Sided<Walk>& walks) {
  std::vector<Sided<size_t>> meetings = {{0, 0}};
  const auto& [old_steps, new_steps] =
      Sided<std::span<const Step>>{walks.left.steps, walks.right.steps};
  // Whatever the parsers call their first states, they start together.
  if (old_steps.size() > 1 && new_steps.size() > 1 && old_steps[0].state == 0) {
    meetings.push_back({1, 1});
  }
  size_t first = 0;
  for (size_t left = meetings.back().left + 1; left < old_steps.size(); ++left) {
    const Step& step = old_steps[left];
    const std::optional<std::string>& key = versions.meeting_key(kOld, step.state);
    first = std::max(first, meetings.back().right + 1);
    while (first < new_steps.size() && new_steps[first].offset < step.offset) {
      ++first;
    }
    for (size_t right = first;
         key && right < new_steps.size() && new_steps[right].offset == step.offset; ++right) {
      if (versions.meeting_key(kNew, new_steps[right].state) == key) {
        meetings.push_back({left, right});
        break;
      }
    }
  }
  return meetings;
}

void put_in_step(const Versions& versions, const Store& old_store, Store& new_store) {
  const Terms& terms = versions.terms();
  Evaluator values = store_evaluator(terms, old_store, new_store);
  for (uint32_t index = 0; index < new_store.size(); ++index) {
    const Term partner = versions.in_step(Symbol::variable(kNew, index));
    const Node& node = terms[partner];
    if (node.op != Op::leaf) {
      new_store[index] = values.value(partner);
    } else if (node.symbol.side == kOld) {
      new_store[index] = old_store[node.symbol.index];
    }
  }
}

Scene last_scene(const Versions& versions, const Problem& problem, const Counterexample& example,
                 const std::function<bool(const Scene&)>& shows) {
  const Terms& terms = versions.terms();
  Scene whole{example, {}};
  for (const Side side : kSides) {
    whole.walks[side] =
        walk_from(terms, problem.automata[side], example, {0, false, 0, example.stores[side], 0});
  }
  std::vector<Sided<size_t>> meetings = meetings_of(versions, whole.walks);
  if (meetings.size() > kMostMeetings) {
    meetings.erase(meetings.begin() + kMostMeetings / 2, meetings.end() - kMostMeetings / 2);
  }
  std::vector<Sided<Run>> starts = {{whole.walks.left.start, whole.walks.right.start}};
  for (size_t index = 1; index < meetings.size(); ++index) {
    Sided<Run> next;
    for (const Side side : kSides) {
      next[side] =
          continue_run(terms, problem.automata[side], example.packet, starts.back()[side],
                       example.noise[side], {}, meetings[index][side] - meetings[index - 1][side]);
    }
    starts.push_back(std::move(next));
  }
  for (; starts.size() > 1; starts.pop_back()) {
    Sided<Run>& start = starts.back();
    put_in_step(versions, start.left.store, start.right.store);
    Scene scene{example, {}};
    for (const Side side : kSides) {
      scene.walks[side] = walk_from(terms, problem.automata[side], example, std::move(start[side]));
    }
    if (shows(scene)) {
      return scene;
    }
  }
  return whole;
}

}  // namespace leapcert::diff
