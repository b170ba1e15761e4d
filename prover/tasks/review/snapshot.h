// One commit as a folder, in which the front ends find files just as they would in a checkout.
#pragma once

#include <map>

#include "prover/base/source.h"
#include "prover/tasks/review/repository.h"

namespace leapcert {

// Every file starts out empty, and gets its content only once something has read it. So the cost is
// that of the parser's sources and of the names of all others.
class Snapshot {
 public:
  // `folder` is new, and has no link in its path. A submodule is there if the working tree has its
  // commit. Throws `InputError`.
  Snapshot(const Repository& repository, const std::string& commit,
           const std::filesystem::path& folder);

  // Gives content to those of these files that lack it. Returns whether any did.
  bool fill(const Sources& read);

 private:
  struct Blob {
    std::filesystem::path repository;
    std::string object;
  };
  using Blobs = std::map<std::filesystem::path, Blob>;

  void add_tree(const Repository& repository, const std::string& commit,
                const std::filesystem::path& folder, Blobs& links);
  static std::map<std::filesystem::path, std::string> fetch(const Blobs& blobs);

  Blobs unfilled_;
};

}  // namespace leapcert
