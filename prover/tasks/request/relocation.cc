#include <filesystem>

#include "prover/lang/registry.h"
#include "prover/tasks/request/request.h"

namespace leapcert {
namespace {

namespace fs = std::filesystem;

std::string not_an_option(const std::string& path) {
  return path.starts_with('-') ? "./" + path : path;
}

bool are_one_file(const fs::path& a, const fs::path& b) {
  std::error_code missing;
  return fs::equivalent(a, b, missing);
}

}  // namespace

std::string folder_of_file(const std::string& path) {
  std::error_code missing;
  const bool is_link = fs::is_symlink(path, missing);
  return (is_link ? fs::weakly_canonical(path, missing) : fs::path(path)).parent_path();
}

// Links stay as the user spelt them where they can, so that an archive with links can be moved. But
// `..` leads out of where a link points, so each spelling is tried before it is used.
std::string path_from(const std::string& folder, const std::string& path) {
  const fs::path base = fs::absolute(folder.empty() ? "." : folder);
  const fs::path target = fs::absolute(path.empty() ? "." : path);
  std::error_code unreadable;
  for (const fs::path& from : {base.lexically_normal(), fs::weakly_canonical(base, unreadable)}) {
    const fs::path way = target.lexically_normal().lexically_relative(from);
    if (are_one_file(base / way, target)) {
      return not_an_option(way);
    }
  }
  const fs::path way = fs::relative(target, base, unreadable);
  return way.empty() ? path : not_an_option(way);
}

std::string path_under(const std::string& folder, const std::string& path) {
  const fs::path joined = fs::path(folder) / path;
  return are_one_file(joined, joined.lexically_normal()) ? joined.lexically_normal() : joined;
}

Request request_from(const std::string& folder, Request request) {
  for (const Side side : kSides) {
    const std::string path = path_of(request.files[side]);
    request.files[side].replace(0, path.size(), path_from(folder, path));
  }
  for (std::vector<std::string>* list : request.include_lists()) {
    for (std::string& path : *list) {
      path = path_from(folder, path);
    }
  }
  return request;
}

Request request_under(const std::string& folder, Request request) {
  for (const Side side : kSides) {
    const std::string joined = path_under(folder, request.files[side]);
    const std::string path = path_of(joined);
    request.files[side] = path_under("", path) + joined.substr(path.size());
  }
  for (std::vector<std::string>* list : request.include_lists()) {
    for (std::string& path : *list) {
      path = path_under(folder, path);
    }
  }
  return request;
}

}  // namespace leapcert
