#include "prover/base/error.h"

#include <algorithm>

#include "prover/base/text.h"

namespace leapcert {
namespace {

// Generated files can be one long line, of which only the part near the caret helps.
constexpr size_t kContextBytes = 100;

std::string shown(std::string_view source) {
  std::string text(source);
  std::replace(text.begin(), text.end(), '\t', ' ');
  return printable(text);
}

}  // namespace

std::string diagnostic(Position position, std::string_view severity, std::string_view message) {
  if (position.file == nullptr) {
    return fmt::format("leapcert: {}: {}", severity, printable(message));
  }
  const std::string_view line = position.line_text();
  const auto line_offset = static_cast<size_t>(line.data() - position.file->text.data());
  const size_t caret = std::min(position.offset - line_offset, line.size());
  const size_t first = caret > kContextBytes ? caret - kContextBytes : 0;
  const std::string before = shown(line.substr(first, caret - first));
  return fmt::format("{}: {}: {}\n  {}{}\n  {}^", printable(position.to_string()), severity,
                     printable(message), before, shown(line.substr(caret, kContextBytes)),
                     std::string(count_characters(before), ' '));
}

InputError::InputError(std::string text, Position position)
    : std::runtime_error(diagnostic(position, "error", text)), message(std::move(text)) {
  if (position.file != nullptr) {
    file = position.file->name;
    line = position.line();
    column = position.column();
  }
}

}  // namespace leapcert
