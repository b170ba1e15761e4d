#include "prover/engine/search/differences.h"

#include "prover/engine/search/decide.h"
#include "prover/engine/search/minimise.h"
#include "prover/engine/search/path_search.h"

namespace leapcert {
namespace {

// Whether the sides are in step is judged by a bounded search. If that errs, two ways may be
// listed as one.
constexpr size_t kLeapsToFindAgreement = 200;

// One side's concrete run, asked where it rests as more and more of the packet is given.
class Rests {
 public:
  Rests(const Terms& terms, const Automaton& automaton, const Counterexample& example)
      : automaton_(automaton) {
    const Side side = automaton.side;
    run_ =
        run_automaton(terms, automaton, example.packet, example.stores[side], example.noise[side],
                      [this](const Step& step, Evaluator&) { steps_.push_back(step); });
  }

  Template after(uint32_t given) {
    for (; next_ < steps_.size(); ++next_) {
      const Step& step = steps_[next_];
      if (step.offset + automaton_.states[step.state].need > given) {
        return {step.state, given - step.offset};
      }
    }
    return {run_.end, given - run_.offset};
  }

 private:
  const Automaton& automaton_;
  std::vector<Step> steps_;
  Run run_;
  size_t next_ = 0;
};

class Lister {
 public:
  Lister(Terms& terms, const Problem& problem, DifferenceOptions options, const Deadline& deadline)
      : terms_(terms),
        whole_(terms, problem, deadline),
        rest_(problem),
        options_(std::move(options)),
        deadline_(deadline) {}

  // A counterexample of another way than `last` and those before it.
  std::optional<Counterexample> next_after(const Counterexample& last) {
    exclude(last);
    Product product(terms_, rest_, deadline_);
    product.exclude(excluded_);
    std::optional<Counterexample> example = find_counterexample(product, statistics_);
    if (!example) {
      return std::nullopt;
    }
    return minimise(terms_, rest_, std::move(*example), deadline_,
                    [this](const Counterexample& plainer) { return !is_excluded(plainer); });
  }

 private:
  // The cut templates after the start and after each whole leap.
  std::vector<Pair> pairs_of(const Counterexample& example) const {
    Rests left(terms_, rest_.automata.left, example);
    Rests right(terms_, rest_.automata.right, example);
    std::vector<Pair> pairs;
    for (uint32_t given = 0; given <= example.packet.width();
         given += whole_.leap_size(pairs.back())) {
      pairs.push_back(cut({{left.after(given), right.after(given)}}));
      if (pairs.back().finished()) {
        break;
      }
    }
    return pairs;
  }

  static Exclusions::Turn turn_to(const std::vector<Pair>& pairs, size_t index) {
    return {index > 0 ? std::optional(pairs[index - 1]) : std::nullopt, pairs[index]};
  }

  bool is_excluded(const Counterexample& example) const {
    const std::vector<Pair> pairs = pairs_of(example);
    for (size_t index = 0; index < pairs.size(); ++index) {
      if (excluded_.turns.contains(turn_to(pairs, index))) {
        return true;
      }
    }
    return excluded_.ends.contains(pairs.back());
  }

  Term agreement_in(const Pair& pair) const {
    const bool aligned =
        pair.left.count == pair.right.count || rest_.claim.relation == Relation::unconstrained;
    return aligned && whole_.accepts(pair, Side::left) && whole_.accepts(pair, Side::right)
               ? options_.same_headers
               : kFalse;
  }

  bool is_in_step(std::span<const Pair> pairs, size_t leaps) {
    RouteRun run(whole_);
    for (const Pair& pair : pairs) {
      if (!run.leap_to(pair)) {
        return false;
      }
    }
    if (run.solve(agreement_in(run.pair()), statistics_)) {
      return true;
    }
    const auto goal = [this](const Pair& pair) { return agreement_in(pair); };
    return !run.pair().finished() && PathSearch(whole_, statistics_, run, goal).advance(leaps);
  }

  // How many of the pairs, from the first, are in step.
  size_t count_in_step(const std::vector<Pair>& pairs) {
    const size_t leaps = kLeapsToFindAgreement + 2 * pairs.size() +
                         rest_.automata.left.states.size() + rest_.automata.right.states.size();
    size_t known = 0;
    for (size_t beyond = pairs.size(); known < beyond;) {
      const size_t middle = (known + beyond) / 2;
      if (is_in_step(std::span(pairs).first(middle + 1), leaps)) {
        known = middle + 1;
      } else {
        beyond = middle;
      }
    }
    return known;
  }

  void exclude(const Counterexample& example) {
    const std::vector<Pair> pairs = pairs_of(example);
    const size_t in_step = count_in_step(pairs);
    const Sided<Run> runs = replay(terms_, rest_, example);
    const Breach breach = find_breach(terms_, rest_.claim, runs.left, runs.right);
    Evaluator at_end = store_evaluator(terms_, runs.left.store, runs.right.store);
    const auto differs = [&](Term output) { return !at_end.holds(output); };

    if (breach == Breach::on_accept && in_step == pairs.size()) {
      std::erase_if(options_.outputs_on_failure, differs);
      std::erase_if(options_.outputs, differs);
    } else if (breach == Breach::on_failure && in_step + 1 >= pairs.size() &&
               std::ranges::any_of(options_.outputs_on_failure, differs)) {
      // Two sides that fail together are out of step only in their last leap.
      std::erase_if(options_.outputs_on_failure, differs);
    } else if (in_step < pairs.size()) {
      excluded_.turns.insert(turn_to(pairs, in_step));
    } else {
      excluded_.ends.insert(pairs.back());
    }
    rest_.claim.on_accept = terms_.all_of(options_.outputs);
    if (rest_.claim.on_failure) {
      rest_.claim.on_failure =
          terms_.bit_and(options_.same_error, terms_.all_of(options_.outputs_on_failure));
    }
  }

  Terms& terms_;
  Product whole_;
  Problem rest_;  // without the outputs that are known to differ
  Exclusions excluded_;
  DifferenceOptions options_;
  const Deadline& deadline_;
  SearchStatistics statistics_;
};

}  // namespace

Differences list_differences(Terms& terms, const Problem& problem, Counterexample first,
                             DifferenceOptions options, const Deadline& deadline) {
  const size_t most = options.most;
  Differences found{{std::move(first)}};
  Lister lister(terms, problem, std::move(options), deadline);
  try {
    while (std::optional<Counterexample> next = lister.next_after(found.examples.back())) {
      if (found.examples.size() >= most) {
        return found;
      }
      found.examples.push_back(std::move(*next));
    }
    found.complete = true;
  } catch (const Undecided&) {
    found.timed_out = true;
  }
  return found;
}

}  // namespace leapcert
