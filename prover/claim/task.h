// From a request to core problems: one for each pair of parsers in the two files.
#pragma once

#include <set>

#include "prover/claim/request.h"
#include "prover/frontend/languages.h"

namespace leapcert {

// One pair of parsers, lowered, and the claim about them.
struct Task {
  struct Requirement {
    // The part of `A || B` that spares B.
    struct Excuse {
      std::string text;
      Term holds;
    };
    std::string text;
    Term condition;
    std::optional<Excuse> excuse = {};
  };
  struct Filter {
    Side side = Side::left;
    std::string text;
    Term passes;
    Target state = 0;  // that tests it
  };

  // For a step that is about to restate `problem`.
  void keep_lowered_problem() { lowered_problem_ = lowered_problem(); }
  bool is_restated() const { return lowered_problem_.has_value(); }
  // Over the automata of `parsers`. Counterexamples are shown on it.
  const Problem& lowered_problem() const { return lowered_problem_ ? *lowered_problem_ : problem; }

  Terms terms;
  Sided<std::unique_ptr<LoweredParser>> parsers;  // with their filters
  std::vector<Filter> filters;
  Comparison comparison;
  std::vector<Requirement> requirements;
  Problem problem;  // what is decided and certified
  ClaimKind claim = ClaimKind::language;
  Sided<Undefined> undefined{};

  // These are of a `problem` that has been restated.
  Term both_accept = kTrue;              // where both automata accept: that both parsers do
  std::optional<SharedPair> bits_left;   // if `length()` is tied to the packet
  std::optional<Target> undefined_path;  // the left's state for runs that a refinement leaves out

 private:
  std::optional<Problem> lowered_problem_;
};

// What the front ends and the pairing of their outputs took for granted, each once.
std::vector<std::string> assumptions_of(const Task& task);

// Adds a state, with no cases yet, to which all that went to accept now goes.
State& add_state_before_accept(LoweredParser& parser, const char* name, const char* label);

// The two files of a request, read, and their parsers paired.
class FilePair {
 public:
  // A file in `already_read` is not read again. Throws `InputError`.
  explicit FilePair(const Request& request, Sources already_read = {});
  // Their sources are elsewhere, and must outlive this object.
  explicit FilePair(Sided<OpenedFile> files);

  size_t parser_count() const { return pairs_.size(); }
  std::string parser_name(size_t index) const;
  const Sources& sources() const { return sources_; }

  // `request` must name the same files, to be read in the same way. The result must not outlive
  // this object. An option that names what these parsers lack is passed over with a remark, if it
  // fits others. Throws `InputError`, or `Undecided` if a front end that reasons meets a limit.
  std::unique_ptr<Task> make_task(size_t index, const Request& request,
                                  const Deadline& deadline = {});
  ClaimKind claim_of(const Request& request) const;

 private:
  void pair_parsers();
  std::optional<HeaderBound> bound_for(ClaimKind claim) const;
  std::unique_ptr<Task> make_task(size_t index, const Request& request, const Deadline& deadline,
                                  Misfits& misfits);
  void add_requirements(Task& task, const Request& request, Misfits& misfits);

  Sources sources_;
  Sided<OpenedFile> files_;
  std::vector<Sided<size_t>> pairs_;
  std::vector<std::string> pairing_remarks_;
  std::set<std::string> options_that_fit_;  // some pair of parsers
};

}  // namespace leapcert
