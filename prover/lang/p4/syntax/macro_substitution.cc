// The body of a macro with its arguments put in, and `#`, `##` and `__VA_OPT__` worked out.
#include <algorithm>
#include <optional>
#include <utility>

#include "prover/lang/p4/syntax/macros.h"
#include "prover/lang/p4/syntax/nesting.h"

namespace leapcert::p4 {
namespace {

constexpr size_t kMaxPastedLength = 4096;

}  // namespace

class Macros::Substitution {
 public:
  Substitution(Macros& macros, const Macro& macro, const Arguments& arguments, const CppToken& use)
      : macros_(macros),
        macro_(macro),
        arguments_(arguments),
        use_(use),
        expanded_(arguments.written.size()) {}

  CppTokens run() {
    if (macro_.is_variadic) {
      expand_in_order();
    }
    fill(0, macro_.body.size());
    CppTokens tokens = pasted(std::move(result_));
    for (CppToken& token : tokens) {
      token.line_offset = use_.line_offset;
    }
    return tokens;
  }

 private:
  // Also those in a `__VA_OPT__` that is left out, as `__COUNTER__` shows.
  void expand_in_order() {
    bool after_paste = false;
    for (const CppToken& token : macro_.body) {
      const auto parameter = macro_.parameters.find(token.text);
      if (parameter != macro_.parameters.end() && !after_paste && !token.is_pasted &&
          !token.is_quoting) {
        expanded(parameter->second);
      }
      after_paste = token.is_pasted;
    }
  }

  void fill(size_t first, size_t end) {
    for (size_t index = first; index < end; ++index) {
      const CppToken& token = macro_.body[index];
      macros_.spend(weight_of({&token, 1}), use_);
      const bool after_paste = index > 0 && macro_.body[index - 1].is_pasted;
      const auto parameter = macro_.parameters.find(token.text);
      if (parameter == macro_.parameters.end() && !macro_.starts_option(token)) {
        result_.push_back(token);
        result_.back().position = use_.position;
        continue;
      }
      if (index > 0 && !after_paste && option_start_ != result_.size()) {
        result_.push_back(CppToken::at(Seam::opening(token.follows_space)));
      }
      if (macro_.starts_option(token)) {
        index = put_option(index);
      } else {
        put_argument(token, parameter->second, after_paste);
      }
      if (!macro_.body[index].is_pasted && !macros_.in_directive_) {
        result_.push_back(CppToken::at(Seam::closing()));
      }
    }
  }

  void put_argument(const CppToken& parameter, size_t number, bool after_paste) {
    const CppTokens& written = arguments_.written[number];
    if (parameter.is_quoting) {
      result_.push_back(quoted(written));
      result_.back().is_pasted = parameter.is_pasted;
      return;
    }
    if (after_paste && !parameter.is_pasted && !result_.empty()) {
      // `, ## __VA_ARGS__` joins nothing, and loses its comma if there is no such argument.
      const bool is_rest = macro_.is_variadic && number + 1 == arguments_.written.size();
      const bool after_comma = is_rest && result_.back().is(",");
      result_.back().is_pasted = result_.back().is_pasted && !after_comma && !written.empty();
      if (after_comma && arguments_.lacks_rest) {
        result_.pop_back();
      }
    }
    std::span<const CppToken> tokens =
        after_paste || parameter.is_pasted ? written : expanded(number);
    if (option_start_ == result_.size() && !tokens.empty() && tokens[0].is_seam()) {
      tokens = tokens.subspan(1);
    }
    macros_.spend(weight_of(tokens), use_);
    result_.insert(result_.end(), tokens.begin(), tokens.end());
    if (!tokens.empty()) {
      result_.back().is_pasted = parameter.is_pasted;
    }
  }

