#include "prover/tasks/review/result_folder.h"

#include <sstream>

#include "prover/base/files.h"
#include "prover/base/text.h"

namespace leapcert {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kListHeading = "# What leapcert diff wrote here.\n";
constexpr std::string_view kTimeoutStart = "# timeout ";
constexpr size_t kHashDigits = 64;
constexpr size_t kLongestParserName = 100;

bool is_fit_for_a_file(const std::string& name) {
  return !name.empty() && name.size() <= kLongestParserName &&
         std::ranges::all_of(name, [](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
}

bool stays_within(const fs::path& folder, const fs::path& name) {
  fs::path way = folder;
  return name.is_relative() && std::ranges::none_of(name, [&](const fs::path& part) {
           std::error_code missing;
           return part == ".." || fs::is_symlink(way /= part, missing);
         });
}

std::string list_of(const std::map<std::string, std::string>& files,
                    std::optional<double> timeout_seconds) {
  std::string list(kListHeading);
  list += timeout_seconds ? fmt::format("{}{}\n", kTimeoutStart, *timeout_seconds) : "";
  for (const auto& [name, bytes] : files) {
    list += name.find('\n') == std::string::npos ? sha256_hex(bytes) + "  " + name + "\n" : "";
  }
  return list;
}

// The list comes first.
std::vector<std::string> files_of_earlier_result(const fs::path& folder) {
  const FolderList list = read_folder_list(folder);
  std::vector<std::string> names(list.hashes.empty() ? 0 : 1, kDiffListName);
  for (const auto& [name, hash] : list.hashes) {
    if (is_plain_file(folder / name) && sha256_hex(read_file(folder / name)) == hash) {
      names.push_back(name);
    }
  }
  return names;
}

}  // namespace

std::string diff_certificate_name(const diff::DiffResult& result, size_t parser,
                                  std::string_view kind, size_t index) {
  const std::string& name = result.parsers[parser].name;
  const bool is_usable = is_fit_for_a_file(name) &&
                         std::ranges::count(result.parsers, name, &diff::ParserDiff::name) == 1;
  const std::string prefix = is_usable ? name + "." : fmt::format("parser-{}.", parser + 1);
  return fmt::format("{}{}-{}.cert", result.parsers.size() == 1 ? "" : prefix, kind, index + 1);
}

FolderList read_folder_list(const std::string& folder) {
  const fs::path path = fs::path(folder) / kDiffListName;
  const std::string text = is_plain_file(path) ? read_file(path) : "";
  FolderList list;
  std::istringstream lines(text.starts_with(kListHeading) ? text : "");
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(kTimeoutStart)) {
      list.timeout_seconds = std::strtod(&line[kTimeoutStart.size()], nullptr);
    } else if (line.find("  ") == kHashDigits &&
               stays_within(folder, line.substr(kHashDigits + 2))) {
      list.hashes[line.substr(kHashDigits + 2)] = line.substr(0, kHashDigits);
    }
  }
  return list;
}

void write_result_folder(const std::string& folder, std::map<std::string, std::string> files,
                         std::optional<double> timeout_seconds,
                         const std::vector<std::string>& inputs) {
  std::vector<std::string> added;
  std::ranges::transform(files, std::back_inserter(added),
                         [](const auto& file) { return file.first; });
  files[kDiffListName] = list_of(files, timeout_seconds);
  added.emplace_back(kDiffListName);

  // A folder that exists may be a mount point or the working folder, so it stays where it is.
  const fs::path top = folder;
  std::error_code missing;
  const bool exists = fs::is_directory(top, missing);
  if (!exists && fs::exists(fs::symlink_status(top, missing))) {
    throw InputError({}, "will not write to '{}': it is no folder", folder);
  }
  const std::vector<std::string> old = files_of_earlier_result(top);
  for (const std::string& name : old) {
    refuse_to_overwrite(top / name, inputs);
  }
  for (const std::string& name : added) {
    if (!stays_within(top, name) ||
        (fs::exists(top / name, missing) && std::ranges::count(old, name) == 0)) {
      throw InputError({}, "will not write to '{}': '{}' is in the way, and diff did not write it",
                       folder, (top / name).string());
    }
  }
  make_folder((fs::absolute(top) / "").parent_path().parent_path());
  NewFolder staged(exists ? top / ".diff" : top);
  for (const auto& [name, bytes] : files) {
    staged.add(name, bytes);
  }
  if (exists) {
    staged.merge_into(top, old, added);
  } else {
    staged.publish();
  }
}

}  // namespace leapcert
