#include "prover/lang/abnf/lower.h"

#include "prover/lang/abnf/derivatives.h"
#include "prover/lang/abnf/matcher.h"
#include "prover/lang/api/lowered.h"
#include "prover/lang/api/term_text.h"

namespace leapcert::abnf {
namespace {

constexpr size_t kMostRanges = 40;

Arrows arrows_of(const DfaState& state, uint32_t symbol_bits) {
  Arrows arrows;
  for (const DfaEdge& edge : state.edges) {
    arrows[edge.target].push_back(quoted(edge.symbols, symbol_bits));
  }
  for (auto& [to, ranges] : arrows) {
    ranges = {list_text(ranges, ", ", kMostRanges)};
  }
  return arrows;
}

class Text : public Notation {
 public:
  explicit Text(uint32_t symbol_bits) : symbol_bits_(symbol_bits) {}

  const char* noun() const override { return "string"; }
  uint32_t symbol_bits() const override { return symbol_bits_; }
  std::string spell(const BitVector& packet) const override {
    return quoted(unpack(packet, symbol_bits_), symbol_bits_);
  }
  BitVector read(const SourceFile& text) const override {
    return pack(symbols_in(text.text, symbol_bits_), symbol_bits_);
  }

 private:
  uint32_t symbol_bits_;
};

class RuleStrings : public StringSet {
 public:
  RuleStrings(const Grammar& grammar, RuleIndex rule, uint32_t symbol_bits, Dfa dfa)
      : grammar_(grammar), rule_(rule), symbol_bits_(symbol_bits), dfa_(std::move(dfa)) {}

  std::optional<BitVector> shortest_difference(const StringSet& right, const Claim& claim,
                                               const Deadline& deadline) const override {
    const std::optional<Symbols> found = abnf::shortest_difference(
        dfa_, dynamic_cast<const RuleStrings&>(right).dfa_, claim, deadline);
    return found ? std::optional(pack(*found, symbol_bits_)) : std::nullopt;
  }

  bool has_at_any_depth(const BitVector& packet) const override {
    return match(grammar_, rule_, unpack(packet, symbol_bits_), symbol_bits_).accepted();
  }

  const Dfa& dfa() const { return dfa_; }

 private:
  const Grammar& grammar_;
  RuleIndex rule_;
  uint32_t symbol_bits_;
  Dfa dfa_;
};

Term is_in(Terms& terms, Term symbol, Range range) {
  const uint32_t width = terms.width(symbol);
  const Term first = terms.constant(width, range.first);
  if (range.first == range.last) {
    return terms.equal(symbol, first);
  }
  const Term not_below = terms.bit_not(terms.less(symbol, first));
  const Term not_above = terms.bit_not(terms.less(terms.constant(width, range.last), symbol));
  return terms.bit_and(not_below, not_above);
}

void add_states(const Dfa& dfa, const Rule& rule, uint32_t symbol_bits, Terms& terms,
                LoweredParser& parser) {
  WorkLimit work(terms);
  const Term symbol = terms.window(0, symbol_bits);
  for (const DfaState& source : dfa) {
    std::map<Target, std::vector<Term>> ranges;
    for (const DfaEdge& edge : source.edges) {
      ranges[edge.target].push_back(is_in(terms, symbol, edge.symbols));
      work.spend(kStepsPerRecord, rule.position);
    }
    State& state = parser.automaton.states.emplace_back();
    state.name = fmt::format("q{}", parser.notes.size());
    state.need = state.consume = symbol_bits;
    state.accepts_at_end = source.is_final;
    for (const auto& [target, conditions] : ranges) {
      state.cases.push_back({terms.any_of(conditions), target});
    }
    StateNotes& notes = parser.notes.emplace_back();
    notes.label = rule.name;
    notes.continues = true;
    notes.position = rule.position;
  }
}

}  // namespace

std::unique_ptr<LoweredParser> lower_rule(const Grammar& grammar, RuleIndex rule,
                                          uint32_t symbol_bits, bool is_text,
                                          const LowerContext& context) {
  const Rule& source = grammar.rules[rule];
  const auto given = context.options.find("--depth");
  const auto depth = given == context.options.end() ? std::nullopt : std::optional(given->second);
  Regexes regexes(source.position);
  const Expansion expansion = expand(grammar, rule, symbol_bits, depth, regexes);
  Dfa dfa = minimal(derive_automaton(regexes, expansion.regex));

  auto parser = std::make_unique<LoweredParser>();
  parser->refusal_of_conditions = "a grammar has no fields that a condition could name";
  parser->name = source.name;
  parser->automaton.side = context.side;
  add_states(dfa, source, symbol_bits, context.terms, *parser);
  const auto strings = std::make_shared<RuleStrings>(grammar, rule, symbol_bits, std::move(dfa));
  parser->strings = strings;
  parser->arrows = [strings](const Terms& /*terms*/, const State& state, uint32_t index) {
    return arrows_of(strings->dfa().at(index), state.need);
  };
  if (is_text) {
    parser->notation = std::make_shared<Text>(symbol_bits);
  } else {
    for (StateNotes& notes : parser->notes) {
      notes.extractions.push_back({parser->name, 0, symbol_bits});
    }
  }
  if (expansion.is_bounded) {
    parser->depth = depth;
    parser->assumptions.push_back(
        fmt::format("the claim is bounded: recursion is unrolled to depth {}, and no further",
                    depth.value_or(0)));
  }
  return parser;
}

}  // namespace leapcert::abnf
