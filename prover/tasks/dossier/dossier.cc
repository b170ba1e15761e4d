#include "prover/tasks/dossier/dossier.h"

#include "prover/base/error.h"
#include "prover/base/files.h"
#include "prover/base/text.h"

namespace leapcert::conform {
namespace {

namespace fs = std::filesystem;

ConformRequest recorded_request(const Origin& origin) {
  ConformRequest request;
  const Usage usage[] = {{"conform", "", "", conform_options(request)}};
  if (origin.arguments.empty() || origin.arguments[0] != "conform" ||
      parse_command_line({"leapcert", "", ""}, "", usage, origin.arguments)) {
    throw InputError({}, "it does not say from which files it was made");
  }
  return request;
}

// Rewrites the paths of sources in a text.
class Shortener {
 public:
  Shortener(const std::vector<std::string>& names, const std::vector<Provenance::Source>& sources) {
    for (size_t index = 0; index < names.size(); ++index) {
      const fs::path path = sources.at(index).path;
      const auto has_same_name = [&](const Provenance::Source& other) {
        return other.path != path && fs::path(other.path).filename() == path.filename();
      };
      labels_[names[index]] = std::ranges::any_of(sources, has_same_name) ? path : path.filename();
    }
  }

  std::string operator()(std::string_view text) const {
    std::string result;
    while (!text.empty()) {
      const auto found = std::ranges::find_if(
          labels_, [&](const auto& label) { return text.starts_with(label.first); });
      result += found == labels_.end() ? text.substr(0, 1) : found->second;
      text.remove_prefix(found == labels_.end() ? 1 : found->first.size());
    }
    return result;
  }

 private:
  std::map<std::string, std::string, std::greater<>> labels_;  // a name comes before its prefixes
};

bool is_there(const fs::path& path) {
  std::error_code missing;
  return fs::exists(fs::symlink_status(path, missing));
}

bool was_made_by_conform(const std::string& path) {
  certchecker::Certificate certificate;
  return is_plain_file(path) && certificate.ParseFromString(read_file(path)) &&
         is_of_a_dossier(certificate);
}

// Through a link, a name in an index could be any file at all.
bool passes_a_link(const fs::path& folder, fs::path name) {
  for (std::error_code missing; !(name = name.parent_path()).empty();) {
    if (fs::is_symlink(folder / name, missing)) {
      return true;
    }
  }
  return false;
}

std::vector<std::string> listed_certificates(const fs::path& folder) {
  try {
    return read_index(folder / kIndexName).certificates;
  } catch (const InputError&) {
    return {};  // a damaged dossier can be replaced too
  }
}

// The files of an earlier dossier that make way for `added`, with the index first.
std::vector<std::string> files_to_replace(const fs::path& folder,
                                          const std::vector<std::string>& added) {
  const bool has_dossier = is_dossier(folder);
  const auto listed = has_dossier ? listed_certificates(folder) : std::vector<std::string>();
  std::vector<std::string> old;
  for (auto name = added.rbegin(); name != added.rend(); ++name) {
    const fs::path path = folder / *name;
    const bool is_ours = name->ends_with(".cert")
                             ? std::ranges::count(listed, *name) > 0 || was_made_by_conform(path)
                             : has_dossier;
    if (std::error_code missing; is_there(path) && (!is_ours || fs::is_directory(path, missing))) {
      throw InputError({}, "will not write the dossier: '{}' is in the way, and is no part of one",
                       path.string());
    }
    if (is_there(path)) {
      old.push_back(*name);
    }
  }
  for (const std::string& name : listed) {
    if (!passes_a_link(folder, name) && was_made_by_conform(folder / name)) {
      add_once(old, name);
    }
  }
  return old;
}

}  // namespace

Origin origin_of(const ConformRequest& request, const ConformOptions& options,
                 const Conformance& result) {
  return {version_text(),
          arguments_of(relocated(request_from, options.prove.certificate_folder, request)),
          result.files_read.hashed,
          result.count(Outcome::unknown) > 0 ? options.prove.timeout_seconds : std::nullopt};
}

ConformRequest request_of(const Origin& origin, const std::string& folder) {
  return relocated(request_under, folder, recorded_request(origin));
}

Dossier make_dossier(Origin origin, Conformance result) {
  const Shortener shorten(result.files_read.names, origin.sources);
  QuotedLines lines;
  for (const auto& [place, line] : quote_lines(result)) {
    lines[shorten(place)] = line;
  }
  for (Row& row : result.rows) {
    row.place = shorten(row.place);
    row.text = shorten(row.text);
  }
  for (std::vector<std::string>* sentences : {&result.assumptions, &result.notes}) {
    std::ranges::transform(*sentences, sentences->begin(), shorten);
  }
  for (auto& named : result.certificates) {
    named.second.statement = shorten(named.second.statement);
  }
  ConformRequest request = recorded_request(origin);
  return {std::move(origin), std::move(request), std::move(result), std::move(lines)};
}

void write_dossier(const std::string& folder, const Dossier& dossier, Render render) {
  const Files files = render(dossier);
  // The index goes in last, so that what a power cut leaves cannot pass for a dossier.
  std::vector<std::string> added;
  added.reserve(dossier.result.certificates.size() + files.size());
  for (const auto& named : dossier.result.certificates) {
    added.push_back(named.first);
  }
  added.insert(added.end(), {kFramesName, kPageName, kIndexName});

  // A folder that exists may be a mount point or the working folder, so it stays where it is.
  std::error_code missing;
  const bool exists = fs::is_directory(folder, missing);
  if (!exists && is_there(folder)) {
    throw InputError({}, "will not write the dossier: '{}' is no folder", folder);
  }
  const auto old = exists ? files_to_replace(folder, added) : std::vector<std::string>();
  make_folder((fs::absolute(folder) / "").parent_path().parent_path());
  NewFolder staged(exists ? (fs::path(folder) / ".dossier").string() : folder);
  for (const std::string& name : added) {
    staged.add(name,
               files.contains(name) ? files.at(name) : dossier.result.certificates.at(name).bytes);
  }
  if (exists) {
    staged.merge_into(folder, old, added);
  } else {
    staged.publish();
  }
}

}  // namespace leapcert::conform
