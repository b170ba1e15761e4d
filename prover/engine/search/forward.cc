#include "prover/engine/search/forward.h"

#include <algorithm>
#include <set>

#include "prover/core/rewrite.h"
#include "prover/engine/search/choices.h"
#include "prover/engine/search/entry_relations.h"
#include "prover/engine/search/feasible_pairs.h"
#include "prover/engine/search/flags.h"
#include "prover/engine/search/guesses.h"
#include "prover/engine/search/known_bits.h"
#include "prover/engine/search/lead.h"
#include "prover/engine/search/liveness.h"
#include "prover/engine/search/route_solver.h"
#include "prover/engine/search/suspension.h"
#include "prover/engine/solver/sat_solver.h"

namespace leapcert {
namespace {

constexpr size_t kMaxEntriesPerPair = 64;
constexpr size_t kUsualLeapsPerState = 3;
// Routes to try in vain for a packet, before leaving that to the backward pass.
constexpr size_t kMaxFailedRoutes = 24;
// Once there is a packet, this many more leaps may look for a shorter one.
constexpr size_t kLeapsForShorter = 300;
// The pass with rounds is the last, and so can take its time over the distances of counters.
constexpr int kMaxDistanceConflicts = 10 * kMaxConflicts;

class Explorer {
 public:
  Explorer(Product& product, std::shared_ptr<const Frame> frame, Precision precision, Extra extra,
           PathSearch* paths, SearchStatistics& statistics)
      : product_(product),
        terms_(product.terms()),
        precision_(precision),
        extra_(extra),
        paths_(paths),
        statistics_(statistics),
        counters_(product),
        compared_(compared_variables(terms_, product.problem())),
        order_{flow_order(product.problem().automata.left),
               flow_order(product.problem().automata.right)},
        loop_ends_{loop_ends(product.problem().automata.left, order_.left),
                   loop_ends(product.problem().automata.right, order_.right)},
        distances_{distances_to_accept(product.problem().automata.left),
                   distances_to_accept(product.problem().automata.right)} {
    graph_.frame = std::move(frame);
    if (extra.relations) {
      relations_.emplace(product, counters_);
    }
    if (extra.flags) {
      flags_.emplace(product, counters_);
    }
    // A counter's first value may have constant bits, and a lead is easier to state without them.
    for (const Side side : kSides) {
      for (const uint32_t variable : counters_.of(side)) {
        if (extra.leads) {
          words_.push_back(Symbol::variable(side, variable));
        }
      }
    }
  }

  ForwardResult run() {
    expand(kStart);
    while (!pending_.empty() && !gave_up()) {
      const EntryIndex index = pending_.extract(pending_.begin()).value().second;
      // Once there is a packet, go on only where there may be a shorter one.
      if (is_shorter(graph_.entries[index].depth)) {
        leaps_for_shorter_ += shortest_ ? 1 : 0;
        expand(index);
      }
      // A pass that takes far more leaps than there are states has usually lost step at a
      // difference.
      const bool suspect =
          doubted_ || ++leaps_ > kUsualLeapsPerState * (order_.left.size() + order_.right.size());
      if (paths_ != nullptr && suspect && !shortest_ && (shortest_ = paths_->advance(1))) {
        break;
      }
    }
    const bool proved = !doubted_ && precision_ != Precision::pairs;
    Prospects found;
    if (doubted_ && !shortest_ && !extra_.any()) {
      found = prospects_of(product_, counters_, graph_, doubted_stores_);
      found.is_crowded = std::ranges::any_of(
          entries_, [](const auto& pair) { return pair.second.size() >= kMaxEntriesPerPair; });
    }
    return {std::move(graph_), proved, std::move(shortest_), std::move(doubted_pairs_), found};
  }

 private:
  // Arrivals with the same key share an entry.
  using Key = std::vector<Term>;
  using Priority = std::pair<int, uint64_t>;

  bool gave_up() const {
    if (shortest_) {
      return failed_routes_ >= kMaxFailedRoutes || leaps_for_shorter_ >= kLeapsForShorter;
    }
    return (precision_ == Precision::joined || extra_.any()) && failed_routes_ > 0;
  }

  bool is_shorter(uint64_t bits) const { return !shortest_ || bits < shortest_->packet.width(); }

