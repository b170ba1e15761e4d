// The two formats of parser-gen (github.com/grg/parser-gen): its input and its output.
#include "prover/base/error.h"
#include "prover/lang/api/language.h"
#include "prover/lang/parsergen/lower.h"

namespace leapcert {
namespace {

using parsergen::HeaderBound;
using parsergen::ReportingParser;

constexpr LanguageOption kGraphOptions[] = {
    {"--regular",
     "Compare only on the packets that a parse graph takes to its normal end",
     "--regular needs a parse graph as the left file, to say which packets are regular",
     {},
     true}};

class StreamProgram : public Program {
 public:
  explicit StreamProgram(const SourceFile& file) : file_(file) {}

  std::vector<ParserName> parsers() const override { return {{}}; }

  std::unique_ptr<LoweredParser> lower(size_t /*index*/, const LowerContext& context) final {
    const std::optional<HeaderBound> bound = bound_for(context);
    std::unique_ptr<ReportingParser> parser = lower_within(bound, context);
    parser->automaton.side = context.side;
    if (bound) {
      add_header_log(*parser, *bound, context);
    }
    return parser;
  }

 protected:
  // Nothing if it has a cycle.
  virtual std::optional<HeaderBound> header_bound() const = 0;
  virtual std::unique_ptr<ReportingParser> lower_within(std::optional<HeaderBound> bound,
                                                        const LowerContext& context) = 0;

  const SourceFile& file_;

 private:
  // Nothing if the claim does not compare headers. Both sides come to the same.
  std::optional<HeaderBound> bound_for(const LowerContext& context) const {
    if (context.other_program == nullptr) {
      return context.claim == ClaimKind::outputs ? header_bound() : std::nullopt;
    }
    if (context.claim == ClaimKind::errors) {
      throw InputError(
          {}, "a parse graph or table reports no errors, so --claim errors cannot be stated");
    }
    if (context.claim == ClaimKind::refines) {
      throw InputError(
          {},
          "a parse graph or table leaves nothing undefined, so --claim refines cannot be stated");
    }
    if (context.claim != ClaimKind::outputs) {
      return std::nullopt;
    }
    Sided<const StreamProgram*> programs{this, this};
    programs[other(context.side)] = dynamic_cast<const StreamProgram*>(context.other_program);
    if (programs[other(context.side)] == nullptr) {
      throw InputError(
          {},
          "a parse graph or table has no fields to compare with a parser's; use --claim language");
    }
    for (const Side side : kSides) {
      if (const std::optional<HeaderBound> bound = programs[side]->header_bound()) {
        return bound;
      }
    }
    throw InputError({},
                     "both '{}' and '{}' have a cycle that no count bounds, so their sequences of "
                     "headers cannot be compared; --claim language compares the rest",
                     programs.left->file_.name, programs.right->file_.name);
  }
};

class GraphProgram : public StreamProgram {
 public:
  GraphProgram(Sources& /*sources*/, const SourceFile& file)
      : StreamProgram(file), graph_(parsergen::read_graph(file)) {}

 private:
  std::optional<HeaderBound> header_bound() const override {
    Terms scratch;
    return bound_of(*lower_graph(graph_, scratch, false));
  }

  std::unique_ptr<ReportingParser> lower_within(std::optional<HeaderBound> /*bound*/,
                                                const LowerContext& context) override {
    const bool regular = context.side == Side::left && context.options.contains("--regular");
    std::unique_ptr<ReportingParser> parser = lower_graph(graph_, context.terms, regular);
    parser->only_regular = regular;
    if (regular) {
      parser->assumptions.emplace_back(
          "only regular packets count: the left parser is the graph, made to reject where a count "
          "runs out");
    }
    return parser;
  }

  parsergen::ParseGraph graph_;
};

class TableProgram : public StreamProgram {
 public:
  TableProgram(Sources& sources, const SourceFile& file)
      : StreamProgram(file),
        table_(parsergen::read_table(file)),
        names_(read_header_names(sources, file, table_)) {}

 private:
  std::optional<HeaderBound> header_bound() const override {
    Terms scratch;
    return bound_of(*lower_table(table_, names_, scratch, 0));
  }

  std::unique_ptr<ReportingParser> lower_within(std::optional<HeaderBound> bound,
                                                const LowerContext& context) override {
    if (context.claim == ClaimKind::outputs) {
      require_header_names(file_, table_, names_);
    }
    return lower_table(table_, names_, context.terms, bound.value_or(HeaderBound{}).bytes);
  }

  parsergen::TcamTable table_;
  parsergen::HeaderNames names_;
};

template <typename Kind>
std::unique_ptr<Program> read(Sources& sources, const SourceFile& file, const std::string& selector,
                              const ReadOptions& /*options*/) {
  refuse_selector(file, selector);
  return std::make_unique<Kind>(sources, file);
}

bool looks_like_table(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()))
      .starts_with("First-Lookup");
}

}  // namespace

extern const Language kParseGraphLanguage = {"graph",
                                             ".graph",
                                             parsergen::looks_like_graph,
                                             read<GraphProgram>,
                                             ClaimKind::outputs,
                                             8,
                                             Undefined::initial,
                                             false,
                                             true,
                                             false,
                                             kGraphOptions};
extern const Language kTcamLanguage = {"tcam",
                                       ".tcam",
                                       looks_like_table,
                                       read<TableProgram>,
                                       ClaimKind::outputs,
                                       8,
                                       Undefined::initial,
                                       false,
                                       true};

}  // namespace leapcert
