// The whole of `diff`, from a request to changes and certificates, with nothing printed or written.
#pragma once

#include "prover/tasks/prove/prove.h"

namespace leapcert::diff {

// One cause of difference, between the old version on the left and the new one on the right.
struct Change {
  std::string where;                       // which packets
  std::string what;                        // what happens to them
  std::vector<std::string> places;         // file:line, those of the new version first
  Sided<std::vector<std::string>> states;  // of the source, where it happens
  bool is_coarse = false;  // some packets that meet the condition are parsed as before
  // Of a packet that meets the condition, nothing is claimed; or else only that outputs other than
  // these stay as they were.
  bool is_total = false;
  std::vector<std::string> outputs;
  // Another change spoils all packets that get here, so no certificate of the rest needs this one.
  bool is_behind = false;
  std::optional<BitVector> packet;     // none only if no packet is accepted with a renamed output
  std::optional<Explanation> example;  // of that packet; none for a change of name
  std::string certificate;             // that the two differ on it; none for a change of name
  // For a test of the list: whether a run of the old version meets the condition.
  std::function<bool(const BitVector& packet, const Store& start)> is_met_by;
};

// One part of "nothing else changed".
struct RestProof {
  std::string statement;  // a sentence, in which changes are numbered from 1
  std::string certificate;
};

struct ParserDiff {
  std::string name;  // empty if the language has no names for parsers
  std::vector<Change> changes;
  std::vector<RestProof> rest;  // none if it is undecided
  std::string undecided;        // why there may be other changes; empty if the list is complete
  bool is_rewrite = false;      // the last change then stands for all other packets
  std::vector<std::string> compared;
  std::vector<std::string> not_compared;
  std::vector<std::string> assumptions;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  std::shared_ptr<Task> task;  // both parsers, for drawing them
  // In the task's terms: what the changes' certificates are about, and then each of `rest`.
  std::vector<Problem> certified;
};

struct DiffResult {
  std::shared_ptr<FilePair> files;  // which the tasks point into
  std::vector<ParserDiff> parsers;
  std::vector<std::string> files_read;

  // Unknown if any list may be incomplete, else refuted if anything changed.
  Verdict verdict() const;
};

// Heeds the timeout, threads, `certify`, `certificate_folder` and `already_read` of `options`. The
// request may have no claim, filter or requirement. Its certificates record the arguments of
// `prove` for it, but with "diff" as the command. Throws `InputError`.
DiffResult diff(const Request& request, const ProveOptions& options = {});

}  // namespace leapcert::diff
