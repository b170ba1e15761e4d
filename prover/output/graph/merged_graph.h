// Two versions of a parser as one graph.
#pragma once

#include "prover/output/graph/parse_graph.h"

namespace leapcert {

// States of one name become one, and so do arrows with the same ends and condition. The rest is
// marked as being of one version. The new version's start comes first.
ParseGraph merged_graph(const ParseGraph& old_graph, ParseGraph new_graph);

}  // namespace leapcert
