#include "prover/lang/gkat/syntax.h"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "prover/base/error.h"
#include "prover/base/text.h"
#include "prover/core/automaton.h"

namespace leapcert::gkat {
namespace {

using Kind = Node::Kind;

constexpr uint32_t kMaxNesting = 2000;
constexpr size_t kMaxNodes = size_t{1} << 22U;
constexpr uint32_t kAny = UINT32_MAX;

struct Form {
  std::string_view keyword;
  Kind kind;
  uint32_t guards;  // how many of its first parts are guards
  uint32_t fewest;
  uint32_t most;
  const char* shape;

  bool is_guard() const { return kind < Kind::action; }
};

constexpr std::array<Form, 7> kForms = {{
    {"not", Kind::negation, kAny, 1, 1, "(not GUARD)"},
    {"and", Kind::conjunction, kAny, 2, kAny, "(and GUARD GUARD...)"},
    {"or", Kind::disjunction, kAny, 2, kAny, "(or GUARD GUARD...)"},
    {"test", Kind::test, 1, 1, 1, "(test GUARD)"},
    {"seq", Kind::sequence, 0, 2, kAny, "(seq PROGRAM PROGRAM...)"},
    {"if", Kind::branch, 1, 3, 3, "(if GUARD PROGRAM PROGRAM)"},
    {"while", Kind::loop, 1, 2, 2, "(while GUARD PROGRAM)"},
}};

bool is_in_word(char c) { return is_letter(c) || (c >= '0' && c <= '9'); }
bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

class Parser {
 public:
  explicit Parser(const SourceFile& source) : text_(source.text) {
    file_.source = &source;
    // Room that is never touched costs nothing, while growing a long list does.
    file_.nodes.reserve(std::min(text_.size() / 2, kMaxNodes));
    file_.parts.reserve(file_.nodes.capacity());
    advance();
  }

  File run() {
    file_.programs.push_back(expression(false, 0));
    if (!token_.empty()) {
      file_.programs.push_back(expression(false, 0));
    }
    if (!token_.empty()) {
      mark();
    }
    if (!token_.empty()) {
      expected("the end of the file");
    }
    return std::move(file_);
  }

 private:
  Position here() const { return {file_.source, start_}; }

  // The token is a bracket, a word, or empty at the end.
  void advance() {
    size_t at = start_ + token_.size();
    while (at < text_.size() && is_space(text_[at])) {
      ++at;
    }
    start_ = static_cast<uint32_t>(at);
    while (at < text_.size() && is_in_word(text_[at])) {
      ++at;
    }
    if (at == start_ && at < text_.size()) {
      if (text_[at] != '(' && text_[at] != ')') {
        throw InputError(here(), "a GKAT file has only brackets, and words of letters and digits");
      }
      ++at;
    }
    token_ = text_.substr(start_, at - start_);
    if (token_.size() > kMaxNameLength) {
      throw InputError(here(), "this name is over the limit of {} bytes", kMaxNameLength);
    }
  }

  [[noreturn]] void expected(std::string_view what) const {
    throw InputError(here(), "expected {}, but found {}", what,
                     token_.empty() ? "the end of the file" : fmt::format("'{}'", token_));
  }

  void mark() {
    const Position position = here();
    const auto take = [this](bool fits) {
      if (!fits) {
        expected("(equiv 0) or (equiv 1) after two programs");
      }
      advance();
    };
    take(token_ == "(");
    take(token_ == "equiv");
    file_.mark = File::Mark{token_ == "1", position};
    take(token_ == "0" || token_ == "1");
    take(token_ == ")");
  }

  NodeIndex add(const Node& node) {
    if (file_.nodes.size() == kMaxNodes) {
      throw InputError(file_.position(node), "this file is over the limit of {} expressions",
                       kMaxNodes);
    }
    file_.nodes.push_back(node);
    return static_cast<NodeIndex>(file_.nodes.size() - 1);
  }

  NodeIndex expression(bool is_guard, uint32_t depth) {
    return token_ == "(" ? compound(is_guard, depth + 1) : word(is_guard);
  }

  NodeIndex word(bool is_guard) {
    Node node{is_guard ? Kind::primitive : Kind::action, start_};
    if (is_guard && (token_ == "0" || token_ == "1")) {
      node.kind = token_ == "1" ? Kind::always : Kind::never;
    } else if (token_.empty() || !is_letter(token_[0]) || token_ == "equiv" ||
               std::ranges::find(kForms, token_, &Form::keyword) != kForms.end()) {
      expected(is_guard ? "a guard" : "a program");
    } else {
      std::vector<std::string_view>& names = is_guard ? file_.tests : file_.actions;
      const auto [found, is_new] = (is_guard ? test_numbers_ : action_numbers_)
                                       .try_emplace(token_, static_cast<uint32_t>(names.size()));
      if (is_new) {
        names.push_back(token_);
      }
      node.name = found->second;
    }
    advance();
    return add(node);
  }

  NodeIndex compound(bool is_guard, uint32_t depth) {
    const uint32_t opening = start_;
    if (depth > kMaxNesting) {
      throw InputError(here(), "this is nested more than {} deep", kMaxNesting);
    }
    advance();
    const auto* form = std::ranges::find(kForms, token_, &Form::keyword);
    if (form == kForms.end() || form->is_guard() != is_guard) {
      expected(is_guard ? "a guard: not, and or or" : "a program: seq, if, while or test");
    }
    advance();
    const size_t base = open_parts_.size();
    uint32_t count = 0;
    for (; token_ != ")" && count < form->most; ++count) {
      if (token_.empty()) {
        throw InputError({file_.source, opening}, "this bracket is never closed");
      }
      const NodeIndex part = expression(count < form->guards, depth);
      open_parts_.push_back(part);
    }
    if (token_ != ")" || count < form->fewest) {
      expected(fmt::format("{} in {}", token_ == ")" ? "more" : "')'", form->shape));
    }
    advance();
    const auto first_part = static_cast<uint32_t>(file_.parts.size());
    file_.parts.insert(file_.parts.end(), open_parts_.end() - count, open_parts_.end());
    open_parts_.resize(base);
    return add({form->kind, opening, 0, first_part, count});
  }

  std::string_view text_;
  std::string_view token_;
  uint32_t start_ = 0;  // of the token
  File file_;
  std::vector<NodeIndex> open_parts_;  // of all the brackets that are open
  std::unordered_map<std::string_view, uint32_t> test_numbers_;
  std::unordered_map<std::string_view, uint32_t> action_numbers_;
};

}  // namespace

File parse_file(const SourceFile& source) { return Parser(source).run(); }

}  // namespace leapcert::gkat
