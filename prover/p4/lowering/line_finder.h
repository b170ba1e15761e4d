// Line numbers in bulk.
#pragma once

#include <algorithm>

#include "prover/support/source.h"

namespace leapcert::p4 {

// Finds the lines of many positions in one pass, where each lies near the one before.
class LineFinder {
 public:
  uint32_t line(Position position) {
    if (position.file != last_.file) {
      last_ = {position.file, 0};
      line_ = 1;
    }
    const auto [from, to] = std::minmax(last_.offset, position.offset);
    const std::string_view between = std::string_view(position.file->text).substr(from, to - from);
    const auto lines = static_cast<uint32_t>(std::count(between.begin(), between.end(), '\n'));
    line_ = position.offset == to ? line_ + lines : line_ - lines;
    last_ = position;
    return line_;
  }

 private:
  Position last_;
  uint32_t line_ = 1;
};

}  // namespace leapcert::p4
