// How guarded strings become packets.
//
// A symbol is one bit for each primitive test, and then the number of an action, or 0 for "halt".
// So `a p a'` is two symbols: the atom a with p, and the atom a' with halt.
#pragma once

#include <unordered_map>

#include "prover/lang/api/lowered.h"
#include "prover/lang/gkat/syntax.h"

namespace leapcert::gkat {

inline constexpr uint32_t kHalt = 0;

class Alphabet : public Notation {
 public:
  // Has the names of all these files, in order. It may not outlive their sources.
  explicit Alphabet(const std::vector<const File*>& files);

  uint32_t test_bit(std::string_view test) const { return test_bits_.at(test); }
  uint32_t action_code(std::string_view action) const { return action_codes_.at(action); }
  uint32_t atom_bits() const { return static_cast<uint32_t>(tests_.size()); }
  uint32_t action_bits() const;

  // A case of a state: under `when`, this action comes next, or `kHalt`.
  struct Move {
    Term when;
    uint32_t code = kHalt;
  };
  Term guard_of(Terms& terms, Move move) const;
  Move move_of(const Terms& terms, Term guard) const;  // undoes `guard_of`

  std::string_view test_name(uint32_t bit) const { return tests_.at(bit); }
  std::string_view action_name(uint32_t code) const {
    return code == kHalt ? "(end)" : actions_.at(code);
  }

  // The tests and the action that these guards read, by name.
  std::vector<Field> keys_of(const Terms& terms, std::span<const Term> guards) const;

  const char* noun() const override { return "guarded string"; }
  uint32_t symbol_bits() const override { return atom_bits() + action_bits(); }
  // "{b1 b2} p {}": each atom lists the tests that hold.
  std::string spell(const BitVector& packet) const override;
  BitVector read(const SourceFile& text) const override;

 private:
  std::vector<std::string_view> tests_;
  std::vector<std::string_view> actions_ = {""};  // by code
  std::unordered_map<std::string_view, uint32_t> test_bits_;
  std::unordered_map<std::string_view, uint32_t> action_codes_;
};

}  // namespace leapcert::gkat
