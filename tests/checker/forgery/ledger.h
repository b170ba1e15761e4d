// Hands certificates to the checker, and counts how far the false ones get.
#pragma once

#include <map>
#include <unordered_set>

#include "tests/tools/support/certificates.h"

namespace leapcert::testing {

// Where the checker refuses. The last two are for refutations.
enum class Stage { form, definitions, initial, closure, claim, start, verdict };

class Ledger {
 public:
  // Fails the test if the checker accepts `forged`. Bytes that it has seen before do not count.
  // `false_obligations` is how many are left without an honest witness, if that is known.
  void submit(const std::string& means, const Certificate& forged, size_t false_obligations = 0);

  // Fails the test unless the checker accepts `honest`.
  void control(const Certificate& honest);

  size_t refused(const std::string& means, Stage stage) const;
  size_t refused_in_a_lemma(const std::string& means) const { return rows_.at(means).in_a_lemma; }
  size_t one_short(const std::string& means) const { return rows_.at(means).one_short; }
  size_t forgeries() const { return seen_.size(); }
  size_t controls() const { return controls_; }

  std::string table() const;

 private:
  struct Row {
    size_t made = 0;
    size_t accepted = 0;
    std::array<size_t, 7> by_stage = {};
    size_t in_a_lemma = 0;  // refused while a witness was replayed
    size_t one_short = 0;   // all obligations but one had honest witnesses
  };

  std::map<std::string, Row> rows_;
  Row total_;
  std::unordered_set<size_t> seen_;  // hashes
  size_t controls_ = 0;
};

}  // namespace leapcert::testing
