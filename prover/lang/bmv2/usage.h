// What the whole file does with each field, where that changes what the parser's steps mean.
//
// The switch keeps a field twice, as bytes and as a number. An extraction updates the number only
// if some operand in the file names the field, and a union that is copied names none of its own.
#pragma once

#include <tuple>

#include "prover/lang/bmv2/declarations.h"

namespace leapcert::bmv2 {

class Usage {
 public:
  enum class Use : uint8_t {
    number,             // anywhere
    number_afterwards,  // in what runs after the parsers
    extracted,
    copied_into,  // by `assign_union`
  };

  Usage(const Json& program, const Declarations& declarations);

  // `cell` counts from the start of the root. The elements of a stack share their uses.
  bool has(Use use, size_t root, uint32_t cell) const;
  // Whether a parser may write some header's `kValidField`.
  bool writes_valid_field() const { return writes_valid_field_; }

 private:
  void visit(const Json& value, bool is_code, bool is_in_parser);
  void note_operation(const std::string& op, const Json& target);
  void note_operand(Use use, const Json& operand);
  void note(Use use, Declarations::Space space, const Json& path);

  const Declarations& declarations_;
  std::set<std::tuple<Use, size_t, uint32_t, uint32_t>> spans_;  // root, first cell, cell count
  std::set<std::tuple<Use, size_t, uint32_t>> cells_;
  bool writes_valid_field_ = false;
};

}  // namespace leapcert::bmv2
