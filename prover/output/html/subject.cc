#include "prover/output/html/subject.h"

#include <filesystem>

#include "prover/base/error.h"
#include "prover/core/rewrite.h"
#include "prover/lang/api/term_text.h"
#include "prover/output/graph/parse_graph.h"

namespace leapcert {
namespace {

constexpr size_t kLongestTerm = 200;

// An automaton with the notes that can be read off it.
struct CoreParser : LoweredParser {
  CoreParser(Terms& terms, const Automaton& core) {
    automaton = core;
    for (uint32_t variable = 0; variable < core.variables.size(); ++variable) {
      Field& field = fields.emplace_back();
      field.name = core.variables[variable].name;
      field.value = core.read(terms, variable);
    }
    for (const State& state : core.states) {
      const bool only_fails = state.need == 0 && state.cases.empty() && !notes.empty();
      notes.emplace_back().label = only_fails ? "" : state.name;
      if (state.need > 0) {
        notes.back().extractions.push_back(state.consume > 0
                                               ? Extraction{state.name, 0, state.consume}
                                               : Extraction{"lookahead", 0, state.need});
      }
    }
  }
};

// Splits the part of the claim that a counterexample breaks, so that `explain` can name the pieces.
void add_broken_conditions(const Subject& subject, const Counterexample& example) {
  Task& task = subject.task;
  const Claim& claim = task.problem.claim;
  const Sided<Run> runs = replay(task.terms, task.problem, example);
  const bool failed = find_breach(task.terms, claim, runs.left, runs.right) == Breach::on_failure;
  const Term broken = failed ? claim.on_failure.value_or(kTrue) : claim.on_accept;
  for (const Term conjunct : conjuncts_of(task.terms, broken)) {
    if (const std::optional<Sided<uint32_t>> pair = subject.equated_by(conjunct)) {
      task.comparison.observations.push_back(
          {{task.parsers.left->fields[pair->left], task.parsers.right->fields[pair->right]},
           conjunct,
           failed});
    } else if (!failed) {
      task.requirements.push_back({subject.text_of(conjunct), conjunct});
    }
  }
}

}  // namespace

Subject::Subject(Audit& checked)
    : bare_task(checked.task ? nullptr : std::make_unique<Task>()),
      audit(checked),
      request(checked.task ? &checked.request.value() : nullptr),
      task(checked.task ? *checked.task : *bare_task),
      decoded(decode(certchecker::WellFormed(checked.valid.value().certificate), task.terms)) {
  for (const Side side : kSides) {
    if (!is_confirmed()) {
      task.parsers[side] = std::make_unique<CoreParser>(task.terms, decoded.problem.automata[side]);
    }
    names[side] = variable_names(task.terms, *task.parsers[side]);
    for (const Variable& added :
         std::span(decoded.problem.automata[side].variables).subspan(names[side].size())) {
      names[side].push_back(added.name);
    }
  }
  if (!is_confirmed()) {
    task.problem = decoded.problem;
    if (const auto* example = std::get_if<Counterexample>(&decoded.evidence)) {
      add_broken_conditions(*this, *example);
    }
  }
}

std::string without_folder(const std::string& place) { return place.substr(place.rfind('/') + 1); }

const char* Subject::noun() const { return noun_of(*task.parsers.left); }

std::string Subject::file(Side side) const {
  namespace fs = std::filesystem;
  const std::string path = path_of(request->files[side]);
  const std::string selector = request->files[side].substr(path.size());
  const fs::path mine = fs::absolute(path).lexically_normal();
  const fs::path theirs = fs::absolute(path_of(request->files[other(side)])).lexically_normal();
  if (mine == theirs || mine.filename() != theirs.filename()) {
    return mine.filename().string() + selector;
  }
  fs::path distinct;
  for (auto part = std::mismatch(mine.begin(), mine.end(), theirs.begin(), theirs.end()).first;
       part != mine.end(); ++part) {
    distinct /= *part;
  }
  return distinct.string() + selector;
}

std::string Subject::heading(Side side) const {
  const std::string which = side == Side::left ? "Left" : "Right";
  return is_confirmed() ? which + ": " + file(side) : which + " automaton";
}

std::string Subject::text_of(Term term) const {
  const auto namer = [this](Term part) -> std::optional<std::string> {
    const Node& node = task.terms[part];
    if (node.op != Op::leaf) {
      return std::nullopt;
    }
    const Side side = node.symbol.side;
    const std::string prefix = std::string(name_of(side)) + ".";
    if (node.symbol.kind != Symbol::Kind::variable) {
      return part_text(prefix + "pending", node.offset, node.width, 0);
    }
    return part_text(prefix + names[side][node.symbol.index], node.offset, node.width,
                     decoded.problem.automata[side].variables[node.symbol.index].width);
  };
  return term_text(task.terms, term, namer, kLongestTerm);
}

std::optional<Sided<uint32_t>> Subject::equated_by(Term condition) const {
  const Node& node = task.terms[condition];
  if (node.op != Op::equal) {
    return std::nullopt;
  }
  Sided<std::optional<uint32_t>> found;
  for (const Term operand : node.operands) {
    const Node& leaf = task.terms[operand];
    const Symbol& symbol = leaf.symbol;
    if (leaf.op == Op::leaf && symbol.kind == Symbol::Kind::variable &&
        leaf.width == decoded.problem.automata[symbol.side].variables[symbol.index].width) {
      found[symbol.side] = symbol.index;
    }
  }
  if (!found.left || !found.right) {
    return std::nullopt;
  }
  return Sided<uint32_t>{*found.left, *found.right};
}

}  // namespace leapcert
