#include "prover/parsergen/languages.h"

#include "prover/parsergen/lower_graph.h"
#include "prover/parsergen/lower_table.h"
#include "prover/support/error.h"

namespace leapcert {
namespace {

using parsergen::ReportingParser;

std::unique_ptr<LoweredParser> finish(std::unique_ptr<ReportingParser> parser,
                                      const LowerContext& context) {
  parser->automaton.side = context.side;
  if (context.header_bound) {
    add_header_log(*parser, *context.header_bound, context);
  }
  return parser;
}

class GraphProgram : public Program {
 public:
  GraphProgram(Sources& /*sources*/, const SourceFile& file)
      : graph_(parsergen::read_graph(file)) {}

  std::vector<ParserName> parsers() const override { return {{}}; }

  std::optional<HeaderBound> header_bound() const override {
    Terms scratch;
    return bound_of(*lower_graph(graph_, scratch, false));
  }

  std::unique_ptr<LoweredParser> lower(size_t /*index*/, const LowerContext& context) override {
    std::unique_ptr<ReportingParser> parser = lower_graph(graph_, context.terms, context.regular);
    if (context.regular) {
      parser->assumptions.emplace_back(
          "only regular packets count: the left parser is the graph, made to reject where a count "
          "runs out");
    }
    return finish(std::move(parser), context);
  }

 private:
  parsergen::ParseGraph graph_;
};

class TableProgram : public Program {
 public:
  TableProgram(Sources& sources, const SourceFile& file)
      : file_(file),
        table_(parsergen::read_table(file)),
        names_(read_header_names(sources, file, table_)) {}

  std::vector<ParserName> parsers() const override { return {{}}; }

  std::optional<HeaderBound> header_bound() const override {
    Terms scratch;
    return bound_of(*lower_table(table_, names_, scratch, 0));
  }

  std::unique_ptr<LoweredParser> lower(size_t /*index*/, const LowerContext& context) override {
    if (context.claim == ClaimKind::outputs) {
      require_header_names(file_, table_, names_);
    }
    const uint64_t exact_bytes = context.header_bound.value_or(HeaderBound{}).bytes;
    return finish(lower_table(table_, names_, context.terms, exact_bytes), context);
  }

 private:
  const SourceFile& file_;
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

const Language kParseGraphLanguage = {"graph",
                                      ".graph",
                                      parsergen::looks_like_graph,
                                      read<GraphProgram>,
                                      ClaimKind::outputs,
                                      8,
                                      Undefined::initial,
                                      false,
                                      Reading::graph};
const Language kTcamLanguage = {"tcam",
                                ".tcam",
                                looks_like_table,
                                read<TableProgram>,
                                ClaimKind::outputs,
                                8,
                                Undefined::initial,
                                false,
                                Reading::table};

}  // namespace leapcert
