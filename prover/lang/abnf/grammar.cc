#include "prover/lang/abnf/grammar.h"

#include <cctype>

#include "prover/base/error.h"
#include "prover/base/text.h"
#include "prover/lang/abnf/elements.h"

namespace leapcert::abnf {
namespace {

using Kind = Element::Kind;

constexpr uint32_t kMaxFileBytes = 1U << 20U;
constexpr uint32_t kMaxBrackets = 200;

// None names another, so that a file's own use of such a name changes no other core rule.
constexpr const char* kCoreRules = R"(ALPHA = %x41-5A / %x61-7A
BIT = "0" / "1"
CHAR = %x01-7F
CR = %x0D
CRLF = %x0D.0A
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HEXDIG = %x30-39 / %x41-46 / %x61-66
HTAB = %x09
LF = %x0A
LWSP = *([%x0D.0A] (%x20 / %x09))
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
WSP = %x20 / %x09
)";

// One `name = ...` or `name =/ ...`.
struct Definition {
  Token name;
  bool extends = false;
  std::vector<ElementIndex> alternatives;
  std::vector<ElementIndex> mentions;
};

class Parser {
 public:
  Parser(const SourceFile& file, ElementBuilder& builder)
      : tokens_(tokens_of(file)), builder_(builder) {}

  std::vector<Definition> definitions() {
    std::vector<Definition> all;
    while (peek().kind != Token::Kind::end) {
      if (!at_rule_start()) {
        throw InputError(peek().position, "expected a rule, such as: name = \"text\"");
      }
      current_ = {tokens_[next_], tokens_[next_ + 1].text == "=/", {}, {}};
      next_ += 2;
      if (!at_rule_end()) {
        current_.alternatives = alternatives(0);
      }
      if (!at_rule_end()) {
        throw InputError(peek().position, "unexpected '{}'", peek().text);
      }
      all.push_back(std::move(current_));
    }
    return all;
  }

 private:
  const Token& peek() const { return tokens_[next_]; }

  bool at_rule_start() const {
    return peek().kind == Token::Kind::name && peek().starts_line &&
           tokens_[next_ + 1].text.starts_with('=');
  }

  bool at_rule_end() const {
    if (peek().kind == Token::Kind::end || at_rule_start()) {
      return true;
    }
    if (peek().starts_line && peek().indent <= current_.name.indent) {
      throw InputError(peek().position,
                       "this line starts no rule, and is not indented to continue '{}'",
                       current_.name.text);
    }
    return false;
  }

  bool take(std::string_view mark) {
    const bool is_next = !at_rule_end() && peek().text == mark;
    next_ += is_next ? 1 : 0;
    return is_next;
  }

  std::vector<ElementIndex> alternatives(uint32_t depth) {
    std::vector<ElementIndex> parts = {concatenation(depth)};
    while (take("/")) {
      parts.push_back(concatenation(depth));
    }
    return parts;
  }

  ElementIndex concatenation(uint32_t depth) {
    const Position position = peek().position;
    std::vector<ElementIndex> parts = {repetition(depth)};
    while (!at_rule_end() &&
           (peek().kind != Token::Kind::mark || peek().text == "(" || peek().text == "[")) {
      refuse_star_after_element();
      parts.push_back(repetition(depth));
    }
    return builder_.group(Kind::sequence, position, std::move(parts));
  }

  // Other missing spaces are harmless, but a*b may be meant as in a regular expression.
  void refuse_star_after_element() const {
    const Token& last = tokens_[next_ - 1];
    if (peek().text.starts_with('*') &&
        peek().position.offset == last.position.offset + last.text.size()) {
      throw InputError(peek().position,
                       "'*' repeats what follows it, and needs a space after the element before");
    }
  }

  ElementIndex repetition(uint32_t depth) {
    if (at_rule_end() || peek().kind != Token::Kind::count) {
      return element(depth);
    }
    const Token& count = tokens_[next_++];
    if (peek().position.offset != count.position.offset + count.text.size()) {
      throw InputError(count.position, "an element must follow this count, with no space between");
    }
    if (count.text.find('#') != std::string_view::npos) {
      current_.mentions.push_back(builder_.list_space());
    }
    return builder_.counted(count, element(depth));
  }

  ElementIndex element(uint32_t depth) {
    if (at_rule_end()) {
      throw InputError(tokens_[next_ - 1].position, "the rule ends where an element must follow");
    }
    const Token& token = tokens_[next_++];
    switch (token.kind) {
      case Token::Kind::name:
        return current_.mentions.emplace_back(
            builder_.add({.kind = Kind::name, .position = token.position, .text = token.text}));
      case Token::Kind::prose:
        return builder_.add({.kind = Kind::prose, .position = token.position, .text = token.text});
      case Token::Kind::string:
        return builder_.string(token);
      case Token::Kind::number:
        return builder_.number(token);
      default:
        return bracketed(token, depth + 1);
    }
  }

  ElementIndex bracketed(const Token& opener, uint32_t depth) {
    const bool is_option = opener.text == "[";
    if (!is_option && opener.text != "(") {
      throw InputError(opener.position, "expected an element, not '{}'", opener.text);
    }
    if (depth > kMaxBrackets) {
      throw InputError(opener.position, "brackets are over the limit of {} inside each other",
                       kMaxBrackets);
    }
    const ElementIndex inside = builder_.group(Kind::choice, opener.position, alternatives(depth));
    if (!take(is_option ? "]" : ")")) {
      throw InputError(opener.position, "this '{}' is not closed", opener.text);
    }
    return is_option ? builder_.repeat(opener.position, 0, 1, inside) : inside;
  }

