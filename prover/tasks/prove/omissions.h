// What a proof leaves out or shows only emptily, and which hazards a packet reaches. Each finding
// is a question to the search, and its answer is the search's word: it adds a note, and never
// changes a verdict.
#pragma once

#include "prover/base/deadline.h"
#include "prover/lang/api/lowered.h"
#include "prover/tasks/claim/task.h"

namespace leapcert {

// Each question gets its own deadline from `patience`. Without one, none is asked, and the notes
// say what may be so.
using Patience = std::function<Deadline()>;

// Notes on the packets that filters drop for want of a header, on requirements that never apply,
// and on runs that a refinement leaves out.
std::vector<std::string> omissions_of(Task& task, const Patience& patience);

// Whether both parsers accept some packet with `condition` holding of their stores. Throws
// `Undecided`.
bool both_accept_with(Task& task, Term condition, const Deadline& deadline);

// One warning for each hazard that a packet reaches, with that packet, or that was not ruled out in
// time.
std::vector<std::string> hazard_warnings(Terms& terms, const LoweredParser& parser, uint32_t unit,
                                         const Deadline& deadline);

}  // namespace leapcert
