// What the audits of a certificate and of a dossier share. `noun` says which it is.
#pragma once

#include "prover/tasks/audit/audit.h"

namespace leapcert {

// Hashes the file that `recorded` names from `folder`.
void add_source(Audit& audit, const std::string& folder, const Provenance::Source& recorded);

// What counts is what is read today: an include may now be found in another folder.
void match_files_read(Audit& audit, const FilesRead& read, const char* noun);

// Finds fault with each source that has changed or is missing.
void judge_sources(Audit& audit, const char* noun);

// Throws `InputError` for a file that is missing, or whose reading might never end.
void require_plain_files(const Request& request);

// Why `lower` failed on its input, or nothing.
std::string obstacle_to(const std::function<void()>& lower);

// The parts of the two theorems that differ: "left automaton", "claim".
std::vector<std::string> parts_that_differ(const certchecker::Certificate& certificate,
                                           const certchecker::Certificate& fresh);

}  // namespace leapcert
