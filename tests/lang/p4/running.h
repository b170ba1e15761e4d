// Lowers P4 and runs it on packets, for the tests of this folder.
#pragma once

#include <map>
#include <string>

#include "prover/core/interpreter.h"
#include "prover/lang/api/language.h"

namespace leapcert::testing {

struct Outcome {
  std::string end;  // "accept", or the name of the error
  uint32_t offset = 0;
  // Each is a number as `BitVector::to_number` writes it, the name of a value, "undefined", or
  // "absent" for the field of an invalid header. A varbit is "length:hex digits".
  std::map<std::string, std::string> fields;
  // The valid headers, in the order of their declarations, as hex digits.
  std::vector<std::pair<std::string, std::string>> headers;
  std::map<std::string, uint32_t> header_offsets;  // where each was last extracted
  std::string trace;                               // the user's states, with spaces between
};

using Inputs = std::map<std::string, mpz_class>;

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
  Outcome run(const BitVector& packet, const Inputs& inputs = {}) const;
  Outcome run(std::string_view hex, const Inputs& inputs = {}) const;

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

// A whole program: `declarations`, then `parser P(packet_in p, out H h) { body }`. Unless
// `declarations` has a `struct H`, that holds the bytes `a` and `b` and the 16-bit `w`, each a
// header with the field `v`; a stack `s` of three bytes; and a `bit<8> x`.
std::string program(std::string_view body, std::string_view declarations = "");

// The same, where `statements` are all that the parser runs before it accepts.
std::string straight(std::string_view statements, std::string_view declarations = "");

// Runs the parser `P`, if there is one.
Outcome run_text(const std::string& text, std::string_view hex, const RunOptions& options = {});

// "line:column: message" of the error that lowering `text` throws, or "no error".
std::string refusal_of(const std::string& text, const RunOptions& options = {});

// Spaces are passed over.
BitVector packet_from_hex(std::string_view hex);

}  // namespace leapcert::testing
