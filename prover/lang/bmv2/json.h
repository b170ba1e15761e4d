// A JSON document whose values know where they stand, so that every refusal can say so.
#pragma once

#include <gmpxx.h>

#include <deque>
#include <span>
#include <string>
#include <vector>

#include "prover/base/error.h"

namespace leapcert::bmv2 {

// One value. Asking it for what it is not, or has not, throws `InputError`.
class Json {
 public:
  enum class Kind : uint8_t { null, boolean, number, string, array, object };
  using List = std::span<const Json* const>;

  Kind kind() const { return kind_; }
  bool is_null() const { return kind_ == Kind::null; }
  Position position() const { return position_; }
  const std::string& key() const { return key_; }  // empty unless it is a member of an object
  std::string path() const;                        // parsers[0].parse_states[2].name

  const Json& operator[](std::string_view key) const;
  // Null if the member is missing or `null`.
  const Json* find(std::string_view key) const;
  bool has(std::string_view key) const { return member(key) != nullptr; }
  // The elements of a member that may be missing.
  List list(std::string_view key) const;
  List elements() const;
  List tuple(size_t size) const;
  // The elements or members, if it has any.
  List children() const { return children_; }
  size_t size() const;  // how many values it is made of

  // For a look at what is not checked here. They give nothing where there is no string.
  const std::string& text() const;
  const std::string& text_of(std::string_view key) const;
  bool mentions(const std::string& text) const;  // at any depth, as no `type` or `op`

  const std::string& string() const;
  // A string that is neither empty nor long, as it will be a part of many others.
  const std::string& name() const;
  bool boolean() const;  // 0 and 1 will do
  uint32_t number(uint32_t largest = UINT32_MAX) const;
  // A string of hex digits, after an optional `-` and `0x`.
  mpz_class hex() const;
  // How many bytes those digits spell.
  size_t hex_bytes() const;

  template <typename... Args>
  [[noreturn]] void refuse(fmt::format_string<Args...> format, Args&&... args) const {
    throw InputError(position_, "{} (at {})", fmt::format(format, std::forward<Args>(args)...),
                     path());
  }

 private:
  friend class JsonBuilder;

  void expect(Kind kind) const;
  const Json* member(std::string_view key) const;
  std::string_view hex_digits() const;

  Kind kind_ = Kind::null;
  Position position_;
  const Json* parent_ = nullptr;
  std::string key_;
  std::string text_;  // of a string, number or Boolean
  std::vector<const Json*> children_;
};

// Its nesting is bounded, so a walk over it may recurse.
class JsonDocument {
 public:
  // Throws `InputError`.
  explicit JsonDocument(const SourceFile& file);
  JsonDocument(const JsonDocument&) = delete;
  JsonDocument& operator=(const JsonDocument&) = delete;

  const Json& root() const { return values_.front(); }

 private:
  std::deque<Json> values_;
};

}  // namespace leapcert::bmv2
