// Asks many questions of one file, which is read once, and saves their certificates.
#pragma once

#include "prover/tasks/prove/command.h"

namespace leapcert {

struct CheckCommand {
  std::string file;
  SourceOptions source;
  ProveOptions options;
  std::string certificate_folder;
  bool json = false;
};

struct FileAnswer {
  Verdict verdict = Verdict::unknown;
  std::optional<ProveReport> report;  // not if the quick answer was enough
};

// How far the answers were checked.
struct Assurance {
  bool is_certified = true;
  std::string certificate_folder;
  std::vector<std::pair<std::string, size_t>> assumptions = {};  // and how often each was made
};

// Its methods throw `InputError`.
class FileQuestions {
 public:
  explicit FileQuestions(const CheckCommand& command);

  const Program& program() const { return *file_.program; }
  const Assurance& assurance() const { return assurance_; }

  // Compares what two selectors pick. A certificate is saved as `name`.cert. A verdict of
  // `to_explain` always comes with a report.
  FileAnswer ask(const Sided<std::string>& selectors, const std::string& name,
                 std::optional<Verdict> to_explain);

 private:
  Sided<OpenedFile> open(const Sided<std::string>& selectors) const;
  // The language's own word, if no certificate is wanted and it has one.
  std::optional<Verdict> quick_verdict(const Sided<std::string>& selectors) const;
  ProveReport prove(const Sided<std::string>& selectors, const std::string& name);

  CheckCommand command_;
  Sources sources_;
  OpenedFile file_;
  std::optional<FilesRead> files_read_;
  Assurance assurance_;
};

struct Tested {
  const Expectation& expectation;
  FileAnswer answer;
  Verdict outcome;  // proved if it is met
};

struct CheckResult {
  Verdict outcome = Verdict::proved;  // the worst
  size_t met = 0;
};

// Tests each expectation of `review`, which is that of the questions' file.
CheckResult test_expectations(const CheckCommand& command, FileQuestions& questions,
                              const Review& review,
                              const std::function<void(const Tested&)>& on_tested);

inline const char* word_for(const Expectation& expected) {
  return expected.equivalent ? "equivalent" : "different";
}

}  // namespace leapcert
