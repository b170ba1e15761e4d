#include "prover/tasks/review/snapshot.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "prover/base/error.h"
#include "prover/base/files.h"

namespace leapcert {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMostFilesInCommit = 1'000'000;

void write_in_place(const fs::path& path, const std::string& content) {
  std::ofstream file(path, std::ios::binary);
  file << content;
  file.close();
  if (!file) {
    throw InputError({}, "cannot write '{}': {}", path.string(), std::strerror(errno));
  }
}

// Without a .git of its own, git would look in the repository around it.
bool has_commit(const Repository& submodule, const std::string& commit) {
  std::error_code missing;
  return fs::exists(submodule.root() / ".git", missing) && !submodule.find_commit(commit).empty();
}

}  // namespace

// Links come last, and none lies below another, so that nothing is ever written through one.
Snapshot::Snapshot(const Repository& repository, const std::string& commit,
                   const fs::path& folder) {
  Blobs links;
  make_folder(folder);
  add_tree(repository, commit, folder, links);
  for (const auto& [path, target] : fetch(links)) {
    std::error_code error;
    fs::create_symlink(target, path, error);
    if (error) {
      throw InputError({}, "cannot make the link '{}': {}", path.string(), error.message());
    }
  }
}

void Snapshot::add_tree(const Repository& repository, const std::string& commit,
                        const fs::path& folder, Blobs& links) {
  const std::vector<TreeEntry> entries = repository.tree_of(commit);
  if (unfilled_.size() + entries.size() > kMostFilesInCommit) {
    throw InputError({}, "the commit {} has over {} files", commit, kMostFilesInCommit);
  }
  fs::path last_folder;
  for (const TreeEntry& entry : entries) {
    const fs::path name = entry.path;
    if (name.is_absolute() || std::ranges::count(name, "..") > 0) {
      throw InputError({}, "the commit {} has the path '{}', which git would not check out", commit,
                       entry.path);
    }
    const fs::path path = (folder / name).lexically_normal();
    if (path.parent_path() != last_folder) {
      make_folder(last_folder = path.parent_path());
    }
    if (entry.kind == TreeEntry::Kind::file) {
      write_in_place(path, "");
      unfilled_[path] = {repository.root(), entry.object};
    } else if (entry.kind == TreeEntry::Kind::link) {
      links[path] = {repository.root(), entry.object};
    } else if (const Repository inner(repository.root() / name); has_commit(inner, entry.object)) {
      add_tree(inner, entry.object, path, links);
    }
  }
}

std::map<fs::path, std::string> Snapshot::fetch(const Blobs& blobs) {
  std::map<fs::path, std::pair<std::vector<fs::path>, std::vector<std::string>>> by_repository;
  for (const auto& [path, blob] : blobs) {
    auto& [paths, objects] = by_repository[blob.repository];
    paths.push_back(path);
    objects.push_back(blob.object);
  }
  std::map<fs::path, std::string> contents;
  for (const auto& [root, wanted] : by_repository) {
    std::vector<std::string> fetched = Repository(root).contents_of(wanted.second);
    for (size_t index = 0; index < fetched.size(); ++index) {
      contents[wanted.first[index]] = std::move(fetched[index]);
    }
  }
  return contents;
}

bool Snapshot::fill(const Sources& read) {
  Blobs wanted;
  for (const SourceFile& file : read.files()) {
    if (std::error_code missing; file.on_disk) {
      wanted.insert(unfilled_.extract(fs::canonical(file.name, missing)));
    }
  }
  for (const auto& [path, content] : fetch(wanted)) {
    write_in_place(path, content);
  }
  return !wanted.empty();
}

}  // namespace leapcert
