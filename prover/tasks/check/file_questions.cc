#include "prover/tasks/check/file_questions.h"

#include <filesystem>

#include "prover/base/files.h"

namespace leapcert {

FileQuestions::FileQuestions(const CheckCommand& command)
    : command_(command),
      file_(open_file(sources_, command.file, command.source.language, command.source.read)),
      assurance_{command.options.certify, command.certificate_folder} {
  command_.options.certificate_folder = command.certificate_folder;
  command_.file = path_of(command.file);
}

Sided<OpenedFile> FileQuestions::open(const Sided<std::string>& selectors) const {
  Sided<OpenedFile> files;
  for (const Side side : kSides) {
    files[side] = {command_.file + "#" + selectors[side], file_.language,
                   file_.program->pick(selectors[side])};
    ensure(files[side].program != nullptr, "a language with expectations can pick its parsers");
  }
  return files;
}

std::optional<Verdict> FileQuestions::quick_verdict(const Sided<std::string>& selectors) const {
  if (command_.options.certify) {
    return std::nullopt;
  }
  const Sided<OpenedFile> files = open(selectors);
  try {
    const std::optional<bool> are_equivalent =
        files.left.program->quick_equivalence(*files.right.program, command_.options.deadline());
    if (are_equivalent) {
      return *are_equivalent ? Verdict::proved : Verdict::refuted;
    }
    return std::nullopt;
  } catch (const Undecided&) {
    return std::nullopt;
  }
}

ProveReport FileQuestions::prove(const Sided<std::string>& selectors, const std::string& name) {
  const std::string& folder = command_.certificate_folder;
  if (!folder.empty()) {
    make_folder(folder);
  }
  if (!files_read_) {
    files_read_ = files_read_by(sources_, folder);
  }
  Sided<OpenedFile> files = open(selectors);
  Request request;
  request.files = {files.left.argument, files.right.argument};
  request.source = command_.source;
  ProveReport report{request.files,
                     prove_opened(request, command_.options, std::move(files), *files_read_),
                     {""},
                     {}};
  if (const std::string& certificate = report.result.parsers[0].certificate;
      !folder.empty() && !certificate.empty()) {
    report.certificate_paths = {std::filesystem::path(folder) / (name + ".cert")};
    refuse_to_overwrite(report.certificate_paths[0], report.result.files_read);
    write_file(report.certificate_paths[0], certificate);
  }
  return report;
}

FileAnswer FileQuestions::ask(const Sided<std::string>& selectors, const std::string& name,
                              std::optional<Verdict> to_explain) {
  const std::optional<Verdict> quick = quick_verdict(selectors);
  if (quick && quick != to_explain) {
    return {*quick, std::nullopt};
  }
  ProveReport report = prove(selectors, name);
  const Verdict verdict = report.result.verdict();
  ensure(!quick || verdict == quick || verdict == Verdict::unknown, "two searches agree");
  auto& counts = assurance_.assumptions;
  for (const std::string& assumption : report.result.parsers[0].assumptions) {
    const auto known =
        std::ranges::find(counts, assumption, &std::pair<std::string, size_t>::first);
    ++(known != counts.end() ? *known : counts.emplace_back(assumption, 0)).second;
  }
  return {quick.value_or(verdict), std::move(report)};
}

CheckResult test_expectations(const CheckCommand& command, FileQuestions& questions,
                              const Review& review,
                              const std::function<void(const Tested&)>& on_tested) {
  CheckResult result;
  if (std::ranges::any_of(review.findings, &Finding::is_error)) {
    result.outcome = Verdict::refuted;
  }
  const std::string stem = std::filesystem::path(path_of(command.file)).stem();
  size_t number = 0;
  for (const Expectation& expectation : review.expectations) {
    const std::string name =
        review.expectations.size() > 1 ? fmt::format("{}.{}", stem, ++number) : stem;
    const Verdict unwanted = expectation.equivalent ? Verdict::refuted : Verdict::proved;
    Tested tested{expectation, questions.ask(expectation.selectors, name, unwanted),
                  Verdict::unknown};
    if (tested.answer.verdict != Verdict::unknown) {
      tested.outcome = tested.answer.verdict == unwanted ? Verdict::refuted : Verdict::proved;
    }
    result.met += tested.outcome == Verdict::proved ? 1 : 0;
    result.outcome = std::max(result.outcome, tested.outcome);
    on_tested(tested);
  }
  return result;
}

}  // namespace leapcert
