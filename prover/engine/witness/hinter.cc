#include "prover/engine/witness/hinter.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "prover/base/error.h"

namespace leapcert {
namespace {

constexpr uint32_t kAssumed = UINT32_MAX;
constexpr uint32_t kUnused = UINT32_MAX;

// The same for every order of the literals.
uint64_t hash_of(std::span<const int32_t> literals) {
  uint64_t hash = 0;
  for (const int32_t literal : literals) {
    uint64_t mixed = static_cast<uint64_t>(literal) * 0x9e3779b97f4a7c15ULL;
    mixed = (mixed ^ (mixed >> 31U)) * 0xbf58476d1ce4e5b9ULL;
    hash += mixed ^ (mixed >> 29U);
  }
  return hash;
}

}  // namespace

Hinter::Hinter(const certchecker::Cnf& cnf)
    : given_(cnf.size()),
      watches_(slot_of(-cnf.variables) + 1),
      is_true_(watches_.size()),
      reasons_(variable_of(cnf.variables) + 1),
      marked_(reasons_.size()) {
  clauses_.reserve(given_ + reasons_.size());
  literals_.reserve(3 * given_);
  for (size_t number = 1; number <= cnf.size(); ++number) {
    if (const ClauseIndex index = store(cnf.clause(number), {}); clauses_[index].size > 1) {
      watch(index);
    }
  }
  for (ClauseIndex index = 0; index < given_ && !refuted_; ++index) {
    const std::span<const int32_t> literals = cnf.clause(index + 1);
    if (literals.size() > 1 || (literals.size() == 1 && is_true(literals[0]))) {
      continue;
    }
    if (literals.empty() || is_true(-literals[0])) {
      derive_from_units(index, {});
    } else {
      assign(literals[0], index);
      settle();
    }
  }
}

Hinter::ClauseIndex Hinter::store(std::span<const int32_t> literals,
                                  std::span<const ClauseIndex> hints) {
  clauses_.push_back({literals_.size(), static_cast<uint32_t>(literals.size()), false, false,
                      hints_.size(), static_cast<uint32_t>(hints.size())});
  literals_.insert(literals_.end(), literals.begin(), literals.end());
  hints_.insert(hints_.end(), hints.begin(), hints.end());
  return static_cast<ClauseIndex>(clauses_.size() - 1);
}

void Hinter::watch(ClauseIndex index) {
  const std::span<const int32_t> literals = literals_of(index);
  constexpr size_t kUsualWatches = 4;
  for (const size_t own : {0U, 1U}) {
    std::vector<Watch>& watches = watches_[slot_of(literals[own])];
    watches.reserve(kUsualWatches);
    watches.push_back({index, literals[1 - own]});
  }
}

void Hinter::assign(int32_t literal, ClauseIndex reason) {
  is_true_[slot_of(literal)] = 1;
  reasons_[variable_of(literal)] = reason;
  trail_.push_back(literal);
}

std::optional<Hinter::ClauseIndex> Hinter::propagate() {
  while (propagated_ < trail_.size()) {
    const int32_t falsified = -trail_[propagated_++];
    std::vector<Watch>& watches = watches_[slot_of(falsified)];
    for (size_t next = 0; next < watches.size();) {
      Watch& current = watches[next];
      if (is_true(current.blocker)) {
        ++next;
        continue;
      }
      const std::span<int32_t> literals = literals_of(current.clause);
      if (literals[0] == falsified) {
        std::swap(literals[0], literals[1]);
      }
      current.blocker = literals[0];
      const auto open = std::find_if(literals.begin() + 2, literals.end(),
                                     [this](int32_t literal) { return !is_true(-literal); });
      const bool deleted = clauses_[current.clause].deleted;
      if (deleted || open != literals.end()) {
        if (!deleted) {
          std::swap(literals[1], *open);
          watches_[slot_of(literals[1])].push_back(current);
        }
        current = watches.back();
        watches.pop_back();
        continue;
      }
      if (is_true(-literals[0])) {
        return current.clause;
      }
      if (!is_true(literals[0])) {
        assign(literals[0], current.clause);
      }
      ++next;
    }
  }
  return std::nullopt;
}

// The reasons that lead to `conflict`, each after those that it rests on.
std::vector<Hinter::ClauseIndex> Hinter::explain(ClauseIndex conflict) {
  std::vector<ClauseIndex> hints;
  std::vector<size_t> visited;
  std::vector<std::pair<ClauseIndex, size_t>> stack = {{conflict, 0}};
  while (!stack.empty()) {
    auto& [clause, next] = stack.back();
    if (next == clauses_[clause].size) {
      hints.push_back(clause);
      stack.pop_back();
    } else if (const size_t variable = variable_of(literals_of(clause)[next++]);
               marked_[variable] == 0) {
      marked_[variable] = 1;
      visited.push_back(variable);
      if (reasons_[variable] != kAssumed) {
        stack.emplace_back(reasons_[variable], 0);
      }
    }
  }
  for (const size_t variable : visited) {
    marked_[variable] = 0;
  }
  return hints;
}

// Stores `kept`, which is `clause` without the literals that are false for good.
void Hinter::derive_from_units(ClauseIndex clause, std::span<const int32_t> kept) {
  unit_hints_.clear();
  for (const int32_t literal : literals_of(clause)) {
    if (kept.empty() || literal != kept[0]) {
      unit_hints_.push_back(reasons_[variable_of(literal)]);
    }
  }
  unit_hints_.push_back(clause);
  const ClauseIndex derived = store(kept, unit_hints_);
  if (kept.empty()) {
    refuted_ = true;
  } else {
    reasons_[variable_of(kept[0])] = derived;
    clauses_[derived].is_propagated = true;
  }
}

void Hinter::settle() {
  const std::optional<ClauseIndex> conflict = propagate();
  for (; settled_ < trail_.size(); ++settled_) {
    const ClauseIndex reason = reasons_[variable_of(trail_[settled_])];
    if (clauses_[reason].size > 1) {
      derive_from_units(reason, {&trail_[settled_], 1});
    }
  }
  if (conflict) {
    derive_from_units(*conflict, {});
  }
}

void Hinter::add_lemma(std::span<const int32_t> lemma) {
  if (std::ranges::any_of(lemma, [this](int32_t literal) { return is_true(literal); })) {
    return;
  }
  std::vector<int32_t> open;
  for (const int32_t literal : lemma) {
    if (!is_true(-literal)) {
      open.push_back(literal);
      assign(-literal, kAssumed);
    }
  }
  const std::optional<ClauseIndex> conflict = propagate();
  if (!conflict) {
    throw std::logic_error("every lemma of the SAT solver follows by unit propagation");
  }
  const ClauseIndex index = store(open, explain(*conflict));
  for (; trail_.size() > settled_; trail_.pop_back()) {
    is_true_[slot_of(trail_.back())] = 0;
  }
  propagated_ = settled_;
  if (open.size() == 1) {
    assign(open[0], index);
    settle();
  } else {
    watch(index);
    lemmas_by_hash_.emplace(hash_of(lemma), index);
  }
}

void Hinter::delete_lemma(std::span<const int32_t> lemma) {
  const auto [first, last] = lemmas_by_hash_.equal_range(hash_of(lemma));
  if (first != last) {
    const auto oldest = std::ranges::min_element(
        first, last, {}, [](const auto& hash_and_index) { return hash_and_index.second; });
    clauses_[oldest->second].deleted = true;
    lemmas_by_hash_.erase(oldest);
  }
}

// For each clause, the lemma of the witness that cites it or derives it on the way. That is the
// clause itself where it needs to be a lemma of its own, and `kUnused` where nothing needs it.
std::vector<Hinter::ClauseIndex> Hinter::hosts() const {
  std::vector<ClauseIndex> hosts(clauses_.size(), kUnused);
  hosts.back() = static_cast<ClauseIndex>(hosts.size() - 1);
  for (size_t index = clauses_.size(); index-- > given_;) {
    if (hosts[index] == kUnused) {
      continue;
    }
    for (const ClauseIndex hint : hints_of(index)) {
      const bool has_one_user = hosts[hint] == kUnused || hosts[hint] == hosts[index];
      hosts[hint] = clauses_[hint].is_propagated && has_one_user ? hosts[index] : hint;
    }
  }
  return hosts;
}

format::Witness Hinter::trimmed_witness() const {
  ensure(refuted_, "a witness ends in a conflict");
  const std::vector<ClauseIndex> host_of = hosts();
  std::vector<ClauseIndex> needed;
  for (auto index = static_cast<ClauseIndex>(given_); index < clauses_.size(); ++index) {
    if (host_of[index] != kUnused) {
      needed.push_back(index);
    }
  }
  // Each lemma comes right after the literals that it derives on the way.
  std::ranges::stable_sort(needed, {}, [&](ClauseIndex index) { return host_of[index]; });

  format::Witness witness;
  std::vector<uint32_t> numbers(clauses_.size());
  std::iota(numbers.begin(), numbers.end(), 1);
  std::vector<ClauseIndex> last_cited_by(clauses_.size(), kUnused);
  std::vector<uint32_t> hints;
  for (const ClauseIndex index : needed) {
    const ClauseIndex host = host_of[index];
    for (const ClauseIndex hint : hints_of(index)) {
      if (host_of[hint] == hint && std::exchange(last_cited_by[hint], host) != host) {
        hints.push_back(numbers[hint]);
      }
    }
    if (host == index) {
      format::Lemma& lemma = *witness.add_lemmas();
      const Clause& clause = clauses_[index];
      const auto literals = std::span(literals_).subspan(clause.first_literal, clause.size);
      lemma.mutable_literals()->Add(literals.begin(), literals.end());
      lemma.mutable_hints()->Add(hints.begin(), hints.end());
      hints.clear();
      numbers[index] = static_cast<uint32_t>(given_) + static_cast<uint32_t>(witness.lemmas_size());
    }
  }
  return witness;
}

}  // namespace leapcert
