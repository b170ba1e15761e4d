// What libFuzzer calls. It leaves alone the flags that start with two dashes:
//   --target=NAME      which target to run
//   --cpu-seconds=N    stop after this much CPU time; libFuzzer's own limit is by the clock
#include <google/protobuf/stubs/logging.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <iostream>
#include <span>

#include "tests/tools/fuzz/engine/message_mutator.h"
#include "tests/tools/fuzz/engine/text_mutator.h"
#include "tests/tools/fuzz/targets.h"

namespace {

struct Settings {
  std::string name;
  leapcert::fuzz::FuzzTarget target;
  std::optional<std::clock_t> last_tick;
};

Settings& settings() {
  static Settings chosen;
  return chosen;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer gives these their names
extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t max_size);

extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  for (const std::string argument : std::span(*argv, static_cast<size_t>(*argc))) {
    const std::string value = argument.substr(argument.find('=') + 1);
    if (argument.starts_with("--target=")) {
      settings().name = value;
    } else if (argument.starts_with("--cpu-seconds=")) {
      settings().last_tick = std::stol(value) * CLOCKS_PER_SEC;
    }
  }
  const auto targets = leapcert::fuzz::all_targets();
  if (!targets.contains(settings().name)) {
    std::cerr << "give --target=NAME, one of:";
    for (const auto& target : targets) {
      std::cerr << " " << target.first;
    }
    std::cerr << "\n";
    std::exit(2);
  }
  settings().target = targets.at(settings().name);
  google::protobuf::SetLogHandler(nullptr);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  settings().target({reinterpret_cast<const char*>(data), size});
  if (settings().last_tick && std::clock() >= *settings().last_tick) {
    std::raise(SIGUSR1);  // asks libFuzzer to print its figures and end
  }
  return 0;
}

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size,
                                          unsigned seed) {
  if (seed % 4 != 0) {
    const std::string input(data, data + size);
    const std::string changed = settings().name == "checker"
                                    ? leapcert::fuzz::mutate_message(input, seed / 4)
                                    : leapcert::fuzz::mutate_text(input, seed / 4);
    if (changed.size() <= max_size) {
      std::ranges::copy(changed, data);
      return changed.size();
    }
  }
  return LLVMFuzzerMutate(data, size, max_size);
}
// NOLINTEND(readability-identifier-naming)
