#include "prover/engine/search/minimise.h"

#include <set>

namespace leapcert {
namespace {

// Each trial replays both runs, so a long run gets only as many trials as this many steps allow. An
// ordinary packet needs far fewer.
constexpr uint64_t kMaxReplayedSteps = 1U << 15U;

constexpr uint32_t kBitsPerStep = 256;  // copying this much of the packet costs about a step

class Minimiser {
 public:
  Minimiser(const Terms& terms, const Problem& problem, Counterexample example,
            const Deadline& deadline, const IsWanted& is_wanted)
      : terms_(terms),
        problem_(problem),
        deadline_(deadline),
        is_wanted_(is_wanted),
        example_(std::move(example)) {}

  Counterexample run() {
    ensure(breaks_claim(), "a counterexample breaks the claim when it is replayed");
    do {
      changed_ = false;
      clear_stores();
      for (BitVector* bits : {&example_.noise.left, &example_.noise.right, &example_.packet}) {
        clear(*bits, nullptr, 0, bits->width());
      }
      shorten();
    } while (changed_);

    const Sided<Run> runs = replay(terms_, problem_, example_);
    for (const Side side : kSides) {
      const uint32_t used = runs[side].noise_used;
      example_.noise[side] = example_.noise[side].followed_by({used, 0}).slice(0, used);
    }
    return std::move(example_);
  }

 private:
  bool breaks_claim() {
    Sided<Run> runs;
    for (const Side side : kSides) {
      runs[side] = run_automaton(terms_, problem_.automata[side], example_.packet,
                                 example_.stores[side], example_.noise[side],
                                 [this](const Step&, Evaluator&) { ++replayed_steps_; });
    }
    return find_breach(terms_, problem_.claim, runs.left, runs.right) != Breach::none;
  }

  // Keeps `value` in `bits`, and in the shared variable `twin`, if the claim is still broken.
  bool try_value(BitVector& bits, BitVector* twin, const BitVector& value) {
    deadline_.check();
    replayed_steps_ += 1 + example_.packet.width() / kBitsPerStep;
    if (replayed_steps_ > kMaxReplayedSteps) {
      return false;
    }
    const BitVector previous = bits;
    const auto store = [&](const BitVector& stored) {
      bits = stored;
      if (twin != nullptr) {
        *twin = stored;
      }
    };
    store(value);
    if (breaks_claim() && (!is_wanted_ || is_wanted_(example_))) {
      changed_ = true;
      return true;
    }
    store(previous);
    return false;
  }

  // Tries a whole range first, and then its halves.
  void clear(BitVector& bits, BitVector* twin, uint32_t offset, uint32_t width) {
    const mpz_class set_bits = bits.slice(offset, width).value() << (bits.width() - offset - width);
    if (set_bits == 0 || try_value(bits, twin, {bits.width(), bits.value() - set_bits}) ||
        mpz_popcount(set_bits.get_mpz_t()) == 1) {
      return;
    }
    clear(bits, twin, offset, width / 2);
    clear(bits, twin, offset + width / 2, width - width / 2);
  }

  void clear_stores() {
    Sided<std::set<uint32_t>> shared;
    for (const SharedPair& pair : problem_.claim.shared) {
      shared.left.insert(pair.left);
      shared.right.insert(pair.right);
      BitVector& value = example_.stores.left[pair.left];
      clear(value, &example_.stores.right[pair.right], 0, value.width());
    }
    for (const Side side : kSides) {
      for (uint32_t variable = 0; variable < example_.stores[side].size(); ++variable) {
        if (BitVector& value = example_.stores[side][variable]; !shared[side].contains(variable)) {
          clear(value, nullptr, 0, value.width());
        }
      }
    }
  }

  // The results can only change where a state's window ends.
  void shorten() {
    const uint32_t unit = problem_.claim.unit;
    std::set<uint32_t> lengths = {0};
    for (const Side side : kSides) {
      const Automaton& automaton = problem_.automata[side];
      run_automaton(terms_, automaton, example_.packet, example_.stores[side], example_.noise[side],
                    [&](const Step& step, Evaluator&) {
                      const uint32_t end = step.offset + automaton.states[step.state].need;
                      lengths.insert((end + unit - 1) / unit * unit);
                    });
    }
    // A long route keeps its shortest and its longest few: the search has looked at most of the
    // others.
    constexpr size_t kEndLengths = 8;
    while (lengths.size() > 2 * kEndLengths) {
      lengths.erase(std::next(lengths.begin(), kEndLengths));
    }
    for (const uint32_t length : lengths) {
      if (length >= example_.packet.width() ||
          try_value(example_.packet, nullptr, example_.packet.slice(0, length))) {
        return;
      }
    }
  }

  const Terms& terms_;
  const Problem& problem_;
  const Deadline& deadline_;
  const IsWanted& is_wanted_;
  Counterexample example_;
  bool changed_ = false;
  uint64_t replayed_steps_ = 0;
};

}  // namespace

Counterexample minimise(const Terms& terms, const Problem& problem, Counterexample example,
                        const Deadline& deadline, const IsWanted& is_wanted) {
  return Minimiser(terms, problem, std::move(example), deadline, is_wanted).run();
}

}  // namespace leapcert
