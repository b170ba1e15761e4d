// The ways in which a parser reads its packet.
#pragma once

#include "prover/lang/machine/lengths.h"
#include "prover/lang/machine/storage.h"

namespace leapcert::p4 {

// Each read may end the flow's state, and throws `InputError` at `position` if it is not supported.
// A read that fails consumes nothing. `name` is for traces.
class Packet {
 public:
  // With `whole_bytes`, a run-time length that is no multiple of 8 is a ParserInvalidArgument.
  Packet(Flow& flow, bool whole_bytes)
      : flow_(flow), terms_(flow.terms()), whole_bytes_(whole_bytes) {}

  // A value of a fixed size, with its headers valid.
  Value read(const Type& type, bool consumes, const std::string& name, Position position);
  // The same, from the front of `size` bits that are all consumed.
  Value read_from_front(const Type& type, uint32_t size, const std::string& name,
                        Position position);
  // A header whose one varbit takes `length` bits.
  Value read(const Type& header, Term length, const std::string& name, Position position);
  void advance(Term length, Position position);
  // In bytes. The core knows no length, so it is an input, which the claim ties to the packet.
  Term length();

 private:
  // A run of bits of a run-time length, between two of fixed lengths.
  struct Request {
    uint32_t before = 0;
    uint32_t after = 0;
    std::optional<uint32_t> capacity;  // of the varbit; none if the bits are skipped
    Term length;
    std::string name;
    Position position;
    // The variables that take the fixed bits, the length and the varbit, where these have bits.
    std::optional<uint32_t> fixed;
    uint32_t taken = 0;
    std::optional<uint32_t> data;
  };

  Value read_fixed(const Type& type, uint32_t size, bool consumes, const std::string& name,
                   Position position);
  Value unpack(const Type& type, const std::function<Term(uint32_t, uint32_t)>& fixed_bits,
               const Value& varbit) const;
  void read_variable(Request& request);
  void split_on_length(const Request& request, const std::vector<uint64_t>& lengths,
                       bool may_be_longer);
  void read_one_length(const Request& request, uint32_t length);
  void read_in_loop(const Request& request, uint32_t stride);
  void read_into_back(std::optional<uint32_t> variable, uint32_t width, const std::string& name,
                      std::optional<uint32_t> overrun);
  void require_room(const Request& request, Term length);

  Flow& flow_;
  Terms& terms_;
  bool whole_bytes_;
  std::optional<uint32_t> length_;
  std::optional<uint32_t> overrun_;
};

}  // namespace leapcert::p4
