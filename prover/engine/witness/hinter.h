// Turns a clausal proof into a hinted one, and trims it.
//
// Each lemma is re-derived by unit propagation, and the clauses that took part become its hints, as
// drat-trim does (Wetzler, Heule and Hunt, SAT 2014). Unlike there the pass is forward, and a
// literal that is fixed for good is derived only once: in a lemma of its own if several lemmas need
// it, and otherwise among the hints of the one that does.
#pragma once

#include <optional>
#include <unordered_map>

#include "certchecker/circuit.h"
#include "certificate.pb.h"

namespace leapcert {

class Hinter {
 public:
  explicit Hinter(const certchecker::Cnf& cnf);

  // Whether the clauses so far propagate to a conflict. Nothing more may be added then.
  bool refuted() const { return refuted_; }

  // `lemma` must follow by unit propagation.
  void add_lemma(std::span<const int32_t> lemma);
  void delete_lemma(std::span<const int32_t> lemma);

  // Only the lemmas that the conflict needs.
  format::Witness trimmed_witness() const;

 private:
  using ClauseIndex = uint32_t;  // one less than the checker's number, for the given clauses
  struct Clause {
    size_t first_literal = 0;  // the first two literals are watched
    uint32_t size = 0;
    bool deleted = false;
    bool is_propagated = false;  // a unit whose hints yield it with nothing assumed
    size_t first_hint = 0;
    uint32_t hint_count = 0;
  };
  struct Watch {
    ClauseIndex clause = 0;
    int32_t blocker = 0;  // if this literal is true, so is the clause
  };

  static size_t variable_of(int32_t literal) { return static_cast<size_t>(std::abs(literal)); }
  static size_t slot_of(int32_t literal) {
    return 2 * variable_of(literal) + (literal < 0 ? 1 : 0);
  }
  bool is_true(int32_t literal) const { return is_true_[slot_of(literal)] != 0; }
  std::span<int32_t> literals_of(ClauseIndex index) {
    return std::span(literals_).subspan(clauses_[index].first_literal, clauses_[index].size);
  }
  std::span<const ClauseIndex> hints_of(size_t index) const {
    return std::span(hints_).subspan(clauses_[index].first_hint, clauses_[index].hint_count);
  }

  ClauseIndex store(std::span<const int32_t> literals, std::span<const ClauseIndex> hints);
  void watch(ClauseIndex index);
  void assign(int32_t literal, ClauseIndex reason);
  std::optional<ClauseIndex> propagate();
  std::vector<ClauseIndex> explain(ClauseIndex conflict);
  // Propagates with nothing assumed, and gives each literal that follows a unit clause as its
  // reason.
  void settle();
  void derive_from_units(ClauseIndex clause, std::span<const int32_t> kept);
  std::vector<ClauseIndex> hosts() const;

  size_t given_ = 0;
  bool refuted_ = false;
  std::vector<int32_t> literals_;
  std::vector<ClauseIndex> hints_;
  std::vector<ClauseIndex> unit_hints_;  // scratch, for `derive_from_units`
  std::vector<Clause> clauses_;
  std::unordered_multimap<uint64_t, ClauseIndex> lemmas_by_hash_;
  std::vector<std::vector<Watch>> watches_;  // per literal
  std::vector<char> is_true_;                // per literal
  std::vector<ClauseIndex> reasons_;         // per variable
  std::vector<char> marked_;                 // per variable
  std::vector<int32_t> trail_;
  size_t propagated_ = 0;
  size_t settled_ = 0;  // this much of the trail holds for good
};

}  // namespace leapcert
