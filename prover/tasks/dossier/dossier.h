// A conformance table as a folder that can be filed. docs/dossier.md describes it.
#pragma once

#include "certchecker/format.h"
#include "prover/tasks/dossier/table.h"

namespace leapcert::conform {

inline constexpr const char* kDossierFormat = "leapcert dossier 1";
inline constexpr const char* kIndexName = "index.json";
inline constexpr const char* kPageName = "index.html";
inline constexpr const char* kFramesName = "deviations.pcap";

// How a dossier was made. Paths start at its folder.
struct Origin {
  std::string prover;
  std::vector<std::string> arguments;
  std::vector<Provenance::Source> sources;
  std::optional<double> timeout_seconds;  // only if it left a row unknown
};
Origin origin_of(const ConformRequest& request, const ConformOptions& options,
                 const Conformance& result);

// What `origin` asks, with paths from the working folder. Throws `InputError`.
ConformRequest request_of(const Origin& origin, const std::string& folder);

// Nothing in it depends on the working folder.
struct Dossier {
  Origin origin;
  ConformRequest request;  // as recorded
  Conformance result;      // in which a file goes by its last name, if no other has that too
  QuotedLines lines;
};

// The files that `result` has read must be the sources of `origin`, in their order.
Dossier make_dossier(Origin origin, Conformance result);

// Gives the index, the page and the frames, by name.
using Files = std::map<std::string, std::string>;
using Render = Files (*)(const Dossier&);

// Writes all of it or nothing. Replaces a dossier that is there, and leaves other files alone.
// Throws `InputError`, also if another file is in the way.
void write_dossier(const std::string& folder, const Dossier& dossier, Render render);

// Whether its index says so, however damaged the rest is.
bool is_dossier(const std::string& folder);
bool is_of_a_dossier(const certchecker::Certificate& certificate);

struct Index {
  std::string text;
  Origin origin;
  std::string verdict;
  // For each row by its name: its source, verdict, depth and certificates, in words.
  std::map<std::string, std::string> rows;
  std::map<std::string, std::string> hashes;  // of the page and the frames
  std::vector<std::string> certificates;      // each ends in .cert, and stays below the folder
};

// Both throw `InputError`.
Index parse_index(std::string text, const std::string& path);
Index read_index(const std::string& path);

}  // namespace leapcert::conform
