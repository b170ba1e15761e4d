// Runs one parser on packets, or matches a text against a grammar.
#pragma once

#include <string>

#include "prover/base/source.h"
#include "prover/core/bit_vector.h"
#include "prover/lang/api/matcher.h"
#include "prover/tasks/explain/trace.h"
#include "prover/tasks/request/request.h"

namespace leapcert {

struct RunCommand {
  Request request;  // its left file, how to read it, and the unit of a grammar's symbols
  std::optional<std::string> hex;
  std::optional<std::string> pcap;
  std::optional<std::string> text;
  std::optional<std::string> text_file;
  bool crlf = false;
  std::optional<uint32_t> length;       // in bits
  std::vector<std::string> start_with;  // NAME=VALUE
  bool json = false;
};

struct PacketReport {
  uint32_t bits = 0;
  bool cut_by_capture = false;
  Trace trace;
  std::vector<NamedValue> fields;  // those that are present
};

struct RunReport {
  std::string parser;
  std::vector<std::string> warnings;
  std::vector<PacketReport> packets;
  bool from_capture = false;
};

// Throws `InputError`.
std::variant<RunReport, MatchResult> run_file(const RunCommand& command);

// Reads hex digits, four bits each, passing over `0x`, white space and `: - _ . ,` between them.
// Throws `InputError`.
BitVector parse_hex(const SourceFile& text);

}  // namespace leapcert
