#include "prover/tasks/explain/parting.h"

#include <algorithm>
#include <map>

#include "prover/base/error.h"

namespace leapcert {
namespace {

using Indices = Sided<size_t>;

uint32_t offset_at(const Trace& trace, size_t index) {
  return index < trace.steps.size() ? trace.steps[index].offset : trace.offset;
}

std::string name_at(const Trace& trace, size_t index) {
  return index < trace.steps.size() ? trace.steps[index].state : trace.ending();
}

// The steps that follow the last state that both sides run at one offset.
std::optional<Indices> after_last_common_state(const Sided<Trace>& traces) {
  std::map<std::pair<uint32_t, std::string>, size_t> right_steps;
  for (size_t index = 0; index < traces.right.steps.size(); ++index) {
    right_steps[{traces.right.steps[index].offset, traces.right.steps[index].state}] = index;
  }
  for (size_t index = traces.left.steps.size(); index-- > 0;) {
    const auto same =
        right_steps.find({traces.left.steps[index].offset, traces.left.steps[index].state});
    if (same != right_steps.end()) {
      return Indices{index + 1, same->second + 1};
    }
  }
  return std::nullopt;
}

Indices at_last_common_offset(const Sided<Trace>& traces) {
  Indices at{traces.left.steps.size(), traces.right.steps.size()};
  while (offset_at(traces.left, at.left) != offset_at(traces.right, at.right)) {
    const Side ahead = offset_at(traces.left, at.left) > offset_at(traces.right, at.right)
                           ? Side::left
                           : Side::right;
    if (at[ahead] == 0) {
      return {0, 0};
    }
    --at[ahead];
  }
  return at;
}

std::string describe_move(const Trace& trace, size_t index) {
  const std::string next = name_at(trace, index);
  if (index == 0) {
    return "starts with " + next;
  }
  const std::string& previous = trace.steps[index - 1].state;
  if (index == trace.steps.size() && trace.ran_out) {
    return "runs out of bits in " + previous;
  }
  if (index == trace.steps.size() && trace.goes_on) {
    return "is still in " + previous;
  }
  return fmt::format("goes from {} to {} at bit {}", previous, next, offset_at(trace, index));
}

}  // namespace

std::optional<Parting> find_parting(const Sided<Trace>& traces, const LoweredParser& left,
                                    const LoweredParser& right) {
  const auto is_known_to = [](const LoweredParser& parser, const Trace& trace, size_t index) {
    return index == trace.steps.size() ||
           std::ranges::count(parser.notes, trace.steps[index].state, &StateNotes::label) > 0;
  };
  std::optional<Indices> at = after_last_common_state(traces);
  if (!at || !is_known_to(right, traces.left, at->left) ||
      !is_known_to(left, traces.right, at->right)) {
    at = at_last_common_offset(traces);
  }
  const bool at_ends =
      at->left == traces.left.steps.size() && at->right == traces.right.steps.size();
  if (at_ends && traces.left.ending() == traces.right.ending() &&
      traces.left.offset == traces.right.offset) {
    return std::nullopt;
  }
  // A side that runs out of bits has parted by entering the state in which it does.
  for (const Side side : kSides) {
    const Trace& trace = traces[side];
    if (trace.ran_out && (*at)[side] == trace.steps.size() && trace.steps.size() > 1 &&
        trace.steps.back().offset == trace.offset && !traces[other(side)].ran_out) {
      --(*at)[side];
    }
  }
  return Parting{*at,
                 fmt::format("the left {}, and the right {}", describe_move(traces.left, at->left),
                             describe_move(traces.right, at->right))};
}

}  // namespace leapcert