  // Returns the index of its `)`.
  size_t put_option(size_t index) {
    const size_t end = end_of_option(macro_.body, index);
    const size_t start = result_.size();
    macros_.spend(end - index, use_);
    if (!std::ranges::all_of(expanded(arguments_.written.size() - 1), &CppToken::is_seam)) {
      option_start_ = start;
      fill(index + 2, end);
      option_start_.reset();
    }
    const bool is_pasted = macro_.body[end].is_pasted;
    if (macro_.body[index].is_quoting) {
      const auto inside = result_.begin() + static_cast<ptrdiff_t>(std::min(start, result_.size()));
      const CppToken text = quoted(pasted({inside, result_.end()}));
      result_.erase(inside, result_.end());
      result_.push_back(text);
    }
    while (is_pasted && result_.size() > start && result_.back().is_seam() &&
           result_.back().seam.if_open == Spacing::open) {
      result_.pop_back();
    }
    if (!result_.empty() && !result_.back().is_seam()) {
      result_.back().is_pasted = is_pasted;
    }
    return end;
  }

  // Once only, as `__COUNTER__` shows.
  const CppTokens& expanded(size_t number) {
    std::optional<CppTokens>& tokens = expanded_[number];
    if (!tokens) {
      macros_.spend(weight_of(arguments_.written[number]), use_);
      tokens = macros_.expand_list(arguments_.written[number]);
    }
    return *tokens;
  }

  CppToken quoted(std::span<const CppToken> tokens) {
    macros_.spend(weight_of(tokens), use_);
    std::string text = "\"";
    Spacing spacing = Spacing::open;
    bool escapes_end = false;
    for (const CppToken& token : tokens) {
      if (token.is_seam()) {
        spacing = token.seam.after(spacing);
        continue;
      }
      text += token.is_spaced(std::exchange(spacing, Spacing::open)) && text.size() > 1 ? " " : "";
      text += token.kind == CppToken::Kind::quoted ? escaped_for_c(token.text) : token.text;
      escapes_end = token.is("\\") && !escapes_end;
    }
    text.resize(text.size() - (escapes_end ? 1 : 0));
    CppToken result = macros_.make_token(text + '"', use_);
    result.kind = CppToken::Kind::quoted;
    return result;
  }

  CppTokens pasted(CppTokens tokens) {
    if (std::ranges::none_of(tokens, &CppToken::is_pasted)) {
      return tokens;
    }
    CppTokens result;
    for (size_t index = 0; index < tokens.size(); ++index) {
      CppToken token = tokens[index];
      if (!token.is_pasted) {
        result.push_back(token);
        continue;
      }
      while (tokens[index].is_pasted && index + 1 < tokens.size() &&
             join(token, tokens[index + 1])) {
        ++index;
      }
      token.is_pasted = false;
      result.insert(result.end(), {CppToken::at(Seam::opening(token.follows_space)), token,
                                   CppToken::at(Seam::closing())});
    }
    return result;
  }

  // In assembly code, two tokens that make no single one stay as they are.
  bool join(CppToken& left, const CppToken& right) {
    if (right.is_seam()) {
      return true;
    }
    std::string text = std::string(left.text).append(right.text);
    if (text.size() > kMaxPastedLength) {
      throw InputError(left.position, "'##' makes a word that is over the limit of {} bytes",
                       kMaxPastedLength);
    }
    const CppToken first = first_cpp_token(text);
    if (first.text.size() < text.size() || first.kind == CppToken::Kind::comment) {
      return false;
    }
    const bool spaced = left.follows_space;
    left = macros_.make_token(std::move(text), left);
    left.follows_space = spaced;
    return true;
  }

  Macros& macros_;
  const Macro& macro_;
  const Arguments& arguments_;
  const CppToken& use_;
  std::vector<std::optional<CppTokens>> expanded_;
  CppTokens result_;
  std::optional<size_t> option_start_;  // in `result_`, of the `__VA_OPT__` that is being filled
};

CppTokens Macros::substitute(const Macro& macro, const Arguments& arguments, const CppToken& use) {
  const Nesting nesting(depth_, use.position);
  return Substitution(*this, macro, arguments, use).run();
}

}  // namespace leapcert::p4