  // An entry that breaks the claim whatever it holds is looked at first. Next comes a new one in
  // which a side has rejected, for which the shortest way to the other's accept is a difference.
  // The rest go in the order of flow, so that an entry has most of its arrivals before its leap is
  // taken. For the same reason, the head of a loop takes its leap again only after all its bodies.
  Priority priority_of(const Pair& pair, bool is_new, bool is_again) const {
    if (product_.claim_in(pair) == kFalse) {
      return {0, 0};
    }
    uint64_t flow = 0;
    for (const Side side : kSides) {
      const Target place = pair[side].place;
      if (is_new && !is_finished(place) && pair[other(side)].place == kReject &&
          must_follow(product_.problem().claim, side) &&
          distances_[side][place] < order_[side].size()) {
        return {1, distances_[side][place]};
      }
      flow +=
          is_finished(place) ? order_[side].size() : (is_again ? loop_ends_ : order_)[side][place];
    }
    return {2, 2 * flow + (is_again ? 1 : 0)};
  }

  void expand(EntryIndex index) {
    expanded_.insert(index);
    SatSolver solver(terms_, product_.deadline(), &answers_);
    const std::vector<Term> premises = graph_.premises(product_, index);
    if (index == kStart || goes_on_from(index, premises, solver)) {
      follow_leap(index, premises, solver);
    }
    statistics_.sat_calls += solver.calls();
  }

  // Looks at the claim in an entry, and says whether its leap needs exploring.
  bool goes_on_from(EntryIndex index, const std::vector<Term>& premises, SatSolver& solver) {
    const Entry& entry = graph_.entries[index];
    const Term claim = product_.claim_in(entry.pair);
    const Term unsettled = graph_.frame->claim_in(entry.pair, entry.suspended);
    if (precision_ != Precision::pairs &&
        !implied(solver, premises,
                 instantiate(terms_, unsettled, graph_.valuation(product_, index)))) {
      doubted_ = true;
      if (claim != kFalse) {
        doubted_stores_ = true;
        const Suspended differing = differing_pairs(product_, graph_, index);
        doubted_pairs_.insert(differing.begin(), differing.end());
      }
      try_route(graph_.route_to(index), claim);
    }
    return claim != kFalse && !entry.pair.finished();
  }

  void try_route(const Route& route, Term claim) {
    if (failed_routes_ >= kMaxFailedRoutes) {
      return;
    }
    std::optional<Counterexample> example =
        solve_route(product_, route, terms_.bit_not(claim), statistics_);
    if (!example) {
      ++failed_routes_;
    } else if (is_shorter(example->packet.width())) {
      shortest_ = std::move(example);
    }
  }

  bool implied(SatSolver& solver, std::vector<Term> premises, Term goal) {
    std::vector<Term> open = conjuncts_of(terms_, goal);
    std::erase_if(open, [&](Term part) { return std::ranges::count(premises, part) > 0; });
    if (open.empty() || std::ranges::count(open, kFalse) > 0) {
      return open.empty();
    }
    premises.push_back(terms_.bit_not(terms_.all_of(open)));
    return !solver.may_hold(premises, extra_.rounds ? kMaxDistanceConflicts : kMaxConflicts);
  }

  void follow_leap(EntryIndex index, const std::vector<Term>& premises, SatSolver& solver) {
    ++statistics_.leaps;
    const Valuation before = graph_.valuation(product_, index);
    LeapOptions options{.premises = premises, .keeps_dead_writes = !graph_.frame->pairs().empty()};
    if (extra_.leads) {
      // A path that cannot be taken would hide the guards of one that it is merged with.
      options.is_impossible = [&](Term guard) {
        return implied(solver, premises, terms_.bit_not(guard));
      };
      const Pair pair = index == kStart ? Pair{} : graph_.entries[index].pair;
      if (const std::optional<Side> waits = peeking_side(product_, pair)) {
        options.keeps_apart = other(*waits);
      }
    }
    const Leap leap = index == kStart ? product_.start(options)
                                      : product_.leap(graph_.entries[index].pair, before, options);
    const uint64_t depth = index == kStart ? 0 : graph_.entries[index].depth + leap.size;

    // An edge back to this entry changes its facts, so all arrivals are computed before any is
    // taken.
    std::vector<Edge> edges;
    for (const auto& [left, right] :
         feasible_pairs(product_, leap, terms_.all_of(premises), solver)) {
      edges.push_back({index, 0, {*left, *right}});
    }
    std::vector<Arrival> arrivals;
    arrivals.reserve(edges.size());
    for (const Edge& edge : edges) {
      arrivals.push_back(arrival_of(edge, premises, solver));
    }
    for (size_t next = 0; next < edges.size(); ++next) {
      product_.deadline().check();
      edges[next].to = take(arrivals[next], solver);
      Entry& target = graph_.entries[edges[next].to];
      if (depth < target.depth) {
        target.parent = index;
        target.rests = edges[next].rests();
        target.depth = depth;
      }
    }
    (index == kStart ? graph_.initial_edges : graph_.entries[index].edges) = std::move(edges);
  }

