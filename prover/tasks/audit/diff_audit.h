// Whether a certificate of `diff` is one that its sources give today.
#pragma once

#include "prover/tasks/audit/audit.h"

namespace leapcert {

bool is_of_a_diff(const certchecker::Certificate& certificate);

// Completes the audit of one valid certificate.
void audit_in_diff(Audit& audit, const certchecker::Valid& valid, const AuditOptions& options,
                   SharedWork& shared);

}  // namespace leapcert
