// One parser of one file, for the commands that compare nothing, and what `lower` prints.
#pragma once

#include "prover/lang/registry.h"
#include "prover/tasks/request/request.h"

namespace leapcert {

class SingleParser {
 public:
  // Reads the request's left file. Throws `InputError`, as `lower` does.
  explicit SingleParser(Request asked);

  // Takes the file's first parser, with a warning if it has more.
  LoweredParser& lower(std::optional<ClaimKind> claim, bool for_single_runs = false);

  Request request;
  Sources sources;
  Terms terms;
  OpenedFile file;
  std::unique_ptr<LoweredParser> parser;
};

struct LowerCommand {
  Request request;  // with no right file, the left one is lowered alone
  std::optional<Side> side;
  bool claim_text = false;
  bool json = false;
};

struct LoweredText {
  std::string parser;
  std::string text;  // core text, or the claim
  bool is_claim = false;
  std::vector<std::string> warnings;
};

// Throws `InputError`.
LoweredText lower_to_text(const LowerCommand& command);

}  // namespace leapcert
