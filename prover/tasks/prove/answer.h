// From one task to its verdict, with a checked certificate.
#pragma once

#include "prover/engine/certificate/certify.h"
#include "prover/tasks/claim/task.h"
#include "prover/tasks/explain/explanation.h"
#include "prover/tasks/prove/stages.h"

namespace leapcert {

// In rising order of their exit codes.
enum class Verdict { proved, refuted, unknown };
const char* name_of(Verdict verdict);

struct ProveOptions {
  Engine engine = Engine::automatic;
  std::optional<double> timeout_seconds;
  unsigned threads = 0;  // 0 for one per core
  // Also answer the questions that a user would ask next, such as whether `errors` holds too.
  bool follow_up = true;
  std::function<void(Stage)> on_stage = {};  // if set
  bool certify = true;                       // without it, a verdict is only the search's word
  bool all = false;                          // list the distinct ways in which the parsers differ
  size_t most_differences = 20;
  std::string certificate_folder = {};    // the paths in a certificate are relative to it
  const Sources* already_read = nullptr;  // files not to read again, since one may be a pipe

  // From now.
  Deadline deadline() const { return timeout_seconds ? Deadline(*timeout_seconds) : Deadline(); }
};

// The answer for one pair of parsers.
struct ParserResult {
  std::string name;  // empty if the left file's language has no names for parsers
  Verdict verdict = Verdict::unknown;
  std::string reason;  // why it is unknown
  ClaimKind claim = ClaimKind::language;
  uint32_t unit = 1;
  std::optional<uint32_t> depth;  // if the claim holds recursion to it
  std::string claim_in_words;
  std::vector<std::string> compared;
  std::vector<std::string> not_compared;
  std::vector<std::string> assumptions;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  bool vacuous = false;
  std::optional<Explanation> counterexample;
  std::vector<Explanation>
      all_counterexamples;  // if they were asked for; `counterexample` is first
  bool no_other_difference = false;
  std::string certificate;  // has passed the checker; empty if there is none
  SearchStatistics statistics;
};

// The same parsers under another claim or another reading of undefined values, for the questions
// that follow a verdict. Throws `InputError`.
using Variation = std::function<std::unique_ptr<Task>(ClaimKind, std::optional<Undefined>)>;

// One clock and one deadline, for any number of tasks.
class TaskProver {
 public:
  explicit TaskProver(const ProveOptions& options)
      : clock(options.on_stage), deadline(options.deadline()), options_(options) {}

  // The task's assumptions go into `provenance`. Throws `InputError`.
  ParserResult answer(Task& task, Provenance provenance, const Variation& variation = {});

  StageClock clock;
  const Deadline deadline;
  ProofSize proof_size;

 private:
  Decision search(Task& task) const;
  Counterexample short_counterexample(Task& task) const;
  void decide_task(Task& task, const Provenance& provenance, ParserResult& result);
  void list_all(Task& task, const Counterexample& first, ParserResult& result);
  void follow_up(Task& task, const Variation& variation, ParserResult& result) const;
  std::string outcome_of(const Variation& variation, ClaimKind claim,
                         std::optional<Undefined> undefined) const;
  Deadline follow_up_deadline() const;

  const ProveOptions& options_;
};

// A claim in plain words.
std::string claim_in_words(const Task& task);

// What to tell the user of a claim that holds while no packet is accepted by both sides.
std::string vacuity_note(const Task& task);

}  // namespace leapcert
