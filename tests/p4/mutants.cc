#include "tests/p4/mutants.h"

#include <fmt/core.h>

#include "prover/p4/syntax/lexer.h"

namespace leapcert::testing {
namespace {

using p4::Token;

struct Edit {
  size_t from = 0;
  size_t to = 0;
  std::string text;
};

class Mutator {
 public:
  Mutator(const std::string& text, Random& random)
      : file_{{}, {}, text, false}, tokens_(p4::tokenize(file_)), random_(random) {
    std::string_view outer;  // the keyword of the top-level declaration
    size_t depth = 0;
    for (size_t index = 0; index < tokens_.size(); ++index) {
      const Token& token = tokens_[index];
      const bool declares = token.is("parser") || token.is("header") || token.is("control") ||
                            token.is("struct") || token.is("enum");
      outer = depth == 0 && declares ? token.text : outer;
      depth += token.is("{") ? 1 : 0;
      depth -= token.is("}") && depth > 0 ? 1 : 0;
      inside_.push_back(depth > 0 ? outer : "");
      outer = depth == 0 && (token.is("}") || token.is(";")) ? "" : outer;
      if (token.is("state") && inside_.back() == "parser") {
        states_.push_back(tokens_[index + 1].text);
      }
    }
  }

  std::optional<std::string> mutate(Mutation mutation) {
    std::vector<Edit> edits;
    for (size_t index = 2; index + 2 < tokens_.size(); ++index) {
      if (std::optional<Edit> edit = edit_at(index, mutation)) {
        edits.push_back(std::move(*edit));
      }
    }
    if (edits.empty()) {
      return std::nullopt;
    }
    const Edit& edit = edits[random_.below(edits.size())];
    return std::string(file_.text).replace(edit.from, edit.to - edit.from, edit.text);
  }

 private:
  size_t start(size_t index) const { return tokens_[index].position.offset; }
  size_t end(size_t index) const { return start(index) + tokens_[index].text.size(); }
  Edit replace(size_t index, std::string text) const {
    return {start(index), end(index), std::move(text)};
  }

  // Whether the token is the state in `label: state;`.
  bool is_case_target(size_t index) const {
    return inside_[index] == "parser" && tokens_[index - 1].is(":") && tokens_[index + 1].is(";") &&
           tokens_[index].kind == Token::Kind::word;
  }

  std::optional<Edit> edit_at(size_t index, Mutation mutation) {
    const Token& token = tokens_[index];
    const Token& before = tokens_[index - 1];
    const bool is_number = token.kind == Token::Kind::number;
    const bool is_width = is_number && before.is("<") && tokens_[index + 1].is(">");
    if (mutation == Mutation::width && is_width && inside_[index] == "header") {
      return replace(index, fmt::format("({} + {})", token.text, random_.one_in(2) ? 8 : 1));
    }
    if (inside_[index] != "parser") {
      return std::nullopt;
    }
    if (is_number && !is_width &&
        mutation == (before.is("&&&") ? Mutation::mask : Mutation::constant)) {
      return replace(index, fmt::format("({} ^ {})", token.text, 1U << random_.below(4)));
    }
    const bool is_target =
        is_case_target(index) || (before.is("transition") && !token.is("select"));
    if (mutation == Mutation::target && is_target) {
      return replace(index, std::string(states_[random_.below(states_.size())]));
    }
    return mutation == Mutation::case_order && is_case_target(index) ? swap_with_next(index)
                                                                     : std::nullopt;
  }

  std::optional<Edit> swap_with_next(size_t target) const {
    size_t first = target;
    while (!tokens_[first - 1].is(";") && !tokens_[first - 1].is("{")) {
      --first;
    }
    size_t last = target + 2;
    while (last + 2 < tokens_.size() && !tokens_[last].is(";") && !tokens_[last].is("}")) {
      ++last;
    }
    if (!is_case_target(last - 1)) {
      return std::nullopt;
    }
    const size_t middle = end(target + 1);
    return Edit{start(first), end(last),
                file_.text.substr(middle, end(last) - middle) +
                    file_.text.substr(start(first), middle - start(first))};
  }

  SourceFile file_;
  std::vector<Token> tokens_;
  Random& random_;
  std::vector<std::string_view> inside_;  // per token, the kind of declaration whose body holds it
  std::vector<std::string_view> states_ = {"accept", "reject"};
};

}  // namespace

std::optional<std::string> mutate(const std::string& text, Mutation mutation, Random& random) {
  return Mutator(text, random).mutate(mutation);
}

}  // namespace leapcert::testing
