// `prove` with its options and its files, as the command line, a manifest or a certificate asks.
#pragma once

#include "prover/tasks/prove/prove.h"

namespace leapcert {

struct ProveCommand {
  Request request;
  ProveOptions options;
  std::string certificate_path;
  std::string pcap_path;
  bool stats = false;
  bool json = false;
};

Options prove_options(ProveCommand& command);
Options search_limits(ProveOptions& options);

// `arguments` start with "prove". Nothing if they do not, or ask for help. Throws `InputError`.
std::optional<ProveCommand> parse_prove_command(const std::vector<std::string>& arguments);

struct ProveReport {
  Sided<std::string> files;
  ProveResult result;
  std::vector<std::string> certificate_paths;  // per parser; empty where none was saved
  std::string pcap_path;                       // empty if none was saved
  bool stats = false;
  std::string subject = {};  // if empty, "LEFT against RIGHT"
};

// Proves, and saves what the command asks for. Files in `sources` are not read again. Throws
// `InputError`.
ProveReport prove_and_save(const ProveCommand& command, const Sources& sources);

// Its options, with the folder in which its certificates will be.
ProveOptions options_of(const ProveCommand& command);

// Where there are several certificates, X.cert becomes X.<name>.cert.
std::string certificate_path_for(const std::string& path, const std::string& name);

}  // namespace leapcert
