// The words of one line of a `.protocol` file. All methods throw `InputError`.
#pragma once

#include "prover/base/error.h"
#include "prover/tasks/conform/catalogue.h"

namespace leapcert::conform {

class LineReader {
 public:
  explicit LineReader(Position start);

  Position position() const { return {file_, at_}; }
  bool at_end() const { return at_ == end_; }
  bool sees_number() const;
  // Passes over this word or sign, if it is next.
  bool take(std::string_view word);
  void expect(std::string_view word);
  void finish() const;

  std::string name(std::string_view more_characters = "");
  std::string quoted();
  mpz_class number(uint32_t bits);
  uint32_t number_in(uint32_t least, uint32_t most);
  size_t field_of(const Protocol& protocol);
  Expression expression(const Protocol& protocol) { return binary(protocol, 0); }
  std::string text_since(Position start) const;

 private:
  std::string_view rest() const { return std::string_view(file_->text).substr(at_, end_ - at_); }
  void advance(size_t count);
  [[noreturn]] void refuse(std::string_view wanted) const;
  Expression binary(const Protocol& protocol, size_t level);
  Expression operand(const Protocol& protocol);

  const SourceFile* file_;
  uint32_t at_;
  uint32_t end_;
  uint32_t operators_ = 0;
};

}  // namespace leapcert::conform
