// Lowers P4 and runs it on packets, for the tests of this folder.
#pragma once

#include <map>
#include <string>

#include "prover/core/interpreter.h"
#include "prover/frontend/language.h"

namespace leapcert::testing {

struct Outcome {
  std::string end;  // "accept", or the name of the error
  uint32_t offset = 0;
  // Each is a number as `BitVector::to_number` writes it, the name of a value, "undefined", or
  // "absent" for the field of an invalid header. A varbit is "length:hex digits".
  std::map<std::string, std::string> fields;
  std::map<std::string, uint32_t> header_offsets;  // where each was last extracted
  std::string trace;                               // the user's states, with spaces between
};

struct RunOptions {
  ReadOptions read = {};
  std::string selector = {};
  size_t parser = 0;
  Undefined undefined = Undefined::arbitrary;
  ClaimKind claim = ClaimKind::errors;
};

// One parser of a file, lowered for single runs.
class Runner {
 public:
  // Throws `InputError`.
  explicit Runner(const std::string& path, const RunOptions& options = {});

  // Inputs that are not named start as zero, and noise is all ones.
  Outcome run(const BitVector& packet, const std::map<std::string, uint64_t>& inputs = {}) const;
  Outcome run(std::string_view hex, const std::map<std::string, uint64_t>& inputs = {}) const;

  const Program& program() const { return *program_; }
  const LoweredParser& parser() const { return *parser_; }
  const Terms& terms() const { return terms_; }

 private:
  Sources sources_;
  Terms terms_;
  SharedCodes codes_;
  std::unique_ptr<Program> program_;
  std::unique_ptr<LoweredParser> parser_;
};

// Spaces are passed over.
BitVector packet_from_hex(std::string_view hex);

}  // namespace leapcert::testing
