#include "prover/lang/bmv2/json.h"

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>
#include <sstream>

#include "prover/core/automaton.h"

namespace leapcert::bmv2 {
namespace {

constexpr size_t kMaxDepth = 1000;
constexpr size_t kMaxValues = size_t{1} << 21U;
constexpr size_t kMaxHexDigits = size_t{1} << 14U;
const std::string kNoText;

const char* describe(Json::Kind kind) {
  constexpr const char* kNames[] = {"null",     "true or false", "a number",
                                    "a string", "an array",      "an object"};
  return kNames[static_cast<size_t>(kind)];
}

}  // namespace

// Receives the events of nlohmann's parser. These carry no place, so it watches the stream.
class JsonBuilder {
 public:
  JsonBuilder(const SourceFile& file, std::deque<Json>& values)
      : file_(file), stream_(file.text), values_(values) {}

  void build() { nlohmann::json::sax_parse(stream_, this); }

  bool null() { return add(Json::Kind::null); }
  bool boolean(bool value) { return add(Json::Kind::boolean, value ? "1" : "0"); }
  bool number_integer(int64_t value) { return add(Json::Kind::number, std::to_string(value)); }
  bool number_unsigned(uint64_t value) { return add(Json::Kind::number, std::to_string(value)); }
  bool number_float(double /*value*/, const std::string& text) {
    return add(Json::Kind::number, text);
  }
  bool string(const std::string& text) { return add(Json::Kind::string, text); }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) {
    throw std::logic_error("JSON text has no binary values");
  }
  bool start_object(size_t /*size*/) { return open(Json::Kind::object); }
  bool start_array(size_t /*size*/) { return open(Json::Kind::array); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  bool key(const std::string& name) {
    key_ = name;
    return advance();
  }

  bool parse_error(size_t bytes_read, const std::string& /*token*/, const std::exception& error) {
    const std::string inside = open_.empty() ? "" : fmt::format(" (in {})", open_.back()->path());
    if (bytes_read > file_.text.size()) {
      throw InputError(at(file_.text.size()), "the file ends before the JSON does{}", inside);
    }
    // The library's text is "[code] where - what; last read: ...".
    std::string_view reason = error.what();
    reason = reason.substr(0, reason.find("; last read"));
    const size_t dash = reason.find(" - ");
    reason.remove_prefix(dash == std::string_view::npos ? reason.find(' ') + 1 : dash + 3);
    throw InputError(at(bytes_read - 1), "this is not JSON: {:.100}{}", reason, inside);
  }

 private:
  Position at(size_t offset) const {
    return {&file_, static_cast<uint32_t>(std::min(offset, file_.text.size()))};
  }

  bool advance() {
    const std::streamsize unread = std::max<std::streamsize>(stream_.rdbuf()->in_avail(), 0);
    read_ = file_.text.size() - static_cast<size_t>(unread);
    return true;
  }

  bool add(Json::Kind kind, std::string text = {}) {
    Json& value = values_.emplace_back();
    value.kind_ = kind;
    value.position_ = at(file_.text.find_first_not_of(" \t\r\n,:", read_));
    value.key_ = std::exchange(key_, {});
    value.text_ = std::move(text);
    if (values_.size() > kMaxValues) {
      throw InputError(value.position_, "the JSON has more than {} values", kMaxValues);
    }
    if (!open_.empty()) {
      value.parent_ = open_.back();
      open_.back()->children_.push_back(&value);
    }
    return advance();
  }

  bool open(Json::Kind kind) {
    add(kind);
    open_.push_back(&values_.back());
    if (open_.size() > kMaxDepth) {
      throw InputError(values_.back().position_, "the JSON is nested more than {} deep", kMaxDepth);
    }
    return true;
  }

  bool close() {
    open_.pop_back();
    return advance();
  }

  const SourceFile& file_;
  std::istringstream stream_;
  std::deque<Json>& values_;
  std::vector<Json*> open_;
  std::string key_;  // of the next value
  size_t read_ = 0;  // bytes, up to the last event
};

JsonDocument::JsonDocument(const SourceFile& file) { JsonBuilder(file, values_).build(); }

std::string Json::path() const {
  if (parent_ == nullptr) {
    return "the top level";
  }
  const std::string outer = parent_->parent_ == nullptr ? "" : parent_->path();
  if (parent_->kind_ == Kind::object) {
    return fmt::format("{}{}{:.100}", outer, outer.empty() ? "" : ".", key_);
  }
  const std::vector<const Json*>& siblings = parent_->children_;
  return fmt::format("{}[{}]", outer, std::ranges::find(siblings, this) - siblings.begin());
}

void Json::expect(Kind kind) const {
  if (kind_ != kind) {
    refuse("expected {}, found {}", describe(kind), describe(kind_));
  }
}

const Json* Json::member(std::string_view key) const {
  expect(Kind::object);
  const Json* found = nullptr;
  for (const Json* child : children_) {
    if (child->key_ == key && std::exchange(found, child) != nullptr) {
      child->refuse("'{}' is given twice", key);
    }
  }
  return found;
}

const Json& Json::operator[](std::string_view key) const {
  const Json* found = member(key);
  if (found == nullptr) {
    refuse("'{}' is missing", key);
  }
  return *found;
}

const Json* Json::find(std::string_view key) const {
  const Json* found = member(key);
  return found != nullptr && !found->is_null() ? found : nullptr;
}

Json::List Json::list(std::string_view key) const {
  const Json* found = find(key);
  return found != nullptr ? found->elements() : List();
}

Json::List Json::elements() const {
  expect(Kind::array);
  return children_;
}

Json::List Json::tuple(size_t size) const {
  if (elements().size() != size) {
    refuse("expected an array of {}, found one of {}", size, children_.size());
  }
  return children_;
}

size_t Json::size() const {
  size_t count = 1;
  for (const Json* child : children_) {
    count += child->size();
  }
  return count;
}

const std::string& Json::text() const { return kind_ == Kind::string ? text_ : kNoText; }

const std::string& Json::text_of(std::string_view key) const {
  const Json* found = kind_ == Kind::object ? member(key) : nullptr;
  return found != nullptr ? found->text() : kNoText;
}

bool Json::mentions(const std::string& text) const {
  return (kind_ == Kind::string && key_ != "type" && key_ != "op" && text_ == text) ||
         std::ranges::any_of(children_, [&](const Json* child) { return child->mentions(text); });
}

const std::string& Json::string() const {
  expect(Kind::string);
  return text_;
}

const std::string& Json::name() const {
  if (string().empty() || text_.size() > kMaxNameLength) {
    refuse("a name must have 1 to {} characters", kMaxNameLength);
  }
  return text_;
}

bool Json::boolean() const {
  if (kind_ == Kind::number) {
    return number(1) == 1;
  }
  expect(Kind::boolean);
  return text_ == "1";
}

uint32_t Json::number(uint32_t largest) const {
  expect(Kind::number);
  uint32_t value = 0;
  const char* const end = text_.data() + text_.size();
  const auto [stop, error] = std::from_chars(text_.data(), end, value);
  if (error != std::errc() || stop != end || value > largest) {
    refuse("expected a whole number from 0 to {}, found {:.40}", largest, text_);
  }
  return value;
}

std::string_view Json::hex_digits() const {
  std::string_view digits = string();
  digits.remove_prefix(digits.starts_with('-') ? 1 : 0);
  digits.remove_prefix(digits.starts_with("0x") ? 2 : 0);
  if (digits.empty() || digits.size() > kMaxHexDigits ||
      digits.find_first_not_of("0123456789abcdefABCDEF") != std::string_view::npos) {
    refuse("expected 1 to {} hex digits, found '{:.40}'", kMaxHexDigits, text_);
  }
  return digits;
}

mpz_class Json::hex() const {
  const mpz_class magnitude(std::string(hex_digits()), 16);
  return text_.starts_with('-') ? mpz_class(-magnitude) : magnitude;
}

size_t Json::hex_bytes() const { return (hex_digits().size() + 1) / 2; }

}  // namespace leapcert::bmv2
