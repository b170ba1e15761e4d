// Chooses the mutant in a build that holds them all.
#pragma once

#include <atomic>
#include <cstdlib>
#include <fstream>

// Whether `number` is LEAPCERT_MUTANT. If LEAPCERT_REACHED names a file instead, no mutant is on,
// and the number of each one that the program reaches is added to that file.
inline bool is_mutant(int number) {
  static const char* const chosen = std::getenv("LEAPCERT_MUTANT");
  static const int chosen_number = chosen == nullptr ? 0 : std::atoi(chosen);
  static const char* const log = std::getenv("LEAPCERT_REACHED");
  static std::atomic<bool> reached[100000];
  if (log != nullptr && !reached[number].load() && !reached[number].exchange(true)) {
    std::ofstream(log, std::ios::app) << number << "\n";
  }
  return number == chosen_number;
}
