#include "prover/tasks/review/revisions.h"

#include "prover/base/files.h"
#include "prover/base/text.h"
#include "prover/lang/registry.h"

namespace leapcert {
namespace {

namespace fs = std::filesystem;

constexpr size_t kDigitsOfCommit = 12;

// The way down from `top`, by the names alone.
std::optional<fs::path> way_below(const fs::path& top, const fs::path& path) {
  const fs::path way = path.lexically_normal().lexically_relative(top);
  return way.empty() || *way.begin() == ".." ? std::nullopt : std::optional(way);
}

fs::path without_links(const fs::path& path) {
  std::error_code unreadable;
  return fs::weakly_canonical(fs::absolute(path), unreadable);
}

}  // namespace

Revisions::Revisions(const std::string& range, const Request& asked)
    : repository_(Repository::around(path_of(asked.files.right))), request_(asked) {
  resolve(range);
  request_.source.read.include_dirs.clear();
  for (const Side side : kSides) {
    labels_[top_of(side) / ""] = label_of(side, "");
    if (versions_[side].commit.empty()) {
      fs::create_directory_symlink(repository_.root(), top_of(side));
    } else {
      snapshots_[side].emplace(repository_, versions_[side].commit, top_of(side));
    }
    place_file(side, asked.files[side]);
    request_.own_include_dirs[side].clear();
    for (const auto* folders : {&asked.own_include_dirs[side], &asked.source.read.include_dirs}) {
      for (const std::string& folder : *folders) {
        place_include(side, folder);
      }
    }
  }
}

void Revisions::resolve(const std::string& range) {
  const auto version_of = [this](const std::string& name) {
    Version version{name, repository_.find_commit(name)};
    if (version.commit.empty()) {
      throw InputError({}, "the repository '{}' has no commit '{}'", repository_.root().string(),
                       name);
    }
    return version;
  };
  const size_t dots = range.find("..");
  if (dots == std::string::npos) {
    versions_.left = version_of(range);
    return;
  }
  const bool from_fork = range.compare(dots, 3, "...") == 0;
  const Sided<std::string> names{range.substr(0, dots), range.substr(dots + (from_fork ? 3 : 2))};
  for (const Side side : kSides) {
    versions_[side] = version_of(names[side].empty() ? "HEAD" : names[side]);
  }
  if (from_fork) {
    const std::string base =
        repository_.find_merge_base(versions_.left.commit, versions_.right.commit);
    if (base.empty()) {
      throw InputError({}, "'{}' and '{}' have no commit in common; is the clone shallow?",
                       versions_.left.name, versions_.right.name);
    }
    if (base != versions_.left.commit) {
      versions_.left = {base.substr(0, kDigitsOfCommit), base};
    }
  }
}

// A link within the repository stays in the path, so that each revision has its own.
std::optional<fs::path> Revisions::in_repository(const std::string& path) const {
  fs::path reached;
  fs::path rest;
  for (const fs::path& part : fs::absolute(path.empty() ? "." : path)) {
    if (part == ".." || !way_below(repository_.root(), reached)) {
      reached = without_links(reached / std::exchange(rest, {}) / part);
    } else {
      rest /= part;
    }
  }
  return way_below(repository_.root(), reached / rest);
}

fs::path Revisions::top_of(Side side) const {
  return folder_.path() / (side == Side::left ? "old" : "new");
}

std::string Revisions::label_of(Side side, const fs::path& relative) const {
  return (side == Side::left ? versions_.left.name + ":" : "") + relative.string();
}

void Revisions::place_file(Side side, const std::string& argument) {
  const std::string path = path_of(argument);
  const std::optional<fs::path> relative = in_repository(path);
  if (!relative) {
    throw InputError({}, "'{}' is not in the repository '{}'", path, repository_.root().string());
  }
  if (!is_plain_file(top_of(side) / *relative)) {
    throw InputError({},
                     "there is no file '{}' in {}; if it was renamed, give its old name and then "
                     "its new one",
                     relative->string(), versions_[side].where());
  }
  request_.files[side] = (top_of(side) / *relative).string() + argument.substr(path.size());
}

void Revisions::place_include(Side side, const std::string& folder) {
  std::vector<std::string>& placed = request_.own_include_dirs[side];
  if (const std::optional<fs::path> relative = in_repository(folder)) {
    if (std::error_code missing; fs::is_directory(top_of(side) / *relative, missing)) {
      placed.push_back(top_of(side) / *relative);
    } else {
      add_once(warnings_, diagnostic({}, "warning",
                                     fmt::format("there is no include folder '{}' in {}", folder,
                                                 versions_[side].where())));
    }
    return;
  }
  const auto number = std::ranges::find(outside_, folder) - outside_.begin() + 1;
  const fs::path link = folder_.path() / "outside" / std::to_string(number);
  if (number > std::ssize(outside_)) {
    outside_.push_back(folder);
    make_folder(link.parent_path());
    fs::create_directory_symlink(fs::absolute(folder), link);
    labels_[link / ""] = fs::path(folder) / "";
  }
  placed.push_back(link);
}

const Request& Revisions::fetch() {
  for (const Side side : kSides) {
    fetch_side(side);
  }
  return request_;
}

// An error counts only in a round that has read no file that is still empty.
void Revisions::fetch_side(Side side) {
  ReadOptions read = request_.source.read;
  read.include_dirs = request_.own_include_dirs[side];
  std::optional<Snapshot>& snapshot = snapshots_[side];
  while (true) {
    Sources sources;
    std::exception_ptr failure;
    try {
      open_file(sources, request_.files[side], request_.source.language, read);
    } catch (const InputError&) {
      failure = std::current_exception();
    }
    if (snapshot && snapshot->fill(sources)) {
      continue;
    }
    for (const SourceFile& file : sources.files()) {
      if (file.on_disk) {
        note_file(side, file.name);
      }
    }
    if (failure) {
      std::rethrow_exception(failure);
    }
    return;
  }
}

// A side that read a file of the other's would hide a change in it.
void Revisions::note_file(Side side, const std::string& name) {
  const fs::path real = without_links(name);
  if (const std::optional<fs::path> relative = way_below(without_links(top_of(side)), real)) {
    labels_[name] = label_of(side, *relative);
  } else if (name.starts_with((top_of(side) / "").string())) {
    throw InputError({},
                     "'{}' leads out of {}, by a link or by '..'; if it is no part of the "
                     "repository, name its real folder with -I",
                     name, versions_[side].where());
  } else if (way_below(repository_.root(), real)) {
    throw InputError({},
                     "{} includes '{}' by a path that leads into the working tree, so a change in "
                     "it would go unseen",
                     versions_[side].where(), name);
  }
}

std::string Revisions::in_users_terms(std::string text) const {
  for (const auto& [path, label] : labels_) {
    for (size_t at = text.find(path); at != std::string::npos;
         at = text.find(path, at + label.size())) {
      text.replace(at, path.size(), label);
    }
  }
  return text;
}

std::string Revisions::title_of(Side side) const {
  const bool lacks_revision = side == Side::right && !versions_.right.name.empty();
  return (lacks_revision ? versions_.right.name + ":" : "") + in_users_terms(request_.files[side]);
}

void Revisions::confirm(const Sources& read) {
  for (const Side side : kSides) {
    std::optional<Snapshot>& snapshot = snapshots_[side];
    ensure(!snapshot || !snapshot->fill(read), "a file was read before it had been fetched");
  }
}

std::vector<std::string> Revisions::lasting_paths(const Sources& read) const {
  std::vector<std::string> paths;
  for (const SourceFile& file : read.files()) {
    if (!file.on_disk) {
      continue;
    }
    paths.push_back(without_links(file.name));
    for (const Side side : kSides) {
      if (const std::optional<fs::path> relative = way_below(top_of(side), file.name)) {
        paths.push_back(repository_.root() / *relative);
      }
    }
  }
  return paths;
}

std::map<std::string, std::string> Revisions::files_to_keep(const Sources& read) const {
  std::map<std::string, std::string> files;
  std::vector<fs::path> passed;  // on the way to a "..", which needs them to be there
  for (const SourceFile& file : read.files()) {
    const std::optional<fs::path> relative = way_below(folder_.path(), file.name);
    if (!file.on_disk || !relative) {
      continue;
    }
    files[*relative] = file.bytes;
    fs::path way;
    for (const fs::path& part : fs::path(file.name)) {
      if (const auto folder = way_below(folder_.path(), way / ""); folder && part == "..") {
        passed.push_back(*folder);
      }
      way /= part;
    }
  }
  for (const fs::path& folder : passed) {
    const auto next = files.lower_bound(folder);
    if (next == files.end() || !next->first.starts_with(folder.string())) {
      files[folder / ".keep"];
    }
  }
  return files;
}

}  // namespace leapcert
