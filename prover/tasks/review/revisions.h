// The two sides of `diff --git`, laid out in a temporary folder:
//
//   old/, new/   the repository at each revision; new/ may be a link to the working tree
//   outside/N/   a link to each include folder that is no part of the repository
//
// The folder of -o gets the same layout, so paths from this one hold from there too.
#pragma once

#include "prover/base/temporary_folder.h"
#include "prover/tasks/request/request.h"
#include "prover/tasks/review/snapshot.h"

namespace leapcert {

class Revisions {
 public:
  // `range` is REV, A..B or A...B, and the paths of `asked` are those of the working tree. Throws
  // `InputError`.
  Revisions(const std::string& range, const Request& asked);

  // Fetches what each side reads, and gives the request for those files. Throws `InputError`, whose
  // text needs `in_users_terms`.
  const Request& fetch();

  std::string folder() const { return folder_.path(); }
  const std::vector<std::string>& warnings() const { return warnings_; }

  // The text, with each temporary path as the repository's own, and the revision on the old side.
  std::string in_users_terms(std::string text) const;

  // A side's file likewise, but with its revision on either side.
  std::string title_of(Side side) const;

  // Throws `std::logic_error` if any of these files was not fetched.
  void confirm(const Sources& read);

  // Where these files really are, and the working tree's version of each.
  std::vector<std::string> lasting_paths(const Sources& read) const;

  // What a copy of the folder needs so that these files can be read again: bytes by relative path.
  std::map<std::string, std::string> files_to_keep(const Sources& read) const;

 private:
  struct Version {
    std::string name;    // as the user wrote it; empty for the working tree
    std::string commit;  // likewise
    std::string where() const { return name.empty() ? "the working tree" : name; }
  };

  void resolve(const std::string& range);
  std::optional<std::filesystem::path> in_repository(const std::string& path) const;
  std::filesystem::path top_of(Side side) const;
  std::string label_of(Side side, const std::filesystem::path& relative) const;
  void place_file(Side side, const std::string& argument);
  void place_include(Side side, const std::string& folder);
  void fetch_side(Side side);
  void note_file(Side side, const std::string& name);

  Repository repository_;
  TemporaryFolder folder_;
  Sided<Version> versions_;
  Sided<std::optional<Snapshot>> snapshots_;
  Request request_;
  std::vector<std::string> outside_;
  std::map<std::string, std::string, std::greater<>> labels_;  // a path comes before its prefixes
  std::vector<std::string> warnings_;
};

}  // namespace leapcert
