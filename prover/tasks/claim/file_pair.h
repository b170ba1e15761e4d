// From a request to tasks: one for each pair of parsers in the two files.
#pragma once

#include <set>

#include "prover/lang/registry.h"
#include "prover/tasks/claim/task.h"
#include "prover/tasks/request/request.h"

namespace leapcert {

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
  std::unique_ptr<Task> make_task(size_t index, const Request& request, const Deadline& deadline,
                                  Misfits& misfits);

  Sources sources_;
  Sided<OpenedFile> files_;
  std::vector<Sided<size_t>> pairs_;
  std::vector<std::string> pairing_remarks_;
  std::set<std::string> options_that_fit_;  // some pair of parsers
};

}  // namespace leapcert
