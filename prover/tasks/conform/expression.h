// Arithmetic and conditions over the fields of one header, as whole numbers.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "prover/core/terms.h"

namespace leapcert::conform {

using Values = std::vector<mpz_class>;  // of each field of a header

struct Expression {
  enum class Kind {
    number,
    field,
    negation,
    sum,
    difference,  // never below 0
    product,
    mask,
    equal,
    less,
    both,
    either,
  };

  static Expression number(uint64_t value);
  static Expression field(size_t index, uint32_t offset, uint32_t width);
  static Expression apply(Kind kind, std::vector<Expression> operands);

  uint64_t evaluate(const Values& values) const;
  // Where the header is the window.
  Term term(Terms& terms) const;
  Term condition(Terms& terms) const;
  // The parts that `&&` joins.
  std::vector<Expression> conjuncts() const;
  bool shares_a_field_with(const std::set<size_t>& others) const;

  Kind kind = Kind::number;
  uint64_t value = 0;   // or the field's index
  uint32_t offset = 0;  // of the field
  uint32_t width = 1;   // that holds any value of it
  std::vector<Expression> operands = {};
  std::set<size_t> fields = {};       // that it reads
  std::set<uint64_t> constants = {};  // that it mentions
};

using Conditions = std::vector<Expression>;  // all hold

std::set<size_t> fields_of(const Conditions& conditions);

}  // namespace leapcert::conform
