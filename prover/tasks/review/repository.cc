#include "prover/tasks/review/repository.h"

#include <sstream>

#include "prover/base/child.h"
#include "prover/base/error.h"

namespace leapcert {
namespace {

namespace fs = std::filesystem;

constexpr size_t kLargestObject = size_t{64} << 20U;

// A hook has these variables set for the top of the working tree, where they would mislead git in
// any other folder.
ChildEnd run_git(const fs::path& folder, std::vector<std::string> arguments,
                 std::string_view input = {}) {
  arguments.insert(arguments.begin(), {"git", "-C", folder});
  try {
    return run_child({arguments, input, {"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"}}).value();
  } catch (const std::system_error& failure) {
    throw InputError({}, "--git needs the program 'git', which cannot be run: {}",
                     failure.code().message());
  }
}

std::string output_of(ChildEnd end) {
  if (!end.succeeded) {
    throw InputError({}, "git cannot read the repository: {}", end.complaint);
  }
  return std::move(end.output);
}

// Empty if git gave anything else.
std::string object_named_by(const ChildEnd& end) {
  const size_t length = end.output.find_first_not_of("0123456789abcdef");
  return end.succeeded && length + 1 == end.output.size() ? end.output.substr(0, length) : "";
}

// Reads the line "OBJECT TYPE SIZE".
size_t read_object_size(std::istream& stream) {
  std::string line;
  std::getline(stream, line);
  std::string object;
  std::string type;
  size_t size = 0;
  if (!(std::istringstream(line) >> object >> type >> size)) {
    throw InputError({}, "git cannot read the repository: {}", line);
  }
  if (size > kLargestObject) {
    throw InputError({}, "the file that git calls {} is over 64 MiB", object);
  }
  return size;
}

}  // namespace

Repository Repository::around(const fs::path& path) {
  fs::path folder = fs::absolute(path).parent_path();
  for (std::error_code missing; !fs::is_directory(folder, missing) && folder.has_relative_path();) {
    folder = folder.parent_path();
  }
  const ChildEnd end = run_git(folder, {"rev-parse", "--show-toplevel"});
  if (!end.succeeded || end.output.size() < 2) {
    throw InputError({}, "'{}' is in no working tree of git: {}", path.string(), end.complaint);
  }
  return Repository(fs::canonical(end.output.substr(0, end.output.size() - 1)));
}

// In two steps, since a search such as :/text would take the suffix as part of its text.
std::string Repository::find_commit(const std::string& revision) const {
  if (revision.starts_with('-')) {
    throw InputError({}, "a revision cannot start with '-', as '{}' does", revision);
  }
  const auto resolve = [this](const std::string& name) {
    return object_named_by(run_git(root_, {"rev-parse", "--verify", "--quiet", name}));
  };
  const std::string object = resolve(revision);
  return object.empty() ? "" : resolve(object + "^{commit}");
}

std::string Repository::find_merge_base(const std::string& first, const std::string& second) const {
  return object_named_by(run_git(root_, {"merge-base", first, second}));
}

std::vector<TreeEntry> Repository::tree_of(const std::string& commit) const {
  std::istringstream listing(
      output_of(run_git(root_, {"ls-tree", "-r", "-z", "--full-tree", commit})));
  std::vector<TreeEntry> entries;
  std::string mode;
  std::string type;
  for (TreeEntry entry; listing >> mode >> type >> entry.object &&
                        std::getline(listing.ignore(), entry.path, '\0');) {
    entry.kind = type == "commit"   ? TreeEntry::Kind::submodule
                 : mode == "120000" ? TreeEntry::Kind::link
                                    : TreeEntry::Kind::file;
    entries.push_back(entry);
  }
  return entries;
}

std::vector<std::string> Repository::contents_of(const std::vector<std::string>& objects) const {
  if (objects.empty()) {
    return {};
  }
  std::string names;
  for (const std::string& object : objects) {
    names += object + "\n";
  }
  // The sizes come first, so that nothing too large is ever held.
  std::istringstream sizes(output_of(run_git(root_, {"cat-file", "--batch-check"}, names)));
  std::vector<std::string> contents(objects.size());
  for (std::string& content : contents) {
    content.resize(read_object_size(sizes));
  }
  std::istringstream batch(output_of(run_git(root_, {"cat-file", "--batch"}, names)));
  for (std::string& content : contents) {
    content.resize(read_object_size(batch));
    batch.read(content.data(), std::ssize(content)).ignore();
  }
  return contents;
}

}  // namespace leapcert