  Arrival arrival_of(const Edge& edge, const std::vector<Term>& premises, SatSolver& solver) {
    Arrival arrival{cut(edge.rests()), {}, {}};
    if (precision_ == Precision::pairs) {
      return arrival;
    }
    const Valuation after = graph_.valuation_after(product_, edge);
    arrival.suspended = pairs_at_risk(graph_, edge);
    for (const Symbol location : graph_.frame->tracked(arrival.pair, arrival.suspended)) {
      arrival.values.push_back({location, after(location)});
    }
    const Term guard = terms_.bit_and(edge.outcomes.left.guard, edge.outcomes.right.guard);
    arrival.conditions = conjuncts_of(terms_, terms_.bit_and(terms_.all_of(premises), guard));
    if (extra_.leads) {
      settle_steps(product_, counters_, graph_.valuation(product_, edge.from), arrival, solver);
    }
    apply_source_lead(edge, arrival);
    if (relations_ && (extra_.leads || extra_.rounds) && edge.from != kStart) {
      arrival.inherited = inherited_by(edge, guard, arrival);
    }
    apply_known_bits(product_, compared_, arrival);
    const auto holds = [&](Term fact) { return implied(solver, arrival.conditions, fact); };
    unify_choices(terms_, arrival, holds);
    if (extra_.leads) {
      unify_outputs(terms_, compared_, arrival, holds);
    }
    counters_.unify(arrival, holds);
    resume_pairs(*graph_.frame, after, arrival);
    return arrival;
  }

  void apply_source_lead(const Edge& edge, Arrival& arrival) {
    if (const auto lead = leads_.find(edge.from); lead != leads_.end()) {
      apply_lead(terms_, lead->second, graph_.valuation(product_, edge.from), arrival);
    }
  }

  // Along a lead, each entry would else keep the hulls of all those before it.
  std::vector<Term> inherited_by(const Edge& edge, Term guard, const Arrival& arrival) {
    std::vector<Term> facts = graph_.entries[edge.from].conjuncts;
    relations_->retract(edge.from, facts);
    const Term own =
        instantiate(terms_, terms_.all_of(facts), graph_.valuation(product_, edge.from));
    Arrival bare{arrival.pair, {}, conjuncts_of(terms_, terms_.bit_and(own, guard))};
    apply_source_lead(edge, bare);
    std::vector<Term> inherited = arrival.conditions;
    std::erase_if(inherited,
                  [&](Term fact) { return std::ranges::count(bare.conditions, fact) > 0; });
    return inherited;
  }

  // Adds an arrival to its entry, and returns that entry.
  EntryIndex take(Arrival& arrival, SatSolver& solver) {
    std::map<Key, EntryIndex>& entries = entries_[arrival.pair];
    std::optional<Naming> naming;
    Key key;
    Lead lead;
    if (precision_ == Precision::split) {
      key = key_of(arrival, naming.emplace(terms_, arrival.values));
      std::ranges::copy(flag_facts(arrival, *naming, solver), std::back_inserter(key));
    }
    if (relations_ && extra_.rounds) {
      std::ranges::copy(relations_->rounds_of(arrival), std::back_inserter(key));
    }
    if (extra_.leads) {
      lead = lead_of(product_, counters_, arrival, solver);
      key.insert(key.end(), lead.key.begin(), lead.key.end());
    }
    if (entries.size() >= kMaxEntriesPerPair && !entries.contains(key)) {
      key.clear();
      lead = {};
    }
    const auto [found, is_new] =
        entries.try_emplace(key, static_cast<EntryIndex>(graph_.entries.size()));
    if (is_new) {
      add_entry(arrival, naming ? *naming : naming.emplace(terms_, arrival.values, words_), lead,
                solver);
      if (!lead.computed.empty()) {
        leads_.emplace(found->second, std::move(lead.computed));
      }
      if (relations_) {
        std::ranges::copy(relations_->open(found->second, arrival, solver),
                          std::back_inserter(graph_.entries.back().conjuncts));
        weaken(found->second, arrival, solver);
      }
    }
    const bool suspends_more =
        align_suspensions(product_, *graph_.frame, graph_.entries[found->second], arrival);
    if (is_new || weaken(found->second, arrival, solver) || suspends_more) {
      pending_.emplace(priority_of(arrival.pair, is_new, expanded_.contains(found->second)),
                       found->second);
    }
    return found->second;
  }

