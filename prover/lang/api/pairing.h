// Finds which name on the right stands for which on the left.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "prover/lang/api/lowered.h"

namespace leapcert {

struct PairingOptions {
  std::vector<std::pair<std::string, std::string>> map;  // --map LEFT=RIGHT
  std::vector<std::string> ignore;                       // --ignore NAME
};

// Whether `name` is `prefix`, or a part of it such as `prefix.x` or `prefix[0]`.
bool is_within(std::string_view name, std::string_view prefix);

// One of a parser's fields or inputs.
struct Named {
  std::string name;
  std::vector<std::string> aliases;
  // Names pair only if these three are the same.
  uint32_t width = 0;
  Domain domain = Domain::number;
  Input::Kind kind = Input::Kind::parameter;
};

class Pairing {
 public:
  Pairing(const LoweredParser& left, const LoweredParser& right, const PairingOptions& options);

  // Per left name, the index of its partner. Names pair as --map says, else by their paths below
  // parameters that pair, else where a compiler may have flattened one path into the other. Only
  // the parts of parameters have paths: any other name is one whole.
  std::vector<std::optional<size_t>> pair(const Sided<std::vector<Named>>& names) const;

  // Those that pair by position.
  const std::vector<std::pair<std::string, std::string>>& parameters() const { return parameters_; }

 private:
  // What the left's `name` would be called on the right, but for flattening.
  std::string translate(const std::string& name, Input::Kind kind) const;
  bool is_mapped(Side side, const std::string& name) const;

  std::vector<std::pair<std::string, std::string>> map_;  // the longest left name first
  std::vector<std::pair<std::string, std::string>> parameters_;
};

}  // namespace leapcert
