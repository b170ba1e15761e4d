// From the answers to a row's statements to its verdict. docs/conform.md has the rules.
#pragma once

#include "prover/tasks/conform/plan.h"
#include "prover/tasks/conform/questions.h"

namespace leapcert::conform {

Row judge(const Plan& plan, const Device& device, Questions& questions);

}  // namespace leapcert::conform
