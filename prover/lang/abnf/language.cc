// ABNF: grammars as RFC 5234 and RFC 7405 define them, with the lists of HTTP.
#include "prover/lang/api/language.h"

#include <bit>

#include "prover/base/error.h"
#include "prover/lang/abnf/grammar.h"
#include "prover/lang/abnf/lexer.h"
#include "prover/lang/abnf/lower.h"
#include "prover/lang/abnf/matcher.h"
#include "prover/lang/api/matcher.h"

namespace leapcert {
namespace {

constexpr uint32_t kByteBits = 8;
constexpr size_t kLongestExcerpt = 48;
constexpr LanguageOption kGrammarOptions[] = {
    {"--depth", "Let a grammar's rule lie inside itself at most N times",
     "--depth bounds the recursion of a grammar, and no file here is one", 1000}};

uint32_t bits_for(const abnf::Grammar& grammar) {
  return std::max<uint32_t>(abnf::kCodePointBits, std::bit_width(grammar.largest_value));
}

std::string excerpt(std::span<const uint32_t> symbols, uint32_t symbol_bits) {
  const size_t length = std::min(symbols.size(), kLongestExcerpt);
  return abnf::quoted(symbols.first(length), symbol_bits) + (length < symbols.size() ? "..." : "");
}

// Its parsers are the file's own rules, or the one that was picked.
class GrammarProgram : public Program, Matcher {
 public:
  GrammarProgram(Sources& sources, const SourceFile& file, const std::string& selector)
      : grammar_(abnf::read_grammar(sources, file)), picked_(grammar_.find(selector)) {
    if (!selector.empty() && !picked_) {
      throw InputError({}, "'{}' has no rule '{}'", file.name, selector);
    }
  }

  std::vector<ParserName> parsers() const override {
    if (picked_) {
      return {{std::string(grammar_.rules[*picked_].name), false}};
    }
    std::vector<ParserName> names;
    for (size_t index = 0; index < grammar_.own_rules; ++index) {
      names.push_back({std::string(grammar_.rules[index].name), false});
    }
    return names;
  }

  Review review() const override { return {abnf::findings_of(grammar_, picked_), {}}; }

  std::unique_ptr<LoweredParser> lower(size_t index, const LowerContext& context) override {
    const auto* other = dynamic_cast<const GrammarProgram*>(
        context.other_program == nullptr ? this : context.other_program);
    const uint32_t usual_bits =
        other == nullptr ? kByteBits : std::max(bits_for(grammar_), bits_for(other->grammar_));
    return abnf::lower_rule(grammar_, picked_.value_or(static_cast<abnf::RuleIndex>(index)),
                            context.unit.value_or(usual_bits), other != nullptr, context);
  }

  const Matcher* matcher() const override { return this; }

  MatchResult match(const MatchInput& input) const override {
    // Text is read as bytes, unless the grammar has values that no byte has.
    const bool is_unicode = !input.bits && grammar_.largest_value > UINT8_MAX;
    const uint32_t bits = input.unit.value_or(is_unicode ? abnf::kCodePointBits : kByteBits);
    const abnf::Symbols symbols =
        input.bits ? abnf::unpack(*input.bits, bits) : abnf::symbols_in(input.text, bits);
    const std::span all(symbols);
    const abnf::RuleIndex rule = picked_.value_or(0);
    const abnf::Match found =
        abnf::match(grammar_, rule, symbols, bits == 1 ? 1 : abnf::kWidestSymbol);
    MatchResult result{std::string(grammar_.rules[rule].name),
                       bits == 1           ? "bit"
                       : bits == kByteBits ? "byte"
                                           : "character",
                       all.size()};
    for (const abnf::TreeNode& node : found.tree) {
      result.tree.push_back({std::string(grammar_.rules[node.rule].name), node.depth, node.start,
                             node.end,
                             excerpt(all.subspan(node.start, node.end - node.start), bits)});
    }
    result.reached = found.reached;
    for (const uint32_t symbol : all.first(found.reached)) {
      result.line += symbol == '\n' ? 1 : 0;
      result.column = symbol == '\n' ? 1 : result.column + 1;
    }
    result.found =
        found.reached < all.size() ? excerpt(all.subspan(found.reached), bits) : "the end";
    for (const abnf::Range range : found.expected) {
      result.expected.push_back(abnf::quoted(range, bits));
    }
    if (found.could_end) {
      result.expected.emplace_back("the end");
    }
    return result;
  }

 private:
  abnf::Grammar grammar_;
  std::optional<abnf::RuleIndex> picked_;
};

std::unique_ptr<Program> read_grammar_file(Sources& sources, const SourceFile& file,
                                           const std::string& selector,
                                           const ReadOptions& /*options*/) {
  return std::make_unique<GrammarProgram>(sources, file, selector);
}

}  // namespace

extern const Language kAbnfLanguage = {.name = "abnf",
                                       .ending = ".abnf",
                                       .recognises = abnf::starts_with_rule,
                                       .read = read_grammar_file,
                                       .default_claim = ClaimKind::language,
                                       .default_unit = kByteBits,
                                       .default_undefined = Undefined::initial,
                                       .has_rules = true,
                                       .options = kGrammarOptions};

}  // namespace leapcert
