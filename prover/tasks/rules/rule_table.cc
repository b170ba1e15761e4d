#include "prover/tasks/rules/rule_table.h"

#include "prover/base/error.h"
#include "prover/base/files.h"
#include "prover/base/text.h"

namespace leapcert {
namespace {

// Notes in the row what a proof has shown. Returns the side that has a string of its own, if any.
std::optional<Side> record(const ParserResult& result, bool is_swapped, RuleRow& row) {
  row.reason = result.reason;
  row.depth = result.depth;
  if (!result.counterexample) {
    return std::nullopt;
  }
  const Explanation& example = *result.counterexample;
  const Side side = example.traces.left.accepted != is_swapped ? Side::left : Side::right;
  if (result.depth && example.is_artefact.value_or(true)) {
    row.reason =
        fmt::format("they differ on {}, but {}", example.text.value_or(""), example.without_bound);
    return std::nullopt;
  }
  row.only[side] = example.text;
  return side;
}

Change compare_rule(Request request, const ProveOptions& options, RuleRow& row) {
  for (const Side side : kSides) {
    request.files[side] += "#" + row.rule;
  }
  request.claim = ClaimKind::language;
  const ParserResult equivalence = prove(request, options).parsers.at(0);
  row.equivalence = equivalence.certificate;
  row.is_vacuous = equivalence.vacuous;
  const std::optional<Side> larger = record(equivalence, false, row);
  if (!larger) {
    return equivalence.verdict == Verdict::proved ? Change::same : Change::not_decided;
  }
  if (larger == Side::left) {
    std::swap(request.files.left, request.files.right);
  }
  request.claim = ClaimKind::inclusion;
  const ParserResult inclusion = prove(request, options).parsers.at(0);
  row.inclusion = inclusion.certificate;
  if (record(inclusion, larger == Side::left, row)) {
    row.depth.reset();  // both strings tell the rules apart at any depth
    return Change::different;
  }
  if (inclusion.verdict != Verdict::proved) {
    return Change::not_decided;
  }
  return larger == Side::left ? Change::narrower : Change::wider;
}

std::string save(const ProveCommand& command, const std::string& name,
                 const std::string& certificate) {
  if (command.certificate_path.empty() || certificate.empty()) {
    return "";
  }
  std::string path = certificate_path_for(command.certificate_path, name);
  refuse_to_overwrite(path, {command.request.files.left, command.request.files.right});
  write_file(path, certificate);
  return path;
}

void refuse_other_claims(const Request& request) {
  const ClaimKind claim = request.claim.value_or(ClaimKind::language);
  if ((claim != ClaimKind::language && claim != ClaimKind::inclusion) || request.names_fields()) {
    throw InputError({}, "grammars have no fields, and the claim is language or inclusion");
  }
}

}  // namespace

const char* name_of(Change change) {
  constexpr std::array kNames = {"same", "wider", "narrower", "different", "not decided"};
  return kNames.at(static_cast<size_t>(change));
}

bool asks_for_rule_table(Sources& sources, const Request& request) {
  return std::ranges::all_of(kSides, [&](Side side) {
    const std::string& file = request.files[side];
    return path_of(file) == file &&
           language_of(sources.read(file), request.source.language).has_rules;
  });
}

size_t RuleTable::count(Change change) const {
  return static_cast<size_t>(std::ranges::count(rows, change, &RuleRow::change));
}

Verdict RuleTable::verdict() const {
  if (count(Change::not_decided) > 0) {
    return Verdict::unknown;
  }
  const size_t wider = claim == ClaimKind::inclusion ? count(Change::wider) : 0;
  return count(Change::same) + wider == rows.size() ? Verdict::proved : Verdict::refuted;
}

RuleTable compare_rules(Sources& sources, const ProveCommand& command) {
  const Request& request = command.request;
  if (command.options.all || command.stats || !command.pcap_path.empty()) {
    throw InputError({}, "--all, --stats and --pcap are for one pair: pick it with FILE#rule");
  }
  refuse_other_claims(request);
  ProveOptions options = options_of(command);
  options.already_read = &sources;
  Sided<std::vector<ParserName>> rules;
  Sided<std::set<std::string>> names;
  for (const Side side : kSides) {
    const OpenedFile file =
        open_file(sources, request.files[side], request.source.language, request.source.read);
    refuse_foreign_options(request.language_options, *file.language, file.language);
    rules[side] = file.program->parsers();
    for (const ParserName& rule : rules[side]) {
      names[side].insert(lower_case(rule.name));
    }
  }
  RuleTable table;
  table.claim = request.claim.value_or(ClaimKind::language);
  for (const Side side : kSides) {
    for (const ParserName& rule : rules[side]) {
      if (!names[other(side)].contains(lower_case(rule.name))) {
        table.unshared[side].push_back(rule.name);
      } else if (side == Side::left) {
        table.rows.emplace_back().rule = rule.name;
      }
    }
  }
  if (table.rows.empty()) {
    throw InputError({}, "'{}' and '{}' share no rule; pick one of each with FILE#rule",
                     request.files.left, request.files.right);
  }
  for (RuleRow& row : table.rows) {
    try {
      row.change = compare_rule(request, options, row);
    } catch (const InputError& refusal) {
      row.reason = in_one_line(refusal);
    }
    table.depth = row.is_bounded() ? row.depth : table.depth;
    row.equivalence_path = save(command, row.rule, row.equivalence);
    row.inclusion_path = save(command, row.rule + ".inclusion", row.inclusion);
  }
  return table;
}

}  // namespace leapcert
