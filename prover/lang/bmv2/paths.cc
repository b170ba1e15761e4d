#include "prover/lang/bmv2/paths.h"

#include <algorithm>

namespace leapcert::bmv2 {

Paths::Paths(const p4::Flow& flow, const Declarations& declarations, const Json& parser)
    : flow_(flow), declarations_(declarations) {
  const Json::List states = parser["parse_states"].elements();
  std::map<std::string, size_t> numbers;
  for (const Json* state : states) {
    numbers.emplace((*state)["name"].string(), states_.size());
    states_.emplace_back().operations = state->list("parser_ops");
  }
  for (size_t number = 0; number < states.size(); ++number) {
    State& state = states_[number];
    bool has_default = false;
    for (const Json* transition : states[number]->list("transitions")) {
      has_default = has_default || type_of_transition(*transition) == "default";
      if (const auto next = numbers.find(transition->text_of("next_state"));
          next != numbers.end()) {
        state.successors.push_back(next->second);
        states_[next->second].predecessors.push_back(number);
      } else {
        state.may_accept = true;
      }
    }
    state.may_accept = state.may_accept || !has_default;
  }
}

bool Paths::may_follow(Step step, const std::function<bool(const Json&)>& test) const {
  std::set<size_t> seen;
  for (std::vector<Step> pending = {step}; !pending.empty();) {
    const Step end = pending.back();
    pending.pop_back();
    const State& state = states_[end.state];
    flow_.spend(kStepsPerVisit * (1 + end.index + state.predecessors.size()));
    if (std::ranges::any_of(state.operations.first(end.index),
                            [&](const Json* operation) { return test(*operation); })) {
      return true;
    }
    for (const size_t before : state.predecessors) {
      if (seen.insert(before).second) {
        pending.push_back({before, states_[before].operations.size()});
      }
    }
  }
  return false;
}

bool Paths::fails_without(uint32_t bytes, Step step, bool at_once) const {
  std::map<size_t, uint64_t> least_taken;  // on entering a state
  std::vector<std::pair<Step, uint64_t>> pending = {{{step.state, step.index + 1}, 0}};
  while (!pending.empty()) {
    auto [next, taken] = pending.back();
    pending.pop_back();
    const State& state = states_[next.state];
    flow_.spend(kStepsPerRecord * (1 + state.operations.size() + state.successors.size()));
    for (; next.index < state.operations.size() && taken < bytes; ++next.index) {
      const Json& operation = *state.operations[next.index];
      taken += least_bytes(operation);
      const bool is_plain = operation.text_of("op") == "extract" && taken >= bytes &&
                            operation["parameters"].tuple(1)[0]->text_of("type") == "regular";
      if (at_once ? !is_plain : may_end_without_error(operation)) {
        return false;
      }
    }
    if (taken >= bytes) {
      continue;
    }
    if (state.may_accept) {
      return false;
    }
    for (const size_t after : state.successors) {
      if (const auto [least, is_new] = least_taken.try_emplace(after, taken);
          is_new || taken < least->second) {
        least->second = taken;
        pending.push_back({{after, 0}, taken});
      }
    }
  }
  return true;
}

// A lower bound on what the operation consumes.
uint64_t Paths::least_bytes(const Json& operation) const {
  using Space = Declarations::Space;
  const std::string& op = operation.text_of("op");
  const Json::List parameters = operation.list("parameters");
  if (parameters.empty()) {
    return 0;
  }
  const Json& first = *parameters[0];
  const std::string& type = first.text_of("type");
  if (op == "shift") {
    return first.number();
  }
  if (op == "advance" && type == "hexstr") {
    const mpz_class bits = first["value"].hex();
    return bits.fits_uint_p() ? bits.get_ui() / 8 : 0;
  }
  if (!op.starts_with("extract") || (type != "regular" && type != "stack")) {
    return 0;
  }
  const p4::Type& target = declarations_.type_at(declarations_.locate(
      type == "regular" ? Space::header : Space::header_stack, first["value"]));
  const p4::Type& header = target.is_stack() ? *target.element : target;
  return p4::wire_size(*declarations_.layouts(header).header, false, first.position()) / 8;
}

bool Paths::may_end_without_error(const Json& operation) const {
  if (operation.text_of("op") != "verify") {
    return false;
  }
  const Json& error = *operation["parameters"].tuple(2)[1];
  const uint32_t none = declarations_.errors().at("NoError");
  if (error.kind() == Json::Kind::number) {
    return error.number() == none;
  }
  return error.text_of("type") != "hexstr" || error["value"].hex() == none;
}

// Early formats have no `type`, and the value "default".
std::string type_of_transition(const Json& transition) {
  const std::string type = transition.has("type") ? transition["type"].string() : "hexstr";
  return type == "hexstr" && transition["value"].string() == "default" ? "default" : type;
}

}  // namespace leapcert::bmv2
