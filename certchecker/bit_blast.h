// The meaning of terms, as circuits. On constant bits every gate folds, so this also evaluates.
#pragma once

#include <functional>

#include "certchecker/circuit.h"
#include "certchecker/format.h"

namespace certchecker {

Word constant_word(Circuit& circuit, const std::string& packed, uint64_t width);
Word concatenate(Circuit& circuit, std::span<const Word> parts);
Word choose_word(Circuit& circuit, Literal condition, Word then, Word otherwise);
Literal equal(Circuit& circuit, Word a, Word b);

// Turns the terms of a well-formed certificate into words, for one value of all that they read.
class BitBlaster {
 public:
  // For a term that reads a variable, window, noise or buffer, gives all of that.
  using Read = std::function<Word(const Term&)>;

  BitBlaster(Circuit& circuit, const Certificate& certificate, Read read)
      : circuit_(circuit), certificate_(certificate), read_(std::move(read)) {}

  Word word(uint32_t term);
  Literal condition(uint32_t term) { return word(term)[0]; }

 private:
  Word apply(const Term& term, std::span<const Word> operands);

  Circuit& circuit_;
  const Certificate& certificate_;
  Read read_;
  std::vector<Word> operands_;  // of the term at hand; kept only to save allocating it each time
  Table<Word> words_;
};

}  // namespace certchecker
