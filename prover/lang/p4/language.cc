// The P4-16 front end. docs/p4.md says what it takes, and what it makes of it.
//
//   syntax/    text to tokens to a syntax tree
//   typing/    one parser of that tree, resolved and typed
//   lowering/  runs the typed parser on symbols
//   model/     what it runs on: storage, the packet and core states. It knows no syntax.
#include "prover/lang/api/language.h"

#include "prover/lang/p4/lowering/lowering.h"
#include "prover/lang/p4/syntax/lexer.h"
#include "prover/lang/p4/syntax/parser.h"
#include "prover/lang/p4/syntax/preprocessor.h"
#include "prover/lang/p4/typing/checker.h"

namespace leapcert {
namespace p4 {
namespace {

class P4Parser : public LoweredParser {
 public:
  P4Parser(const Outline& outline, const Entry& entry, const Macros& macros,
           const LowerContext& context)
      : checker_(std::make_unique<Checker>(outline, entry)),
        macros_(macros),
        codes_(context.codes) {
    name = entry.name;
    warnings = checker_->parser().warnings;
    results_ = Lowering(checker_->parser(), context, *this).lower_parser();
  }

  std::string_view architecture() const { return checker_->parser().architecture.name; }

  std::optional<Term> condition(Terms& terms, const SourceFile& text,
                                const LoweredParser* right) const override {
    const auto* other = dynamic_cast<const P4Parser*>(right);
    return other == right ? std::optional(lower_condition(terms, text, other)) : std::nullopt;
  }

 private:
  Term lower_condition(Terms& terms, const SourceFile& text, const P4Parser* right) const {
    // A copy, which an error in the middle of an expansion may spoil.
    Macros macros = macros_;
    const std::vector<Token> written = tokenize(text);
    std::vector<Token> tokens = macros.expand(written);
    tokens.push_back(written.back());
    ast::Tree tree;
    const typed::Expr& checked = checker_->condition(
        parse_expression(tokens, tree), right != nullptr ? right->checker_.get() : nullptr);
    Lowering::Results results = results_;
    if (right != nullptr) {
      results.insert(results.end(), right->results_.begin(), right->results_.end());
    }
    // Storage with flags holds the results of every mode unchanged.
    const LowerContext context{terms, codes_, automaton.side, Undefined::arbitrary,
                               ClaimKind::none};
    LoweredParser scratch;  // takes the states and variables that evaluating makes
    return Lowering(checker_->parser(), context, scratch).lower_condition(checked, results);
  }

  std::unique_ptr<Checker> checker_;  // checking a condition adds to it
  const Macros& macros_;
  SharedCodes& codes_;
  Lowering::Results results_;
};

ast::Tree parse(const Preprocessed& program) {
  ast::Tree tree;
  parse_program(program.tokens, tree);
  return tree;
}

class P4Program : public Program {
 public:
  P4Program(Sources& sources, const SourceFile& file, const std::string& selector,
            const ReadOptions& options)
      : source_(preprocess(sources, file, options)),
        tree_(parse(source_)),
        outline_(tree_, file),
        entries_(selector.empty() ? outline_.parsers_of_main()
                                  : std::vector{outline_.pick(selector)}),
        positional_(!entries_.empty()),
        package_(selector.empty() && positional_ ? outline_.main_type() : ""),
        file_name_(file.name) {
    if (entries_.empty()) {
      entries_ = outline_.declared_parsers();
    }
  }

  std::vector<ParserName> parsers() const override {
    std::vector<ParserName> names;
    for (const Entry& entry : entries_) {
      names.push_back({entry.name, positional_, package_, package_.empty() ? "" : entry.slot});
    }
    return names;
  }

  std::unique_ptr<LoweredParser> lower(size_t index, const LowerContext& context) override {
    auto lowered =
        std::make_unique<P4Parser>(outline_, entries_.at(index), *source_.macros, context);
    lowered->warnings.insert(lowered->warnings.begin(), source_.warnings.begin(),
                             source_.warnings.end());
    if (!positional_) {
      const std::string_view assumed = lowered->architecture();
      lowered->remarks.push_back(
          fmt::format("'{}' has no main{}, so its top-level parsers are paired by name{}",
                      file_name_, outline_.main_type().empty() ? "" : " with a parser",
                      assumed.empty() ? "" : fmt::format(", and read as for {}", assumed)));
    }
    return lowered;
  }

 private:
  Preprocessed source_;
  ast::Tree tree_;
  Outline outline_;
  std::vector<Entry> entries_;
  bool positional_;
  std::string package_;  // empty unless the entries are those of `main`
  std::string file_name_;
};

bool recognises(std::string_view text) {
  const auto has = [&](std::string_view word) { return text.find(word) != std::string_view::npos; };
  return has("#include") || (has("parser") && has("state") && has("transition") && has(";"));
}

std::unique_ptr<Program> read(Sources& sources, const SourceFile& file, const std::string& selector,
                              const ReadOptions& options) {
  return std::make_unique<P4Program>(sources, file, selector, options);
}

}  // namespace
}  // namespace p4

extern const Language kP4Language = {
    "p4", ".p4", p4::recognises, p4::read, ClaimKind::outputs, 8, Undefined::arbitrary};

}  // namespace leapcert
