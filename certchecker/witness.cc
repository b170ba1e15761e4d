#include "certchecker/witness.h"

#include "certchecker/validate_terms.h"

namespace certchecker {
namespace {

// A set of literals that are taken as true.
class Assumptions {
 public:
  explicit Assumptions(int32_t variables)
      : variables_(variables), is_true_(2 * static_cast<size_t>(variables) + 1) {}

  bool has(int32_t literal) const { return is_true_[place_of(literal)]; }

  void add(int32_t literal) {
    is_true_[place_of(literal)] = true;
    added_.push_back(literal);
  }

  void clear() {
    for (const int32_t literal : added_) {
      is_true_[place_of(literal)] = false;
    }
    added_.clear();
  }

 private:
  size_t place_of(int32_t literal) const {
    return static_cast<size_t>(variables_ + int64_t{literal});
  }

  int32_t variables_;
  std::vector<bool> is_true_;
  std::vector<int32_t> added_;
};

// Shows that no assignment satisfies `cnf` and falsifies `lemma`.
void check_lemma(const Cnf& cnf, const format::Lemma& lemma, Assumptions& assumed, Budget& budget) {
  check_known(lemma);
  assumed.clear();
  for (const int32_t literal : lemma.literals()) {
    require(literal != 0 && literal >= -cnf.variables && literal <= cnf.variables,
            "there is no literal ", literal);
    assumed.add(-literal);
  }
  bool conflict = false;
  for (const uint32_t hint : lemma.hints()) {
    require(hint >= 1 && hint <= cnf.size(), "hint ", hint, " is not an earlier clause");
    budget.spend(cnf.clause(hint).size());
    int32_t remaining = 0;
    for (const int32_t literal : cnf.clause(hint)) {
      if (!assumed.has(-literal)) {
        require(remaining == 0, "hint ", hint, " has two literals left");
        remaining = literal;
      }
    }
    conflict = remaining == 0;
    if (!conflict) {
      assumed.add(remaining);
    }
  }
  require(conflict, "its hints reach no conflict");
}

}  // namespace

void check_witness(Cnf cnf, const format::Witness& witness, Budget& budget) {
  Assumptions assumed(cnf.variables);
  bool ends_empty = false;
  for (const format::Lemma& lemma : witness.lemmas()) {
    within([&] { check_lemma(cnf, lemma, assumed, budget); }, "lemma ", cnf.size() + 1);
    cnf.add({lemma.literals().data(), static_cast<size_t>(lemma.literals_size())});
    ends_empty = lemma.literals().empty();
  }
  require(ends_empty, "the witness does not end with the empty clause");
}

}  // namespace certchecker
