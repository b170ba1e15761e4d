#include "prover/tasks/claim/file_pair.h"

#include "prover/base/text.h"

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

}  // namespace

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

ClaimKind FilePair::claim_of(const Request& request) const {
  const Language& left = *files_.left.language;
  const Language& right = *files_.right.language;
  const bool are_alike =
      left.default_claim == right.default_claim && left.is_stream == right.is_stream;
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
  refuse_foreign_options(request.language_options, left, &right);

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
        pairs_[index][side], {task->terms, codes, side, task->undefined[side], task->claim, false,
                              task->parsers[other(side)].get(), files_[other(side)].program.get(),
                              request.unit, request.language_options, deadline});
    for (const std::string& filter : request.filters[side]) {
      const std::string option = fmt::format("--{}-filter", name_of(side));
      try {
        add_filter(*task, side, sources_.add(option, filter));
      } catch (const InputError& error) {
        misfits.push_back({fmt::format("{} '{}'", option, filter), error});
      }
    }
  }
  state_claim(*task,
              {request.unit.value_or(std::max(left.default_unit, right.default_unit)),
               request.unit.has_value(), left.is_stream || right.is_stream, request.pairing,
               request.requirements},
              sources_, misfits);
  append_new(task->comparison.remarks, pairing_remarks_);
  return task;
}

}  // namespace leapcert
