// Leaves out of a claim the runs in which the left's path rests on an undefined value.
#pragma once

#include "prover/claim/task.h"
#include "prover/claim/undefined_bits.h"

namespace leapcert {

// Restates the task's problem, if some guard of the left may be undefined. No relation of a claim
// can excuse a run, so both sides then accept on every packet, with their true verdict and offset
// in variables that the claim compares. Only a run that is left out rejects. Throws `InputError`.
void leave_out_undefined_paths(Task& task, UndefinedBits& undefined);

}  // namespace leapcert
