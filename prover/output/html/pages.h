// Whole pages. None depends on the time, the machine or the working folder.
#pragma once

#include "prover/tasks/audit/audit.h"

namespace leapcert {

// What an index says of one certificate.
struct PageSummary {
  Standing standing = Standing::invalid;
  std::string tone;  // the class of its colour
  std::string headline;
  std::string about;  // the files, if they are confirmed
};

struct Page {
  std::string html;
  PageSummary summary;
};

// The page of an invalid certificate says only that. Throws `std::runtime_error` without Graphviz.
Page certificate_page(Audit& audit);

struct IndexEntry {
  std::string certificate;  // its path from the folder
  std::string page;         // its path from the index
  PageSummary summary;
};

std::string index_page(std::vector<IndexEntry> entries);

struct ReportCommand {
  std::string path;    // of a certificate, or of a folder that holds some
  std::string output;  // a file, or a folder for a folder; empty for the default
  std::vector<std::string> include_dirs;
};

struct WrittenPages {
  std::string line;  // that says so
  bool are_valid = true;
};

// Throws `InputError` or `Undecided`.
WrittenPages write_report(const ReportCommand& command, Warn warn);

}  // namespace leapcert
