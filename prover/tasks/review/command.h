// `diff` with its options and its files, as the command line or a certificate asks.
#pragma once

#include "prover/tasks/review/result_folder.h"

namespace leapcert {

struct DiffCommand {
  Request request;  // with `revisions`, the right file may be empty
  ProveOptions options;
  std::optional<std::string> revisions;  // REV, A..B or A...B
  std::string folder;
  std::string pcap_path;
  bool json = false;
  bool markdown = false;
};

Options diff_options(DiffCommand& command);

// The names of one parser's certificates within the folder. Empty where none is saved.
struct SavedCertificates {
  std::vector<std::string> rest;
  std::vector<std::string> changes;
};

struct DiffReport {
  Sided<std::string> files;  // as the user knows them
  diff::DiffResult result;
  std::vector<SavedCertificates> certificates;  // per parser
  std::string folder;                           // empty if none was written
  std::string pcap_path;                        // likewise
  std::vector<std::string> warnings;
};

using DiffPage = std::function<std::string(const DiffReport&)>;

// Compares, and saves what the command asks for. Throws `InputError`.
DiffReport diff_and_save(const DiffCommand& command, const DiffPage& page);

}  // namespace leapcert
