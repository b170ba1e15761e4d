#include "prover/claim/task.h"

#include <algorithm>

#include "prover/claim/packet_length.h"
#include "prover/claim/refinement.h"
#include "prover/claim/whole_strings.h"
#include "prover/core/editor.h"
#include "prover/p4a/language.h"
#include "prover/support/error.h"
#include "prover/support/lists.h"
#include "prover/support/text.h"

namespace leapcert {
namespace {

std::string list_names(const std::vector<ParserName>& parsers) {
  std::string names;
  for (const ParserName& parser :
       std::span(parsers).first(std::min(parsers.size(), kMostNamesListed))) {
    names += (names.empty() ? "" : ", ") + parser.name;
  }
  names += parsers.size() > kMostNamesListed ? ", ..." : "";
  return fmt::format("{}{}{}", counted(parsers.size(), "parser"), names.empty() ? "" : ": ", names);
}

// A filter is a last state that reads nothing, placed before accept.
void add_filter(Task& task, Side side, const SourceFile& text) {
  LoweredParser& parser = *task.parsers[side];
  const Term passes = parser.condition(task.terms, text);
  for (const State& state : parser.automaton.states) {
    if (state.accepts_at_end) {
      throw InputError({&text, 0},
                       "a filter cannot follow state '{}', which accepts at the packet's end",
                       state.name);
    }
  }
  add_state_before_accept(parser, "filter", "(filter)").cases.push_back({passes, kAccept});
  Field& key = parser.notes.back().keys.emplace_back();
  key.name = text.text;
  key.value = passes;
  key.value_names = {{0, "false"}, {1, "true"}};
  task.filters.push_back({side, text.text, passes, static_cast<Target>(parser.notes.size() - 1)});
}

// The `A` of `A || B`, where that is the outermost operator; otherwise empty.
std::string_view before_last_alternative(std::string_view text) {
  const auto trimmed = [](std::string_view part) {
    part.remove_prefix(std::min(part.size(), part.find_first_not_of(' ')));
    return part.substr(0, part.find_last_not_of(' ') + 1);
  };
  text = trimmed(text);
  size_t last = 0;
  size_t first_return = 0;  // where the text is first outside all brackets
  int depth = 0;
  for (size_t index = 0; index < text.size(); ++index) {
    depth += text[index] == '(' ? 1 : text[index] == ')' ? -1 : 0;
    first_return = depth == 0 && first_return == 0 ? index + 1 : first_return;
    if (depth == 0 && text[index] == '?') {
      return {};
    }
    last = depth == 0 && text.substr(index, 2) == "||" ? index : last;
  }
  return text.starts_with('(') && first_return == text.size()
             ? before_last_alternative(text.substr(1, text.size() - 2))
             : trimmed(text.substr(0, last));
}

bool is_stream(const Language& language) { return language.reading != Reading::parser; }

// Under --regular the left accepts exactly the regular packets, so inclusion says what is meant.
Relation relation_of(ClaimKind claim, bool regular) {
  if (claim == ClaimKind::inclusion || (regular && claim != ClaimKind::none)) {
    return Relation::included;
  }
  return claim == ClaimKind::none ? Relation::unconstrained : Relation::equivalent;
}

void take_notation(Task& task, const Request& request) {
  const Notation* notation = task.parsers.left->notation.get();
  if (notation == nullptr) {
    return;
  }
  if (request.unit && *request.unit != notation->symbol_bits()) {
    throw InputError({}, "a {} is not made of bits or bytes, so --bits and --bytes do not apply",
                     notation->noun());
  }
  if (task.claim != ClaimKind::language && task.claim != ClaimKind::inclusion) {
    throw InputError({}, "on a {}, the claim is language or inclusion", notation->noun());
  }
  task.problem.claim.unit = notation->symbol_bits();
}

void state_claim(Task& task) {
  Claim& claim = task.problem.claim;
  claim.shared = task.comparison.shared;

  std::vector<Term> on_accept;
  std::vector<Term> on_failure;
  for (const Observation& observation : task.comparison.observations) {
    on_failure.push_back(observation.agrees);
    if (!observation.only_on_failure) {
      on_accept.push_back(observation.agrees);
    }
  }
  for (const Task::Requirement& requirement : task.requirements) {
    on_accept.push_back(requirement.condition);
  }
  claim.on_accept = task.terms.all_of(on_accept);
  if (task.claim == ClaimKind::errors) {
    claim.on_failure = task.terms.all_of(on_failure);
  }
}

}  // namespace

State& add_state_before_accept(LoweredParser& parser, const char* name, const char* label) {
  Editor editor(parser.automaton);
  State added;
  added.name = name;
  editor.redirect(kAccept, editor.add_state(std::move(added)));
  parser.notes.emplace_back().label = label;
  return parser.automaton.states.back();
}

std::vector<std::string> assumptions_of(const Task& task) {
  std::vector<std::string> assumptions;
  for (const Side side : kSides) {
    append_new(assumptions, task.parsers[side]->assumptions);
  }
  append_new(assumptions, task.comparison.assumptions);
  return assumptions;
}

FilePair::FilePair(const Request& request, Sources already_read)
    : sources_(std::move(already_read)) {
  for (const Side side : kSides) {
    const std::string& argument = request.files[side];
    if (side == Side::right && path_of(argument) == path_of(request.files.left)) {
      files_.right = {argument, files_.left.language,
                      files_.left.program->pick(selector_of(argument))};
    }
    if (files_[side].program) {
      continue;
    }
    ReadOptions read = request.source.read;
    const std::vector<std::string>& own = request.own_include_dirs[side];
    read.include_dirs.insert(read.include_dirs.begin(), own.begin(), own.end());
    files_[side] = open_file(sources_, argument, request.source.language, read);
  }
  pair_parsers();
}

FilePair::FilePair(Sided<OpenedFile> files) : files_(std::move(files)) { pair_parsers(); }

void FilePair::pair_parsers() {
  const std::vector<ParserName> left = files_.left.program->parsers();
  const std::vector<ParserName> right = files_.right.program->parsers();
  const bool by_position = left.size() == 1 || (left[0].positional && right[0].positional);
  for (size_t index = 0; index < left.size() && left.size() == right.size(); ++index) {
    const auto partner = by_position
                             ? right.begin() + static_cast<ptrdiff_t>(index)
                             : std::ranges::find(right, left[index].name, &ParserName::name);
    const auto place = static_cast<size_t>(partner - right.begin());
    if (partner != right.end() && std::ranges::count(pairs_, place, &Sided<size_t>::right) == 0) {
      pairs_.push_back({index, place});
    }
  }
  if (pairs_.size() != left.size()) {
    throw InputError(
        {}, "cannot pair the parsers of '{}' ({}) with those of '{}' ({}); pick one with FILE#name",
        files_.left.argument, list_names(left), files_.right.argument, list_names(right));
  }
  for (const Sided<size_t>& pair : pairs_) {
    const Sided<const ParserName*> names{&left[pair.left], &right[pair.right]};
    if (names.left->package.empty() || names.right->package.empty() ||
        names.left->slot == names.right->slot) {
      continue;
    }
    if (names.left->package == names.right->package) {
      throw InputError({},
                       "'{}' of '{}' and '{}' of '{}' fill different parameters of package '{}', "
                       "so one of these has a parser on one side only; pick parsers with FILE#name",
                       names.left->name, files_.left.argument, names.right->name,
                       files_.right.argument, names.left->package);
    }
    add_once(pairing_remarks_,
             fmt::format("packages '{}' and '{}' take their parsers at other places, so these were "
                         "paired in their order",
                         names.left->package, names.right->package));
  }
}

std::string FilePair::parser_name(size_t index) const {
  const std::vector<ParserName> names = files_.left.program->parsers();
  const std::string& name = names[pairs_[index].left].name;
  // A package may take one parser twice, and each needs a certificate of its own.
  const bool repeated = std::ranges::count(names, name, &ParserName::name) > 1;
  return repeated ? fmt::format("{}.{}", name, index + 1) : name;
}

// With a graph or table on either side. Nothing if the claim does not compare headers.
std::optional<HeaderBound> FilePair::bound_for(ClaimKind claim) const {
  if (claim == ClaimKind::errors) {
    throw InputError(
        {}, "a parse graph or table reports no errors, so --claim errors cannot be stated");
  }
  if (claim == ClaimKind::refines) {
    throw InputError(
        {}, "a parse graph or table leaves nothing undefined, so --claim refines cannot be stated");
  }
  if (claim != ClaimKind::outputs) {
    return std::nullopt;
  }
  if (!is_stream(*files_.left.language) || !is_stream(*files_.right.language)) {
    throw InputError(
        {},
        "a parse graph or table has no fields to compare with a parser's; use --claim language");
  }
  for (const Side side : kSides) {
    if (const std::optional<HeaderBound> bound = files_[side].program->header_bound()) {
      return bound;
    }
  }
  throw InputError({},
                   "both '{}' and '{}' have a cycle that no count bounds, so their sequences of "
                   "headers cannot be compared; --claim language compares the rest",
                   files_.left.argument, files_.right.argument);
}

ClaimKind FilePair::claim_of(const Request& request) const {
  const Language& left = *files_.left.language;
  const Language& right = *files_.right.language;
  const bool are_alike =
      left.default_claim == right.default_claim && is_stream(left) == is_stream(right);
  return request.claim.value_or(are_alike ? left.default_claim : ClaimKind::language);
}

std::unique_ptr<Task> FilePair::make_task(size_t index, const Request& request,
                                          const Deadline& deadline) {
  Misfits misfits;
  std::unique_ptr<Task> task = make_task(index, request, deadline, misfits);
  std::erase_if(misfits, [&](const Misfit& misfit) {
    const std::string& why = misfit.error.message;
    task->comparison.remarks.push_back(
        fmt::format("{} does not apply to this parser: {}", misfit.option,
                    why.starts_with(misfit.option) ? why.substr(misfit.option.size() + 2) : why));
    return options_that_fit_.contains(misfit.option);
  });
  for (size_t other_pair = 0; other_pair < pairs_.size() && !misfits.empty(); ++other_pair) {
    if (other_pair == index) {
      continue;
    }
    Misfits there;
    make_task(other_pair, request, deadline, there);
    std::erase_if(misfits, [&](const Misfit& misfit) {
      const auto again = std::ranges::find(there, misfit.option, &Misfit::option);
      if (again == there.end()) {
        options_that_fit_.insert(misfit.option);
      }
      return again == there.end();
    });
  }
  if (!misfits.empty()) {
    throw InputError(misfits.front().error);
  }
  return task;
}

std::unique_ptr<Task> FilePair::make_task(size_t index, const Request& request,
                                          const Deadline& deadline, Misfits& misfits) {
  const Language& left = *files_.left.language;
  const Language& right = *files_.right.language;
  auto task = std::make_unique<Task>();
  task->claim = claim_of(request);
  task->problem.claim.unit = request.unit.value_or(std::max(left.default_unit, right.default_unit));

  task->problem.claim.endless = is_stream(left) || is_stream(right);
  task->problem.claim.relation = relation_of(task->claim, request.regular);
  if (task->problem.claim.endless &&
      !(request.pairing.map.empty() && request.pairing.ignore.empty())) {
    throw InputError({}, "a parse graph or table has no outputs that --map or --ignore could name");
  }
  if (request.regular && left.reading != Reading::graph) {
    throw InputError(
        {}, "--regular needs a parse graph as the left file, to say which packets are regular");
  }
  const std::optional<HeaderBound> header_bound =
      task->problem.claim.endless ? bound_for(task->claim) : std::nullopt;

  // A source that is compared with a compiler's output is read as that target runs it, unless the
  // question is what the compiler made of its undefined values.
  const bool target_zeroes =
      left.default_undefined == Undefined::zero || right.default_undefined == Undefined::zero;
  const Side first = left.is_compiled && !right.is_compiled ? Side::right : Side::left;
  SharedCodes codes;
  for (const Side side : {first, other(first)}) {
    const bool is_refined = task->claim == ClaimKind::refines && side == Side::left;
    task->undefined[side] = request.source.undefined.value_or(
        target_zeroes && !is_refined ? Undefined::zero : files_[side].language->default_undefined);
    task->parsers[side] = files_[side].program->lower(
        pairs_[index][side],
        {task->terms, codes, side, task->undefined[side], task->claim, false,
         task->parsers[other(side)].get(), header_bound, request.regular && side == Side::left,
         files_[other(side)].program.get(), request.unit, request.depth, deadline});
    for (const std::string& filter : request.filters[side]) {
      const std::string option = fmt::format("--{}-filter", name_of(side));
      try {
        add_filter(*task, side, sources_.add(option, filter));
      } catch (const InputError& error) {
        misfits.push_back({fmt::format("{} '{}'", option, filter), error});
      }
    }
  }
  take_notation(*task, request);
  compare_as_whole_strings(*task, request);
  std::optional<UndefinedBits> undefined;
  if (task->claim == ClaimKind::refines) {
    undefined.emplace(task->terms, *task->parsers.left);
  }
  task->comparison = compare_parsers(
      task->terms, *task->parsers.left, *task->parsers.right, task->claim,
      options_that_fit(request.pairing, *task->parsers.left, *task->parsers.right, misfits),
      undefined ? &*undefined : nullptr);
  append_new(task->comparison.remarks, pairing_remarks_);
  if (header_bound) {
    task->comparison.compared = {"the sequence of headers, with their names and offsets"};
    task->comparison.not_compared = {"instance numbers, and the bytes extracted"};
  }
  add_requirements(*task, request, misfits);
  task->problem.automata = {task->parsers.left->automaton, task->parsers.right->automaton};
  state_claim(*task);
  if (undefined) {
    leave_out_undefined_paths(*task, *undefined);
  }
  tie_packet_length(*task);
  return task;
}

void FilePair::add_requirements(Task& task, const Request& request, Misfits& misfits) {
  const LoweredParser& left = *task.parsers.left;
  const LoweredParser& right = *task.parsers.right;
  const auto condition = [&](const std::string& written) {
    const SourceFile& text = sources_.add("--require", written);
    const std::optional<Term> joint = left.joint_condition(task.terms, text, right);
    return joint ? *joint : p4a_condition(task.terms, text, {{"left.", &left}, {"right.", &right}});
  };
  for (const std::string& written : request.requirements) {
    try {
      Task::Requirement requirement{written, condition(written)};
      if (const std::string excuse(before_last_alternative(written)); !excuse.empty()) {
        requirement.excuse = {excuse, condition(excuse)};
      }
      task.requirements.push_back(std::move(requirement));
    } catch (const InputError& error) {
      misfits.push_back({fmt::format("--require '{}'", written), error});
    }
  }
}

}  // namespace leapcert
