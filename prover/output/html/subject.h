// What a report may say about one valid certificate, and in whose names.
#pragma once

#include "prover/engine/certificate/decoder.h"
#include "prover/tasks/audit/audit.h"

namespace leapcert {

struct Subject {
  // `checked` must be valid, and outlive this object.
  explicit Subject(Audit& checked);

  // Whether today's sources lower to the certificate's automata and claim. If not, `task` is made
  // from the certificate alone: it has core names, and its `claim` and `undefined` mean nothing.
  bool is_confirmed() const { return request != nullptr; }

  // The claim about the parsers, where the certificate's is about automata that restate it.
  const Claim& claim() const { return task.lowered_problem().claim; }

  // Null if the inputs are packets, or the sources are not confirmed.
  const Notation* notation() const { return task.parsers.left->notation.get(); }

  // What the user calls an input: "packet", "guarded string".
  const char* noun() const;

  // A side's source file, with its folder only if that is what tells the sides apart. Only if
  // confirmed.
  std::string file(Side side) const;

  // "Left: old.p4", or without sources "Left automaton".
  std::string heading(Side side) const;

  // A condition or value over both sides' variables and buffers.
  std::string text_of(Term term) const;

  // The two variables, left first, if `condition` says just that they are equal.
  std::optional<Sided<uint32_t>> equated_by(Term condition) const;

  const std::unique_ptr<Task> bare_task;  // null if confirmed
  const Audit& audit;
  const Request* const request;  // null unless confirmed
  Task& task;
  const Decoded decoded;                  // its terms are the task's
  Sided<std::vector<std::string>> names;  // of the variables
};

// A place in a file, without the folder, which would depend on where the report is made.
std::string without_folder(const std::string& place);

}  // namespace leapcert
