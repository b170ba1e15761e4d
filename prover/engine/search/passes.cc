#include "prover/engine/search/passes.h"

#include <algorithm>

namespace leapcert {
namespace {

// The cheapest first.
std::vector<std::pair<Precision, Extra>> passes_after(Precision plain, const Prospects& prospects) {
  std::vector<std::pair<Precision, Extra>> passes;
  const bool flags = prospects.helpful.flags;
  if (flags) {
    passes.emplace_back(plain, Extra{false, false, true});
  }
  if (!prospects.follow_packet && !prospects.is_crowded) {
    return passes;
  }
  if (plain == Precision::joined || !prospects.follow_packet) {
    for (const Extra extra :
         {Extra{true, false, flags}, Extra{false, true, flags}, Extra{true, true, flags}}) {
      passes.emplace_back(Precision::joined, extra);
    }
  }
  if (plain == Precision::split) {
    for (const Extra extra : {Extra{true, false, flags}, Extra{true, true, flags}}) {
      passes.emplace_back(Precision::split, extra);
    }
    if (prospects.helpful.rounds && prospects.follow_packet) {
      passes.emplace_back(Precision::joined, Extra{true, prospects.helpful.leads, flags, true});
    }
  }
  std::erase_if(passes, [&](const auto& pass) {
    return (pass.second.relations && !prospects.helpful.relations) ||
           (pass.second.leads && !prospects.helpful.leads);
  });
  return passes;
}

}  // namespace

ForwardResult explore_forward(Product& product, std::shared_ptr<const Frame> frame,
                              Precision precision, PathSearch* paths,
                              SearchStatistics& statistics) {
  const auto explore = [&](Precision own_precision, Extra extra) {
    for (;;) {
      ForwardResult result = run_pass(product, frame, own_precision, extra, paths, statistics);
      if (result.counterexample || std::ranges::includes(frame->watched(), result.doubted_pairs)) {
        return result;
      }
      frame = std::make_shared<Frame>(frame->watching(std::move(result.doubted_pairs)));
    }
  };
  ForwardResult plain = explore(precision, {});
  if (plain.proved || plain.counterexample || precision == Precision::pairs) {
    return plain;
  }
  for (const auto& [own_precision, extra] : passes_after(precision, plain.prospects)) {
    if (ForwardResult result = explore(own_precision, extra);
        result.proved || result.counterexample) {
      return result;
    }
  }
  return plain;
}

}  // namespace leapcert
