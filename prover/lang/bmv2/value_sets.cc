#include "prover/lang/bmv2/value_sets.h"

#include "prover/lang/bmv2/naming.h"

namespace leapcert::bmv2 {
namespace {

constexpr uint32_t kMaxSize = 4096;
// Early formats give a set no size, and the switch holds no set to its size, not even to 0.
constexpr uint32_t kDefaultSize = 4;

// The P4 front end leaves out the parser's own name, so that two parsers may differ in it.
std::string without_parser(const std::string& name) {
  const size_t dot = name.find('.');
  return dot == std::string::npos ? "." + name : name.substr(dot + 1);
}

}  // namespace

ValueSets::ValueSets(p4::Flow& flow, const Json& program) : flow_(flow), terms_(flow.terms()) {
  for (const Json* declared : program.list("parse_vsets")) {
    const Json& name = (*declared)["name"];
    if (!declared_.emplace(name.name(), declared).second) {
      name.refuse("there are two value sets called '{}'", name.name());
    }
    ++short_name_uses_[without_parser(name.name())];
  }
  if (const LoweredParser* other = flow.context().counterpart) {
    for (const Input& input : other->inputs) {
      if (input.kind == Input::Kind::control_plane) {
        other_inputs_[input.name] = other->automaton.variables[input.variable].width;
      }
    }
  }
}

Term ValueSets::contains(const Json& name, Term key, Term mask) {
  const auto found = declared_.find(name.string());
  if (found == declared_.end()) {
    name.refuse("there is no value set '{}'", name.string());
  }
  const Json& declared = *found->second;
  if (const uint32_t width = declared["compressed_bitwidth"].number(); width != terms_.width(key)) {
    name.refuse("value set '{}' holds {} bits, but the key has {}", name.string(), width,
                terms_.width(key));
  }
  const auto [set, is_new] = entries_.try_emplace(name.string());
  if (is_new) {
    set->second = adopt_entries(declared);
    if (set->second.empty()) {
      set->second = make_entries(declared);
    }
  }
  const Term masked_key = terms_.bit_and(key, mask);
  std::vector<Term> matches;
  for (const Entry& entry : set->second) {
    flow_.spend_on(masked_key);
    const Term agrees = terms_.equal(masked_key, terms_.bit_and(entry.value, mask));
    matches.push_back(terms_.bit_and(entry.is_used, agrees));
  }
  return terms_.any_of(matches);
}

// Two parsers may each have a set of one short name, and must not be taken for each other.
std::string ValueSets::shared_name(const std::string& name) const {
  const std::string short_name = without_parser(name);
  const LoweredParser* other = flow_.context().counterpart;
  const std::string own_prefix = other != nullptr ? other->name + "." : "";
  const auto first_own = declared_.lower_bound(own_prefix);
  // If the file knows the other side's parser by its name, no other parser's set will do.
  const bool knows_parser = other != nullptr && name.find('.') != std::string::npos &&
                            first_own != declared_.end() &&
                            first_own->first.starts_with(own_prefix);
  const bool is_clear =
      knows_parser ? name.starts_with(own_prefix) : short_name_uses_.at(short_name) == 1;
  return is_clear ? short_name : name;
}

std::vector<ValueSets::Entry> ValueSets::adopt_entries(const Json& declared) {
  const std::string& own_name = declared["name"].string();
  // A set that is declared outside any parser has a name that starts with a dot.
  const std::string global_name = "." + own_name;
  const std::string set =
      other_inputs_.contains(global_name + "[0].used") ? global_name : shared_name(own_name);
  std::vector<Entry> entries;
  while (other_inputs_.contains(fmt::format("{}[{}].used", set, entries.size()))) {
    entries.push_back(adopt_entry(fmt::format("{}[{}].", set, entries.size()), declared));
  }
  if (!entries.empty()) {
    const LoweredParser& other = *flow_.context().counterpart;
    const auto* compiled = dynamic_cast<const CompiledParser*>(&other);
    const std::string other_name = compiled != nullptr    ? compiled->value_sets.at(set)
                                   : set.starts_with('.') ? set.substr(1)
                                                          : other.name + "." + set;
    if (other_name != own_name) {
      flow_.assume(
          fmt::format("value sets '{}' and '{}' are one, though the control plane knows "
                      "them by different names",
                      other_name, own_name));
    }
  }
  return entries;
}

// An entry of one part has a `value`, and one of several has `value0`, `value1` and so on. Any
// other input, but for `used`, belongs to a match that is not exact.
ValueSets::Entry ValueSets::adopt_entry(const std::string& prefix, const Json& declared) {
  const Term is_used = add_input(prefix + "used", 1, declared);
  std::vector<Term> parts;
  uint64_t width = 0;
  auto part = other_inputs_.lower_bound(prefix + "value");
  while (part != other_inputs_.end() && part->first.starts_with(prefix)) {
    parts.push_back(add_input(part->first, part->second, declared));
    width += part->second;
    part = other_inputs_.find(fmt::format("{}value{}", prefix, parts.size()));
  }
  const auto inputs =
      std::distance(other_inputs_.lower_bound(prefix), other_inputs_.lower_bound(prefix + "~"));
  if (const uint32_t wanted = declared["compressed_bitwidth"].number();
      width != wanted || inputs != std::ssize(parts) + 1) {
    declared.refuse("'{}' holds exact values of {} bits, and the other side's set does not",
                    declared["name"].string(), wanted);
  }
  return {is_used, terms_.concat(parts)};
}

std::vector<ValueSets::Entry> ValueSets::make_entries(const Json& declared) {
  const std::string& name = declared["name"].string();
  const Json* given = declared.find("max_size");
  const uint32_t stated = given != nullptr ? given->number(kMaxSize) : 0;
  const uint32_t size = stated > 0 ? stated : kDefaultSize;
  flow_.assume(fmt::format("value set '{}' holds at most {} entries", name, size));
  dynamic_cast<CompiledParser&>(flow_.draft()).value_sets[shared_name(name)] = name;
  std::vector<Entry> entries;
  for (uint32_t index = 0; index < size; ++index) {
    const std::string entry = fmt::format("{}[{}].", shared_name(name), index);
    entries.push_back(
        {add_input(entry + "used", 1, declared),
         add_input(entry + "value", declared["compressed_bitwidth"].number(), declared)});
  }
  return entries;
}

Term ValueSets::add_input(const std::string& name, uint32_t width, const Json& declared) {
  if (!own_inputs_.insert(name).second) {
    declared.refuse("'{}' cannot be told from another value set", declared["name"].string());
  }
  const uint32_t variable = flow_.add_variable(name, width);
  flow_.draft().inputs.push_back({name, variable, Input::Kind::control_plane, {}});
  return flow_.leaf(variable);
}

}  // namespace leapcert::bmv2
