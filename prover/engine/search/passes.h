// Which forward passes to run, and in what order.
#pragma once

#include "prover/engine/search/forward.h"

namespace leapcert {

// A plain pass, and if that settles nothing, those with extras that may. Where pairs of the frame
// are in doubt, a pass is repeated with those watched.
ForwardResult explore_forward(Product& product, std::shared_ptr<const Frame> frame,
                              Precision precision, PathSearch* paths, SearchStatistics& statistics);

}  // namespace leapcert
