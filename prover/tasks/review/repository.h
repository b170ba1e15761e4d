// A git repository, through git's own program. Nothing here writes to it.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace leapcert {

struct TreeEntry {
  enum class Kind { file, link, submodule };

  Kind kind = Kind::file;
  std::string object;
  std::string path;
};

// All throw `InputError`.
class Repository {
 public:
  explicit Repository(std::filesystem::path root) : root_(std::move(root)) {}
  // The one whose working tree holds `path`, which need not exist.
  static Repository around(const std::filesystem::path& path);

  const std::filesystem::path& root() const { return root_; }

  // The full name of the commit, or empty if there is none.
  std::string find_commit(const std::string& revision) const;
  std::string find_merge_base(const std::string& first, const std::string& second) const;

  std::vector<TreeEntry> tree_of(const std::string& commit) const;
  std::vector<std::string> contents_of(const std::vector<std::string>& objects) const;

 private:
  std::filesystem::path root_;
};

}  // namespace leapcert
