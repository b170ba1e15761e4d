#include "prover/engine/search/flags.h"
#include "prover/engine/search/forward.h"
#include "prover/engine/search/hull.h"
#include "prover/engine/search/lead.h"
#include "prover/engine/search/parities.h"

namespace leapcert {

Prospects prospects_of(const Product& product, const CounterGuesses& counters, const Graph& graph,
                       bool doubts_stores) {
  const Quantities quantities(product, counters);
  const Flags flags(product, counters);
  const bool relates =
      (doubts_stores && !claimed_implications(product).empty()) || !parity_sums(product).empty();
  const bool counts = !counters.of(Side::left).empty() || !counters.of(Side::right).empty();
  Prospects found{{.relations = relates || counts}, relates};
  Extra& helpful = found.helpful;
  for (const Entry& entry : graph.entries) {
    const std::optional<Side> peeks = peeking_side(product, entry.pair);
    helpful.leads = helpful.leads || (counts && peeks && entry.pair[*peeks].has_buffer());
    helpful.flags = helpful.flags || flags.is_any_open(entry.pair, entry.equalities);
    helpful.rounds = helpful.rounds || !quantities.round_counters_in(entry.pair).empty();
    found.follow_packet = found.follow_packet || quantities.follow_packet_in(entry.pair);
  }
  return found;
}

}  // namespace leapcert