  Key key_of(const Arrival& arrival, Naming& naming) {
    Key key = steering_conditions(product_, arrival, naming);
    std::ranges::sort(key);
    for (const auto& [location, value] : naming.equalities()) {
      if (product_.steers(location, arrival.pair)) {
        key.push_back(value);
      }
    }
    return key;
  }

  std::vector<Term> flag_facts(const Arrival& arrival, Naming& naming, SatSolver& solver) {
    const auto holds = [&](Term fact) { return implied(solver, arrival.conditions, fact); };
    return flags_ ? flags_->facts(arrival, naming, holds) : std::vector<Term>{};
  }

  void add_entry(const Arrival& arrival, Naming& naming, const Lead& lead, SatSolver& solver) {
    std::vector<Term> conjuncts = steering_conditions(product_, arrival, naming);
    std::ranges::copy(flag_facts(arrival, naming, solver), std::back_inserter(conjuncts));
    std::ranges::copy(
        extra_.relations || extra_.leads ? lead.conditions : counters_.guess(arrival, naming),
        std::back_inserter(conjuncts));
    if (extra_.leads) {
      conjuncts = conjuncts_of(terms_, terms_.all_of(conjuncts));
    }
    if (precision_ == Precision::split) {
      std::ranges::copy(computed_values(product_, arrival, naming), std::back_inserter(conjuncts));
    }
    graph_.entries.push_back({arrival.pair,
                              naming.equalities(),
                              std::move(conjuncts),
                              {},
                              kStart,
                              {},
                              UINT64_MAX,
                              arrival.suspended});
  }

  // Drops the facts that do not hold of the arrival. Returns whether there were any.
  bool weaken(EntryIndex index, const Arrival& arrival, SatSolver& solver) {
    Entry& entry = graph_.entries[index];
    const Valuation arrived = [&](Symbol location) {
      return find_binding(arrival.values, location)->value;
    };
    Substitution on_arrival(terms_, [&](Term leaf) { return read_leaf(terms_, leaf, arrived); });
    bool changed = false;
    for (size_t next = 0; next < entry.equalities.size() && !changed; ++next) {
      const Term value = entry.equalities[next].value;
      const bool is_leaf = terms_[value].op == Op::leaf;
      changed = (is_leaf ? read_leaf(terms_, value, arrived) : on_arrival(value)) !=
                arrival.values[next].value;
    }
    if (changed) {
      Bindings joined = Naming::join(terms_, entry.equalities, arrival.values);
      changed = joined != entry.equalities;
      entry.equalities = std::move(joined);
    }
    const auto is_broken = [&](Term conjunct) {
      return !implied(solver, arrival.conditions, on_arrival(conjunct));
    };
    if (relations_) {
      relations_->retract(index, entry.conjuncts);
    }
    // Of the many conjuncts of a lead, most arrivals break none.
    if (!extra_.leads || is_broken(terms_.all_of(entry.conjuncts))) {
      changed = std::erase_if(entry.conjuncts, is_broken) > 0 || changed;
    }
    return (relations_ && relations_->cover(index, arrival, on_arrival, solver, entry.conjuncts)) ||
           changed;
  }

  Product& product_;
  Terms& terms_;
  const Precision precision_;
  const Extra extra_;
  PathSearch* paths_;
  SearchStatistics& statistics_;
  const CounterGuesses counters_;
  const std::vector<SharedPair> compared_;
  const Sided<std::vector<uint32_t>> order_;
  const Sided<std::vector<uint32_t>> loop_ends_;
  const Sided<std::vector<uint32_t>> distances_;

  std::optional<EntryRelations> relations_;
  std::optional<Flags> flags_;
  std::vector<Symbol> words_;

  KnownAnswers answers_;
  Graph graph_;
  std::map<EntryIndex, Bindings> leads_;
  std::map<Pair, std::map<Key, EntryIndex>> entries_;
  std::set<std::pair<Priority, EntryIndex>> pending_;  // by priority, lowest first
  bool doubted_ = false;                               // some entry's facts do not imply the claim
  bool doubted_stores_ = false;                        // and it is one in which the claim can hold
  std::set<uint32_t> doubted_pairs_;
  std::set<EntryIndex> expanded_;
  size_t leaps_ = 0;
  size_t failed_routes_ = 0;
  size_t leaps_for_shorter_ = 0;
  std::optional<Counterexample> shortest_;
};

}  // namespace

ForwardResult run_pass(Product& product, std::shared_ptr<const Frame> frame, Precision precision,
                       Extra extra, PathSearch* paths, SearchStatistics& statistics) {
  return Explorer(product, std::move(frame), precision, extra, paths, statistics).run();
}

}  // namespace leapcert
