// Exports in memory, and other people's solvers on them.
#pragma once

#include <map>

#include "prover/output/export/formats.h"

namespace leapcert::testing {

using Files = std::map<std::string, std::string>;

Files exported(void (*exporter)(const Examined&, const AddFile&),
               const format::Certificate& certificate);

// The file of the formula with this name.
std::string file_of(std::string name, const char* ending);

// Whether the checker's formula holds, for each obligation by name. Witnesses have no part in it.
std::map<std::string, bool> truth_of_obligations(const format::Certificate& certificate);

// Puts many scripts to one cvc5, whose start costs more than most of them do.
class Cvc5Batch {
 public:
  void expect(bool satisfiable, const std::string& label, const std::string& script);
  void check() const;

 private:
  std::string scripts_;
  std::vector<std::pair<std::string, std::string>> expected_;  // a label and an answer
};

}  // namespace leapcert::testing
