// A conformance table in each of its forms.
#pragma once

#include "prover/tasks/dossier/report.h"

namespace leapcert::conform {

// table_text.cc
std::string conform_text(const ConformCommand& command, const ConformReport& report);
std::string conform_junit(const ConformCommand& command, const ConformReport& report);

// table_json.cc
std::string conform_json(const ConformCommand& command, const ConformReport& report);
Files dossier_files(const Dossier& dossier);

// dossier_page.cc
std::string dossier_page(const Dossier& dossier);

}  // namespace leapcert::conform
