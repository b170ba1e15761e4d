// A certificate as JSON, and its obligations as files for SMT and SAT solvers.
#pragma once

#include <functional>
#include <string>

#include "certificate.pb.h"
#include "prover/output/export/examined.h"

namespace leapcert {

using AddFile = std::function<void(const std::string& name, std::string_view content)>;

// Both throw `certchecker::Rejected` if the subject is invalid in a way that leaves some formula
// undefined or too large. `export_dimacs` needs a proof.
void export_smtlib(const Examined& subject, const AddFile& add_file);
void export_dimacs(const Examined& subject, const AddFile& add_file);

// Every field that is set, by Protobuf's standard JSON mapping, in printable ASCII.
// The certificate must be well formed.
std::string certificate_json(const format::Certificate& certificate);

}  // namespace leapcert
