#include "prover/lang/parsergen/scanner.h"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "prover/base/text.h"
#include "prover/core/automaton.h"

namespace leapcert::parsergen {
namespace {

constexpr uint32_t kMaxTextBytes = 16U << 20U;

bool in_word(char c) { return is_letter(c) || (c >= '0' && c <= '9') || c == '_' || c == '-'; }

}  // namespace

void limit_length(const SourceFile& file) {
  if (file.text.size() > kMaxTextBytes) {
    throw InputError({&file, kMaxTextBytes}, "a graph or table is over the limit of {} MiB",
                     kMaxTextBytes >> 20U);
  }
}

void limit_name(std::string_view name, Position position) {
  if (name.size() > kMaxNameLength) {
    throw InputError(position, "the name is over the limit of {} bytes", kMaxNameLength);
  }
}

std::string_view Scanner::rest() {
  const std::string_view text = std::string_view(file_.text).substr(0, end_);
  while (next_ < end_ &&
         (text[next_] == '#' || std::isspace(static_cast<unsigned char>(text[next_])) != 0)) {
    next_ = text[next_] == '#' ? std::min(text.find('\n', next_), end_) : next_ + 1;
  }
  return text.substr(next_);
}

Position Scanner::position() {
  rest();
  return {&file_, static_cast<uint32_t>(next_)};
}

std::string_view Scanner::peek_word() {
  const std::string_view text = rest();
  return text.substr(0,
                     static_cast<size_t>(std::ranges::find_if_not(text, in_word) - text.begin()));
}

bool Scanner::accept(std::string_view text) {
  const bool found = is_letter(text[0]) || (text.size() > 1 && in_word(text[0]))
                         ? peek_word() == text
                         : rest().starts_with(text);
  next_ += found ? text.size() : 0;
  return found;
}

void Scanner::expect(std::string_view text) {
  if (!accept(text)) {
    fail(fmt::format("'{}'", text));
  }
}

std::string_view Scanner::name(std::string_view what) {
  const std::string_view word = peek_word();
  if (word.empty() || !is_letter(word[0])) {
    fail(fmt::format("the name of {}", what));
  }
  limit_name(word, position());
  next_ += word.size();
  return word;
}

uint32_t Scanner::number(uint32_t largest, int base) {
  const std::string_view text = rest();
  uint32_t value = 0;
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), value, base);
  const auto length = static_cast<size_t>(end - text.data());
  if (length == 0 || (length < text.size() && is_letter(text[length]))) {
    fail(base == 10 ? "a decimal number" : "a hex number");
  }
  if (problem != std::errc() || value > largest) {
    throw InputError(position(), "{} is over the limit of {}", text.substr(0, length), largest);
  }
  next_ += length;
  return value;
}

void Scanner::fail(std::string_view expected) {
  if (at_end()) {
    throw InputError(position(), "expected {}, but {} ends here; is it cut off?", expected,
                     what_ends_);
  }
  throw InputError(position(), "expected {}, found '{}'", expected,
                   peek_word().empty() ? rest().substr(0, 1) : peek_word());
}

}  // namespace leapcert::parsergen
