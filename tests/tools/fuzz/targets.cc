#include "tests/tools/fuzz/targets.h"

#include "prover/lang/registry.h"

namespace leapcert::fuzz {

std::map<std::string, FuzzTarget> all_targets() {
  std::map<std::string, FuzzTarget> targets = {
      {"checker", fuzz_checker}, {"protocols", fuzz_protocols}, {"small", fuzz_small_readers}};
  for (const Language* language : all_languages()) {
    targets[language->name] = std::bind_front(fuzz_reader, std::cref(*language));
  }
  return targets;
}

}  // namespace leapcert::fuzz
