#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>

#include "prover/base/error.h"
#include "prover/base/files.h"

namespace leapcert {

namespace fs = std::filesystem;

NewFolder::NewFolder(const std::string& path) : path_(path) {
  if (!path_.has_filename()) {
    path_ = path_.parent_path();
  }
  std::error_code error;
  if (fs::exists(fs::symlink_status(path_, error))) {
    fail("it exists, and an export needs a new folder");
  }
  temporary_ = fmt::format("{}.{}.tmp", path_.string(), getpid());
  if (!fs::create_directory(temporary_, error)) {
    fail(error ? error.message() : fmt::format("'{}' is in the way", temporary_.string()));
  }
}

NewFolder::~NewFolder() {
  if (!temporary_.empty()) {
    std::error_code ignored;
    fs::remove_all(temporary_, ignored);
  }
}

void NewFolder::add(const std::string& name, std::string_view content) const {
  if (held_.is_interrupted()) {
    fail("interrupted");
  }
  make_folder((temporary_ / name).parent_path());
  std::ofstream file(temporary_ / name, std::ios::binary);
  file << content;
  file.close();
  if (!file) {
    fail(std::strerror(errno));
  }
}

void NewFolder::publish() {
  std::error_code error;
  fs::rename(temporary_, path_, error);
  if (error) {
    fail(error.message());
  }
  temporary_.clear();
}

void NewFolder::merge_into(const fs::path& folder, const std::vector<std::string>& old,
                           const std::vector<std::string>& added) const {
  std::vector<std::pair<fs::path, fs::path>> moves;
  moves.reserve(old.size() + added.size());
  for (const std::string& name : old) {
    moves.emplace_back(folder / name, temporary_ / fmt::format(".old-{}", moves.size()));
  }
  for (const std::string& name : added) {
    moves.emplace_back(temporary_ / name, folder / name);
  }
  for (size_t done = 0; done < moves.size(); ++done) {
    const auto& [from, to] = moves[done];
    std::error_code error;
    fs::create_directories(to.parent_path(), error);
    fs::rename(from, to, error);
    if (error) {
      const std::string path = done < old.size() ? from : to;
      for (std::error_code ignored; done-- > 0;) {
        fs::rename(moves[done].second, moves[done].first, ignored);
      }
      throw InputError({}, "cannot write '{}': {}", path, error.message());
    }
  }
}

void NewFolder::fail(const std::string& reason) const {
  throw InputError({}, "cannot write '{}': {}", path_.string(), reason);
}

}  // namespace leapcert
