// Spells out all that is known of an extern or a call at compile time, so that two programs can be
// asked whether they mean the same one. Two spellings are equal only if the things are.
//
// The exceptions are those that p4c's own output needs: a `type` or a serializable enum is its
// underlying type, a tuple is the struct that p4c makes of it, and nested structs are flattened.
#pragma once

#include <span>

#include "prover/lang/p4/typing/typed.h"

namespace leapcert::p4 {

// Its methods throw `InputError` at `position` once `work` is spent.
class Identity {
 public:
  Identity(WorkLimit& work, Position position) : work_(work), position_(position) {}

  Identity& word(std::string_view text);
  Identity& type(const Type& type);
  Identity& types(std::span<const Type* const> types);
  Identity& constant(const typed::Expr& value);
  // Which parameter it is for, with its type; and its value, unless that is kept in storage.
  Identity& argument(const typed::Argument& given);

  const std::string& text() const { return text_; }
  // Whether the text rests on one of the exceptions.
  bool is_loose() const { return is_loose_; }

 private:
  void members(const Type& record);
  void flattened_members(const Type& record, const std::string& path, size_t& count);

  WorkLimit& work_;
  Position position_;
  std::string text_;
  bool is_loose_ = false;
};

// Whether the type is a tuple, or the struct that p4c makes of one.
bool stands_for_tuple(const Type& type);

}  // namespace leapcert::p4
