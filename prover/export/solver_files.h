// A certificate's evidence as a folder of inputs for solvers, with an index. docs/export.md
// describes the files.
#pragma once

#include <functional>

#include "prover/export/examined.h"

namespace leapcert {

using AddFile = std::function<void(const std::string& name, std::string_view content)>;

// Both throw `certchecker::Rejected` if the subject is invalid in a way that leaves some formula
// undefined or too large. `export_dimacs` needs a proof.
void export_smtlib(const Examined& subject, const AddFile& add_file);
void export_dimacs(const Examined& subject, const AddFile& add_file);

}  // namespace leapcert
