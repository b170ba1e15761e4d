// From causes to the lines of the list, each with its packet.
#pragma once

#include "prover/tasks/diff/cause.h"
#include "prover/tasks/diff/diff.h"

namespace leapcert::diff {

struct Line {
  Change change;
  std::vector<Condition> conditions;      // any of them
  std::optional<Counterexample> example;  // on which the two differ
  std::vector<std::string> effects = {};  // any of them
};

// One for each cause, but that causes with one effect at one place share a line. In the order of
// the old source, and those behind others last.
std::vector<Line> lines_of(const Versions& versions, const std::vector<Cause>& causes);

// One for each header or field that is compared with one of another name. `mapped` are the names
// that the user paired, and `guessed` those that we did.
std::vector<Line> lines_of_names(const Versions& versions, const NamePairs& mapped,
                                 const NamePairs& guessed, const Deadline& deadline);

}  // namespace leapcert::diff
