// What a parser does with the packets of each requirement. docs/conform.md explains the verdicts.
#pragma once

#include "prover/tasks/prove/command.h"

namespace leapcert::conform {

enum class Role { transit, endpoint };
const char* name_of(Role role);

struct ConformRequest {
  std::string file;  // FILE or FILE#name
  SourceOptions source;
  std::vector<std::string> protocol_folders;
  Role role = Role::transit;
  std::vector<std::string> only;  // the requirements to ask, by name or prefix; all if it is empty
};

// The options that decide the questions, and the arguments that a certificate records.
Options conform_options(ConformRequest& request);
std::vector<std::string> arguments_of(ConformRequest request);

// `relocate` is `request_from` or `request_under`.
ConformRequest relocated(Request (*relocate)(const std::string&, Request),
                         const std::string& folder, ConformRequest request);

enum class Outcome { conforms, stops, absent, unchecked, deviates, unknown };
const char* name_of(Outcome outcome);

// A stretch of a frame or of a header, in bits.
struct Span {
  std::string name;
  std::string group;  // the protocol or the header that it belongs to
  uint32_t offset = 0;
  uint32_t width = 0;
};

struct ShownFrame {
  std::string prefix;  // the bytes that the architecture puts before the frame
  std::string bytes;   // from the Ethernet header on; offsets count from here
  std::vector<Span> by_specification;
  std::vector<Span> by_parser;  // where the parser took each field from
};

struct Row {
  std::string requirement;
  std::string within;  // the tunnel, or empty
  std::string source;  // "RFC 791 3.1"
  std::string about;   // the class, as it follows "in"
  Outcome outcome = Outcome::unknown;
  std::optional<uint32_t> up_to = {};
  std::string text = {};                       // a sentence, in the program's own names
  std::vector<std::string> paths = {};         // of the class: "ethernet / ipv4(ihl > 5) / tcp"
  std::optional<ShownFrame> frame = {};        // that deviates, stops the parser, or goes unchecked
  std::string place = {};                      // file:line:column, of what that frame shows
  std::vector<std::string> certificates = {};  // keys of `Conformance::certificates`
};

struct Evidence {
  std::string bytes;      // have passed the checker
  bool is_proof = false;  // or else a refutation
  std::string statement;  // what it shows, in a sentence
};

// Which of the program's headers hold a protocol.
struct Match {
  std::string protocol;
  std::string title;  // "IPv4"
  std::string within;
  std::vector<std::string> parents;  // the protocols behind which it was found
  std::vector<std::string> headers;
  // Offsets count from the protocol's first bit.
  std::vector<Span> by_specification;
  std::vector<Span> by_parser;
};

struct Conformance {
  std::string parser;
  bool starts_with_ethernet = true;
  std::vector<Match> matches;  // parents first
  std::vector<Row> rows;
  std::map<std::string, Evidence> certificates;  // by path below the dossier's folder
  std::vector<std::string> assumptions;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  FilesRead files_read;

  size_t count(Outcome outcome) const;
  // `deviates` if any row does, else `unknown` if any is, else `conforms` if any does, else
  // `absent`.
  Outcome outcome() const;
};

struct ConformOptions {
  // Of these, the threads, the time limit of each question, and the folder of the dossier count.
  ProveOptions prove;
  std::function<void(size_t done, size_t all)> on_progress = {};  // called by one thread at a time
};

// The result does not depend on the threads. Paths in its certificates are relative to the
// dossier's folder, and start there if it is empty. Throws `InputError`.
Conformance check_conformance(const ConformRequest& request, const ConformOptions& options = {});

}  // namespace leapcert::conform