  const std::vector<Token> tokens_;
  ElementBuilder& builder_;
  size_t next_ = 0;
  Definition current_;
};

// Gathers definitions into rules.
class Linker {
 public:
  Linker(Grammar& grammar, ElementBuilder& builder) : grammar_(grammar), builder_(builder) {}

  void add(const Definition& definition, bool is_core) {
    const Token& name = definition.name;
    const auto [found, is_new] = grammar_.by_name.try_emplace(
        lower_case(name.text), static_cast<RuleIndex>(grammar_.rules.size()));
    if (is_new) {
      grammar_.rules.push_back(
          {name.text, name.position, builder_.add({Kind::choice, name.position})});
      bases_.emplace_back();
    }
    Rule& rule = grammar_.rules[found->second];
    std::vector<Position>& bases = bases_[found->second];
    if (is_core && !bases.empty()) {
      return;
    }
    if (!definition.extends) {
      bases.push_back(name.position);
    }
    if (definition.alternatives.empty()) {
      rule.flaws.push_back(
          {name.position, fmt::format("the definition of '{}' is empty", name.text)});
    }
    std::ranges::copy(definition.alternatives,
                      std::back_inserter(grammar_.elements[rule.body].parts));
    std::ranges::copy(definition.mentions, std::back_inserter(rule.mentions));
  }

  void finish() {
    for (RuleIndex index = 0; index < grammar_.rules.size(); ++index) {
      Rule& rule = grammar_.rules[index];
      add_flaws(rule, bases_[index]);
      for (const ElementIndex mention : rule.mentions) {
        grammar_.elements[mention].rule = grammar_.find(grammar_.elements[mention].text);
      }
    }
    take_list_space();
  }

 private:
  void add_flaws(Rule& rule, const std::vector<Position>& bases) {
    if (bases.empty()) {
      rule.flaws.push_back(
          {rule.position, fmt::format("'=/' adds to '{}', which has no definition", rule.name)});
    }
    for (size_t index = 1; index < bases.size(); ++index) {
      rule.flaws.push_back(
          {bases[index], fmt::format("'{}' is a duplicate: line {} defines it, and '=/' adds to it",
                                     rule.name, bases[0].line())});
      grammar_.elements[rule.body].parts.clear();
    }
  }

  // Lists use the file's own OWS, unless that is only a reference to another document.
  void take_list_space() {
    const std::optional<RuleIndex> own = grammar_.find("OWS");
    if (!own) {
      return;
    }
    const Rule& rule = grammar_.rules[*own];
    const std::vector<ElementIndex>& parts = grammar_.elements[rule.body].parts;
    if (parts.size() != 1 || grammar_.elements[parts[0]].kind != Kind::prose) {
      grammar_.elements[builder_.list_space()] = {
          .kind = Kind::name, .position = rule.position, .text = rule.name, .rule = own};
    }
  }

  Grammar& grammar_;
  ElementBuilder& builder_;
  std::vector<std::vector<Position>> bases_;  // per rule, its definitions with a plain `=`
};

}  // namespace

std::optional<RuleIndex> Grammar::find(std::string_view name) const {
  const auto found = by_name.find(lower_case(name));
  return found == by_name.end() ? std::nullopt : std::optional(found->second);
}

Grammar read_grammar(Sources& sources, const SourceFile& file) {
  if (file.text.size() > kMaxFileBytes) {
    throw InputError({&file, 0}, "this grammar is over the limit of 1 MiB");
  }
  Grammar grammar;
  ElementBuilder builder(grammar);
  Linker linker(grammar, builder);
  for (const Definition& definition : Parser(file, builder).definitions()) {
    linker.add(definition, false);
  }
  grammar.own_rules = grammar.rules.size();
  if (grammar.own_rules == 0) {
    throw InputError({&file, 0}, "this grammar has no rule");
  }
  const SourceFile& core = sources.add("(core rules)", kCoreRules);
  for (const Definition& definition : Parser(core, builder).definitions()) {
    linker.add(definition, true);
  }
  linker.finish();
  return grammar;
}

Ranges symbols_of(const Element& value, uint32_t symbol_bits, Position use) {
  const uint32_t last = value.values.back().last;
  if (symbol_bits == 1 && value.is_quoted && (last == '0' || last == '1')) {
    return {{last - '0', last - '0'}};
  }
  const char* symbol = symbol_bits == 1 ? "a bit: write bits as \"0110\" or %b0.1.1.0" : "a byte";
  if (last >> symbol_bits != 0) {
    throw InputError(value.position.file == use.file ? value.position : use,
                     "the value {} does not fit in a symbol, which here is {}", last, symbol);
  }
  // Whoever writes %b01 or %x00 means more than one bit.
  if (symbol_bits == 1 && value.is_padded) {
    throw InputError(value.position, "these digits are one symbol, which here is {}", symbol);
  }
  return value.values;
}

std::optional<Finding> gap_in(const Grammar& grammar, const Element& element) {
  if (element.kind == Kind::prose) {
    return Finding{element.position, fmt::format("{} is a prose value", element.text)};
  }
  if (!element.rule) {
    return Finding{element.position, fmt::format("'{}' is undefined", element.text)};
  }
  const std::vector<Finding>& flaws = grammar.rules[*element.rule].flaws;
  return flaws.empty() ? std::nullopt : std::optional(flaws[0]);
}

}  // namespace leapcert::abnf
