// The ways in which a command can fail, one type per exit code.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>

#include "prover/base/source.h"

namespace leapcert {

// "file:line:column: severity: message", then the source line and a caret. Safe to print.
std::string diagnostic(Position position, std::string_view severity, std::string_view message);

// Bad or unsupported input: exit code 2. `what()` is the whole diagnostic. It copies all that it
// needs, so it may outlive the `Sources`.
class InputError : public std::runtime_error {
 public:
  template <typename... Args>
  InputError(Position position, fmt::format_string<Args...> format, Args&&... args)
      : InputError(fmt::format(format, std::forward<Args>(args)...), position) {}

  std::string message;
  std::string file;  // empty, with a line and column of 0, if the error has no place
  uint32_t line = 0;
  uint32_t column = 0;

 private:
  InputError(std::string text, Position position);
};

// A limit was reached before there was an answer: exit code 3.
class Undecided : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Guards an invariant of our own code, in every build. A failure is an internal fault: exit code 3.
inline void ensure(bool holds, const char* invariant) {
  if (!holds) {
    throw std::logic_error(invariant);
  }
}

// As part of a sentence.
inline std::string in_one_line(const InputError& error) {
  return error.file.empty()
             ? error.message
             : fmt::format("{}:{}:{}: {}", error.file, error.line, error.column, error.message);
}

// What to tell the user of an exception that is not about the input.
inline InputError error_for(const std::exception& fault) {
  if (dynamic_cast<const std::bad_alloc*>(&fault) != nullptr) {
    return {{}, "out of memory"};
  }
  const bool is_ours = dynamic_cast<const std::logic_error*>(&fault) != nullptr;
  return {{}, "{}{}", is_ours ? "internal fault, please report it: " : "", fault.what()};
}

// Takes a whole diagnostic.
using Warn = void (*)(std::string_view);

}  // namespace leapcert
