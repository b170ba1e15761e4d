#include <bit>
#include <set>

#include "prover/base/error.h"
#include "prover/lang/machine/draft.h"
#include "prover/lang/machine/interface.h"
#include "prover/lang/p4/lowering/lowering.h"

namespace leapcert::p4 {

Lowering::Lowering(typed::Parser& parser, const LowerContext& context, LoweredParser& lowered)
    : parser_(parser),
      flow_(context, lowered, parser.routine->position),
      terms_(context.terms),
      storage_(flow_, parser.types),
      packet_(flow_, parser.architecture.reads_whole_bytes),
      calls_(flow_) {
  // A run that is short of bits stops at once, so a sub-parser must have copied out by then. Doing
  // so early is harmless: nothing reads its arguments until it returns and copies them out again.
  flow_.before_failure([this] {
    for (auto copies = open_calls_.rbegin(); copies != open_calls_.rend(); ++copies) {
      copy_out(*copies);
    }
  });
}

Lowering::Results Lowering::lower_parser() {
  LoweredParser& lowered = flow_.draft();
  lowered.failures_reach_pipeline = parser_.architecture.failures_reach_pipeline;
  if (const std::optional<uint32_t> port_metadata = parser_.architecture.port_metadata_size) {
    constexpr uint32_t kIntrinsicMetadataBits = 64;
    lowered.prefix_bits = kIntrinsicMetadataBits + *port_metadata;
  }
  lowered.error.emplace();
  lowered.error->name = "error";
  lowered.error->value = flow_.leaf(flow_.error_variable());
  lowered.error->value_names = value_names(flow_, *parser_.error_type);
  std::vector<Term> kept;
  for (const typed::Argument& parameter : parser_.parameters) {
    const Place added = add_parameter(flow_, storage_, parameter.parameter->name, *parameter.type,
                                      parameter.direction);
    places_.emplace(parameter.parameter, added);
    for (const Scalar& cell : storage_.read(added)) {
      kept.insert(kept.end(), {cell.bits, cell.defined});
    }
  }
  for (const typed::Object& object : parser_.objects) {
    if (!object.is_packet && (object.is_given_away || object.outlives_parser)) {
      require_own_name(object);
    }
  }
  run_parser(*parser_.routine, kAccept);
  calls_.finish();
  finish_draft(flow_, storage_, kept);

  Results results;
  auto next = kept.begin();
  for (const typed::Argument& parameter : parser_.parameters) {
    Value& cells = results.emplace_back(parameter.parameter, Value()).second;
    for (; cells.size() < parameter.type->cells.size(); next += 2) {
      cells.push_back({next[0], next[1]});
    }
  }
  return results;
}

// Leaves the flow in no state.
void Lowering::run_parser(const typed::Routine& parser, Target on_accept) {
  execute(parser.body);
  std::vector<Target> states;
  for (const typed::State& state : parser.states) {
    states.push_back(flow_.add_state(state.name, state.position));
  }
  flow_.jump(states[0]);
  for (size_t index = 0; index < states.size(); ++index) {
    flow_.enter(states[index]);
    execute(parser.states[index].body);
    transition(parser.states[index], states, on_accept);
  }
}

void Lowering::transition(const typed::State& state, const std::vector<Target>& states,
                          Target on_accept) {
  const std::vector<Value> evaluated = values(state.keys);
  std::vector<Term> keys;
  for (size_t index = 0; index < evaluated.size(); ++index) {
    const Expr& source = *state.keys[index];
    Field key;
    key.name = describe(source);
    key.value = keys.emplace_back(use(evaluated[index], source));
    key.value_names = value_names(flow_, *source.type);
    flow_.spend(2 * sizeof(Field) + key.name.size());
    flow_.notes().keys.push_back(std::move(key));
  }
  for (const typed::Case& next : state.cases) {
    std::vector<Term> tests;
    for (const typed::Pattern& pattern : next.patterns) {
      tests.push_back(matches(pattern, keys));
    }
    Target target = next.target == kAccept ? on_accept : next.target;
    if (next.target == kReject) {
      flow_.prepare_to_fail();
      target = flow_.failure("NoError");
    } else if (next.target != kAccept) {
      target = states[next.target];
    }
    const std::string label = keys.empty() ? "" : fmt::format("line {}", next.position.line());
    if (const Term guard = terms_.all_of(tests); guard != kTrue) {
      flow_.add_case(guard, target, label);
    } else {
      flow_.jump(target, label);
      return;
    }
  }
  flow_.prepare_to_fail();
  flow_.jump(flow_.failure("NoMatch"), "no case matches");
}

Term Lowering::matches(const typed::Pattern& pattern, const std::vector<Term>& keys) {
  if (pattern.kind == typed::Pattern::Kind::value_set) {
    return in_value_set(*pattern.set, std::span(keys).subspan(pattern.key), flow_.notes().position);
  }
  const Term key = keys[pattern.key];
  flow_.spend_on(key);
  const Term first = bits(*pattern.first);
  if (pattern.kind == typed::Pattern::Kind::value) {
    return terms_.equal(key, first);
  }
  const Term second = bits(*pattern.second);
  if (pattern.kind == typed::Pattern::Kind::mask) {
    const Term masked_key = terms_.bit_and(key, second);
    return terms_.equal(masked_key, terms_.bit_and(first, second));
  }
  const bool is_signed = pattern.first->type->is_signed;
  const Term above = apply_operator(terms_, Operator::less_or_equal, first, key, is_signed);
  return terms_.bit_and(above,
                        apply_operator(terms_, Operator::less_or_equal, key, second, is_signed));
}

// Two sets of one name hold the same entries only if an entry means the same in both. So a set gets
// a mark if it has other types or match kinds than the one lowered before, or a member has moved.
std::string Lowering::paired_name(const typed::ValueSet& set) {
  SharedCodes& codes = flow_.context().codes;
  flow_.spend(set.shape.size());
  bool differs = codes.code("entries of " + set.name, set.shape) != 0;
  std::set<std::string_view> members;
  for (size_t index = 0; index < set.parts.size(); ++index) {
    const std::string& member = set.parts[index].member;
    flow_.spend(kStepsPerRecord + set.name.size() + member.size());
    if (!member.empty() && members.insert(member).second &&
        codes.code(fmt::format("places of {} in {}", member, set.name), std::to_string(index)) !=
            0) {
      differs = true;
    }
  }
  // No name can hold a bare quotation mark, so this one is no other set's.
  return differs ? set.name + "\"" : set.name;
}

Term Lowering::control_plane_input(const std::string& name, uint32_t width) {
  flow_.spend(kStepsPerRecord + name.size());
  const auto [entry, is_new] = control_plane_.try_emplace(name);
  if (is_new) {
    entry->second = flow_.add_variable(name, width);
    flow_.draft().inputs.push_back({name, entry->second, Input::Kind::control_plane, {}});
  }
  return flow_.get(entry->second);
}

Term Lowering::in_value_set(const typed::ValueSet& set, std::span<const Term> keys,
                            Position position) {
  const std::string name = paired_name(set);
  std::vector<Term> entries;
  for (uint32_t entry = 0; entry < set.size; ++entry) {
    std::vector<Term> tests = {control_plane_input(fmt::format("{}[{}].used", name, entry), 1)};
    for (size_t part = 0; part < set.parts.size(); ++part) {
      const std::string& kind = set.parts[part].match_kind;
      const Term key = keys[part];
      flow_.spend_on(key);
      const uint32_t width = terms_.width(key);
      const auto input = [&](std::string_view what, uint32_t input_width) {
        const std::string number = set.parts.size() > 1 ? std::to_string(part) : "";
        return control_plane_input(fmt::format("{}[{}].{}{}", name, entry, what, number),
                                   input_width);
      };
      const Term wanted = input("value", width);
      const Term none = terms_.constant(width, 0);
      if (kind == "exact") {
        tests.push_back(terms_.equal(key, wanted));
      } else if (kind == "range") {
        const bool is_signed = set.parts[part].type->is_signed;
        const Term high = input("high", width);
        tests.push_back(apply_operator(terms_, Operator::less_or_equal, wanted, key, is_signed));
        tests.push_back(apply_operator(terms_, Operator::less_or_equal, key, high, is_signed));
      } else if (kind == "ternary") {
        const Term mask = input("mask", width);
        tests.push_back(terms_.equal(terms_.bit_and(terms_.bit_xor(key, wanted), mask), none));
      } else if (kind == "lpm") {
        const Term ignored = input("ignored_bits", static_cast<uint32_t>(std::bit_width(width)));
        tests.push_back(
            terms_.equal(terms_.shift_right(terms_.bit_xor(key, wanted), ignored), none));
      } else if (kind == "optional") {
        const Term is_wildcard = input("wildcard", 1);
        tests.push_back(terms_.bit_or(is_wildcard, terms_.equal(key, wanted)));
      } else {
        throw InputError(position, "value set '{}' has the unknown match kind '{}'", set.name,
                         kind);
      }
    }
    entries.push_back(terms_.all_of(tests));
  }
  return terms_.any_of(entries);
}

}  // namespace leapcert::p4
