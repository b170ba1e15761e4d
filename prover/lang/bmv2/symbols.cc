#include "prover/lang/bmv2/symbols.h"

#include <algorithm>

namespace leapcert::bmv2 {
namespace {

// Above every number that the JSON may give to a name.
constexpr uint32_t kFirstSpareNumber = 0xc0de0000;

Term look_up(const p4::Flow& flow, const std::map<uint64_t, uint64_t>& table, Term key) {
  flow.spend(4 * kStepsPerVisit * table.size());
  Terms& terms = flow.terms();
  Term result = key;
  for (const auto& [from, to] : table) {
    const Term matches = terms.equal(key, terms.constant(kNumberWidth, from));
    result = terms.choice(matches, terms.constant(kNumberWidth, to), result);
  }
  return result;
}

}  // namespace

SymbolCoding::SymbolCoding(Domain domain, std::map<uint64_t, std::string> names,
                           const Numbering& numbers)
    : domain_(domain), names_(std::move(names)) {
  for (const auto& [code, name] : names_) {
    if (const uint64_t number = numbers.at(name); number != code) {
      codes_[number] = code;
      numbers_[code] = number;
    }
  }
  // A code that is no name's number makes way for its name, and takes a number that is no code.
  std::vector<uint64_t> vacant;
  for (const auto& [number, code] : codes_) {
    if (!numbers_.contains(number)) {
      vacant.push_back(number);
    }
  }
  for (const auto& [code, name] : names_) {
    if (numbers_.contains(code) && !codes_.contains(code)) {
      codes_[code] = vacant.back();
      numbers_[vacant.back()] = code;
      vacant.pop_back();
    }
  }
}

SymbolCoding SymbolCoding::of_errors(const p4::Flow& flow, const Declarations& declarations,
                                     const std::map<uint64_t, std::string>& names) {
  flow.spend(4 * kStepsPerRecord * (declarations.errors().size() + names.size()));
  Numbering numbers = declarations.errors();
  std::map<uint64_t, std::string> all_names = names;
  for (const auto& [name, number] : numbers) {
    all_names.emplace(flow.terms()[flow.error(name)].value.value().get_ui(), name);
  }
  for (const auto& [code, name] : names) {
    numbers.emplace(name, kFirstSpareNumber + static_cast<uint32_t>(code));
  }
  return {Domain::error, std::move(all_names), numbers};
}

std::optional<SymbolCoding> SymbolCoding::of_enum(const p4::Flow& flow,
                                                  const Declarations& declarations,
                                                  const std::map<uint64_t, std::string>& names) {
  const auto has_member = [&](const Numbering& numbers) {
    return [&numbers](const auto& named) { return numbers.contains(named.second); };
  };
  std::set<Numbering> fitting;
  for (const Numbering& numbers : declarations.enums()) {
    flow.spend(1 + kStepsPerRecord * std::min(numbers.size(), names.size()));
    if (numbers.size() == names.size() && std::ranges::all_of(names, has_member(numbers))) {
      fitting.insert(numbers);
    }
  }
  if (fitting.size() != 1) {
    return std::nullopt;
  }
  return SymbolCoding(Domain::enumeration, names, *fitting.begin());
}

Term SymbolCoding::encode(const p4::Flow& flow, Term number) const {
  return look_up(flow, codes_, number);
}

Term SymbolCoding::decode(const p4::Flow& flow, Term code) const {
  return look_up(flow, numbers_, code);
}

}  // namespace leapcert::bmv2
