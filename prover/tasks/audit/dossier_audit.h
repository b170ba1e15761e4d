// Whether a dossier is what its sources give today.
#pragma once

#include "prover/tasks/audit/audit.h"

namespace leapcert {

// Whatever is wrong with the dossier or its sources is in the result, and is not thrown.
Audit audit_dossier(const std::string& folder, const AuditOptions& options);

// Completes the audit of one valid certificate, by the nearest dossier in the folders above it.
void audit_in_dossier(Audit& audit, const AuditOptions& options, SharedWork& shared);

}  // namespace leapcert
