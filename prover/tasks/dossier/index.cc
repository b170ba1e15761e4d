#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "prover/base/error.h"
#include "prover/base/files.h"
#include "prover/tasks/dossier/dossier.h"

namespace leapcert::conform {
namespace {

// Values are never copied or printed, since that recurses as deeply as they nest.
using IndexJson = nlohmann::json;

bool stays_below(const std::filesystem::path& path) {
  return path.is_relative() && path == path.lexically_normal() && path.extension() == ".cert" &&
         *path.begin() != ".." && path.string().find('\0') == std::string::npos;
}

std::string text_at(const IndexJson& object, const char* key) {
  return object.at(key).get<std::string>();
}

const IndexJson::array_t& list_at(const IndexJson& object, const char* key) {
  return object.at(key).get_ref<const IndexJson::array_t&>();
}

std::vector<std::string> texts_at(const IndexJson& object, const char* key) {
  return object.at(key).get<std::vector<std::string>>();
}

void add_index_row(const IndexJson& row, Index& index) {
  const std::string within = row.at("within").is_null() ? "" : text_at(row, "within");
  const IndexJson& depth = row.at("up_to");
  // A row that is there twice shows as a longer one.
  index.rows[row_name(text_at(row, "requirement"), within)] +=
      fmt::format("{}{} ({}; {})", text_at(row, "verdict"),
                  depth.is_null() ? "" : fmt::format(" up to {}", depth.get<uint64_t>()),
                  text_at(row, "source"), fmt::join(texts_at(row, "certificates"), ", "));
}

void fill_index(const IndexJson& json, const std::string& path, Index& index) {
  if (text_at(json, "format") != kDossierFormat) {
    throw InputError({}, "'{}' is not in the format '{}'", path, kDossierFormat);
  }
  index.origin.prover = text_at(json, "prover");
  index.origin.arguments = texts_at(json, "arguments");
  if (!json.at("timeout").is_null()) {
    index.origin.timeout_seconds = json.at("timeout").get<double>();
  }
  for (const IndexJson& source : list_at(json, "sources")) {
    index.origin.sources.push_back({text_at(source, "path"), text_at(source, "sha256")});
  }
  index.verdict = text_at(json, "verdict");
  for (const IndexJson& row : list_at(json, "rows")) {
    add_index_row(row, index);
  }
  for (const char* name : {kPageName, kFramesName}) {
    index.hashes[name] = text_at(json.at("files"), name);
  }
  for (const IndexJson& certificate : list_at(json, "certificates")) {
    const std::string& name = index.certificates.emplace_back(text_at(certificate, "path"));
    if (!stays_below(name)) {
      throw InputError({}, "'{}' lists '{}', which is no certificate below its folder", path, name);
    }
  }
}

}  // namespace

Index parse_index(std::string text, const std::string& path) {
  Index index;
  try {
    fill_index(IndexJson::parse(text), path, index);
  } catch (const IndexJson::exception& error) {
    const std::string_view what = error.what();
    constexpr size_t kLongestReason = 200;
    throw InputError({}, "'{}' is damaged: {}", path,
                     what.substr(what.find(' ') + 1, kLongestReason));
  }
  index.text = std::move(text);
  return index;
}

Index read_index(const std::string& path) { return parse_index(read_file(path), path); }

bool is_dossier(const std::string& folder) {
  const std::string path = std::filesystem::path(folder) / kIndexName;
  try {
    return is_plain_file(path) && read_file(path).find("\"leapcert dossier ") != std::string::npos;
  } catch (const InputError&) {
    return false;
  }
}

bool is_of_a_dossier(const certchecker::Certificate& certificate) {
  const auto& arguments = certificate.provenance().arguments();
  return !arguments.empty() && arguments[0] == "conform";
}

}  // namespace leapcert::conform
