#include "prover/base/error.h"
#include "prover/lang/abnf/lower.h"

namespace leapcert::abnf {
namespace {

using Kind = Element::Kind;

constexpr uint32_t kMaxLevels = 4'000;

class Expander {
 public:
  Expander(const Grammar& grammar, RuleIndex root, uint32_t symbol_bits,
           std::optional<uint32_t> depth, Regexes& regexes)
      : grammar_(grammar),
        root_(root),
        symbol_bits_(symbol_bits),
        depth_(depth),
        regexes_(regexes),
        exact_(grammar.elements.size()),
        use_(grammar.rules[root].position) {}

  Expansion run() {
    const Rule& root = grammar_.rules[root_];
    const Regex regex = reference(
        {.kind = Kind::name, .position = root.position, .text = root.name, .rule = root_});
    return {regex, cuts_ > 0};
  }

 private:
  using OpenRules = std::map<RuleIndex, uint32_t>;  // how often each is being expanded

  Regex expand(ElementIndex index) {
    regexes_.spend(kStepsPerVisit);
    if (const std::optional<Regex> known = exact_[index]) {
      return *known;
    }
    if (++levels_ > kMaxLevels) {
      throw InputError(regexes_.position(), "this rule expands past the limit of {} levels",
                       kMaxLevels);
    }
    const uint64_t cuts_before = cuts_;
    const Element& element = grammar_.elements[index];
    const Position outer = use_;
    use_ = element.position.file == use_.file ? element.position : use_;
    const Regex regex = build(element);
    use_ = outer;
    --levels_;
    if (cuts_ == cuts_before) {
      exact_[index] = regex;
    }
    return regex;
  }

  Regex build(const Element& element) {
    if (element.kind == Kind::value) {
      return regexes_.set(symbols_of(element, symbol_bits_, use_));
    }
    if (element.kind == Kind::name || element.kind == Kind::prose) {
      return reference(element);
    }
    if (element.kind == Kind::repeat) {
      return element.most == 0
                 ? kEmptyString
                 : regexes_.repeat(expand(element.parts[0]), element.least, element.most);
    }
    std::vector<Regex> parts;
    parts.reserve(element.parts.size());
    for (const ElementIndex part : element.parts) {
      parts.push_back(expand(part));
    }
    if (element.kind == Kind::choice) {
      return regexes_.any_of(parts);
    }
    Regex rest = kEmptyString;
    for (; !parts.empty(); parts.pop_back()) {
      rest = regexes_.then(parts.back(), rest);
    }
    return rest;
  }

  void refuse_gap(const Element& element) const {
    if (const std::optional<Finding> gap = gap_in(grammar_, element)) {
      throw InputError(gap->position, "cannot compare '{}': {}", grammar_.rules[root_].name,
                       gap->message);
    }
    if (!depth_ && open_.contains(element.rule.value_or(root_))) {
      throw InputError(element.position,
                       "cannot compare '{}': '{}' is recursive; --depth N unrolls it",
                       grammar_.rules[root_].name, element.text);
    }
  }

  Regex reference(const Element& element) {
    refuse_gap(element);
    const RuleIndex rule = element.rule.value_or(root_);
    const ElementIndex body = grammar_.rules[rule].body;
    const uint32_t times_open = open_[rule]++;
    Regex regex = kNothing;
    if (times_open > depth_.value_or(0)) {
      ++cuts_;
    } else {
      regex = times_open == 0 ? expand(body) : expand_again(body);
    }
    if (--open_[rule] == 0) {
      open_.erase(rule);
    }
    return regex;
  }

  // What is left of a recursive rule depends on the rules around it.
  Regex expand_again(ElementIndex body) {
    regexes_.spend(kStepsPerRecord * open_.size());
    const auto [found, is_new] = bounded_.try_emplace({body, open_});
    if (is_new) {
      found->second = expand(body);
    }
    ++cuts_;
    return found->second;
  }

  const Grammar& grammar_;
  const RuleIndex root_;
  const uint32_t symbol_bits_;
  const std::optional<uint32_t> depth_;
  Regexes& regexes_;

  std::vector<std::optional<Regex>> exact_;  // per element, if it reaches no recursion
  std::map<std::pair<ElementIndex, OpenRules>, Regex> bounded_;
  Position use_;  // of the innermost element that is in the root's own file
  OpenRules open_;
  uint32_t levels_ = 0;
  uint64_t cuts_ = 0;  // grows whenever a result depends on the bound
};

}  // namespace

Expansion expand(const Grammar& grammar, RuleIndex rule, uint32_t symbol_bits,
                 std::optional<uint32_t> depth, Regexes& regexes) {
  return Expander(grammar, rule, symbol_bits, depth, regexes).run();
}

}  // namespace leapcert::abnf
