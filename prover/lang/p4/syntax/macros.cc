#include "prover/lang/p4/syntax/macros.h"

#include <utility>

#include "prover/lang/p4/syntax/lexer.h"
#include "prover/lang/p4/syntax/nesting.h"

namespace leapcert::p4 {
namespace {

constexpr size_t kBytesPerToken = 64;  // a longer token counts as several

constexpr std::string_view kMacrosOfOne[] = {"__STDC__", "__STDC_HOSTED__", "__ASSEMBLER__"};
constexpr std::string_view kComputedMacros[] = {
    "__LINE__",          "__FILE__",    "__BASE_FILE__", "__FILE_NAME__",
    "__INCLUDE_LEVEL__", "__COUNTER__", "__has_include", "__has_include_next",
    "__DATE__",          "__TIME__",    "_Pragma",       "__TIMESTAMP__"};

}  // namespace

// A list of tokens or the program, behind the expansions that have yet to be read again.
class Macros::Input {
 public:
  using Wanted = MacroSource::Wanted;

  Input(Macros& macros, std::span<const CppToken> list, MacroSource* source)
      : macros_(macros), list_(list), source_(source) {}

  CppToken next(Wanted wanted) {
    Expanding& expanding = macros_.expanding_;
    while (!body_ends_.empty() && body_ends_.back().first == pending_.size()) {
      expanding.erase(expanding.find(body_ends_.back().second));
      body_ends_.pop_back();
      if (!macros_.in_directive_) {
        return CppToken::at(Seam::closing());
      }
    }
    CppToken token = take(wanted);
    token.is_frozen = token.is_frozen || (token.kind == CppToken::Kind::word &&
                                          !expanding.empty() && expanding.contains(token.text));
    return token;
  }

  CppToken next_solid() {
    CppToken token = next(Wanted::argument);
    while (token.is_seam()) {
      token = next(Wanted::argument);
    }
    return token;
  }

  void put_back(const CppToken& token) { pending_.push_back(token); }

  // The macro that `use` names is not expanded again until `body` has been read.
  void push_expansion(const CppToken& use, const CppTokens& body) {
    limit_nesting(static_cast<uint32_t>(macros_.expanding_.size() + 1), use.position);
    macros_.expanding_.insert(use.text);
    body_ends_.emplace_back(pending_.size(), use.text);
    pending_.insert(pending_.end(), body.rbegin(), body.rend());
  }

 private:
  CppToken take(Wanted wanted) {
    if (!pending_.empty()) {
      const CppToken token = pending_.back();
      pending_.pop_back();
      return token;
    }
    if (source_ != nullptr) {
      return source_->next(wanted);
    }
    return taken_ < list_.size() ? list_[taken_++] : CppToken();
  }

  Macros& macros_;
  std::span<const CppToken> list_;
  size_t taken_ = 0;
  MacroSource* source_;
  CppTokens pending_;  // the next token is the last
  // For each expansion, the size of `pending_` at which it ends, and its macro.
  std::vector<std::pair<size_t, std::string_view>> body_ends_;
};

Macros::Macros() {
  const auto one = std::make_shared<Macro>();
  one->body = {first_cpp_token("1")};
  for (const std::string_view name : kMacrosOfOne) {
    macros_[name] = one;
  }
  const auto computed = std::make_shared<Macro>();
  computed->is_computed = true;
  for (const std::string_view name : kComputedMacros) {
    macros_[name] = computed;
  }
}

void Macros::define(std::span<const CppToken> line) {
  macros_[line[0].text] = std::make_shared<const Macro>(Macro::read(line));
}

void Macros::save(std::string_view name) {
  saved_[name].push_back(is_defined(name) ? macros_[name] : nullptr);
}

void Macros::restore(std::string_view name) {
  std::vector<Definition>& saved = saved_[name];
  if (saved.empty()) {
    return;
  }
  undefine(name);
  if (saved.back() != nullptr) {
    macros_[name] = saved.back();
  }
  saved.pop_back();
}

void Macros::expand_program(MacroSource& source, CppOutput& output) {
  source_ = &source;
  Input input(*this, {}, &source);
  const Sink print = [&](const CppToken& token) {
    if (token.starts_line) {
      output.start_line(token.position);
    }
    output.print(token);
  };
  rescan(input, print, false);
  source_ = nullptr;
}

CppTokens Macros::expand_directive(std::span<const CppToken> line, bool is_condition) {
  const std::optional<uint32_t> interrupted = outermost_object_;
  in_directive_ = true;
  CppTokens tokens = expand_list(line, is_condition);
  in_directive_ = false;
  outermost_object_ = interrupted;
  std::erase_if(tokens, [](const CppToken& token) { return token.is_seam(); });
  return tokens;
}

std::vector<Token> Macros::expand(std::span<const Token> tokens) {
  CppTokens written;
  for (const Token& token : tokens) {
    CppToken& copy = written.emplace_back(first_cpp_token(token.text));
    copy.text = token.text;
    copy.follows_space = token.follows_space;
    copy.position = token.position;
  }
  CppOutput output(spellings_);
  for (const CppToken& token : expand_list(written)) {
    output.print(token);
  }
  return output.read();
}

CppTokens Macros::expand_list(std::span<const CppToken> tokens, bool is_condition) {
  CppTokens result;
  Input input(*this, tokens, nullptr);
  const Sink collect = [&](const CppToken& token) { append_token(result, token); };
  rescan(input, collect, is_condition);
  return result;
}

void Macros::rescan(Input& input, const Sink& sink, bool is_condition) {
  for (CppToken token = input.next(Input::Wanted::text); token.kind != CppToken::Kind::end;
       token = input.next(Input::Wanted::text)) {
    const bool may_expand = token.kind == CppToken::Kind::word && !token.is_frozen;
    const auto found = may_expand ? macros_.find(token.text) : macros_.end();
    if (found == macros_.end()) {
      sink(is_condition && token.is("defined") ? test_defined(input, token) : token);
      continue;
    }
    const Definition macro = found->second;
    if (!replace(input, *macro, token)) {
      sink(token);
    } else if (!in_directive_) {
      CppToken seam = CppToken::at(Seam::opening(token.follows_space));
      seam.starts_line = token.starts_line;
      seam.position = token.position;
      sink(seam);
    }
  }
}

// False if the macro wants arguments, and none follow.
bool Macros::replace(Input& input, const Macro& macro, const CppToken& use) {
  if (expanding_.empty() && depth_ == 0) {
    outermost_object_ = macro.takes_arguments ? std::nullopt : std::optional(use.line_offset);
  }
  if (macro.is_computed) {
    input.push_expansion(use, {make_token(compute(input, use), use)});
    return true;
  }
  Arguments arguments;
  if (macro.takes_arguments) {
    if (!take_bracket(input)) {
      return false;
    }
    arguments = read_arguments(input, macro.parameters.size(), macro.is_variadic, use);
  }
  input.push_expansion(use, substitute(macro, arguments, use));
  return true;
}

// A comment before the bracket hides it.
bool Macros::take_bracket(Input& input) {
  std::optional<Spacing> spacing;
  CppToken token = input.next(Input::Wanted::bracket);
  for (; token.is_seam(); token = input.next(Input::Wanted::bracket)) {
    spacing = token.seam.after(spacing.value_or(Spacing::open));
  }
  if (token.is("(")) {
    return true;
  }
  if (token.kind != CppToken::Kind::end) {
    input.put_back(without_line_end(token));
  }
  if (spacing) {
    // The seams that were passed come back as one, which closes.
    input.put_back(CppToken::at(Seam::opening(spacing == Spacing::spaced).then(Seam::closing())));
  }
  return false;
}

// A `//` comment that may be moved into a line becomes a `/* */` one.
CppToken Macros::without_line_end(CppToken token) {
  if (token.kind == CppToken::Kind::comment && token.text.starts_with("//")) {
    std::string& text = spellings_.emplace_back(fmt::format("/*{}*/", token.text.substr(2)));
    for (size_t index = 2; index + 2 < text.size(); ++index) {
      if (text[index] == '/' && (text[index - 1] == '*' || text[index + 1] == '*')) {
        text[index] = '|';
      }
    }
    token.text = text;
  }
  return token;
}

Macros::Arguments Macros::read_arguments(Input& input, size_t wanted, bool is_variadic,
                                         const CppToken& use) {
  std::vector<CppTokens> written(1);
  size_t open = 0;
  for (CppToken token = input.next(Input::Wanted::argument); open > 0 || !token.is(")");
       token = input.next(Input::Wanted::argument)) {
    if (token.kind == CppToken::Kind::end) {
      throw InputError(use.position, "the arguments of macro '{}' have no ')'", use.text);
    }
    open += token.is("(") ? 1 : 0;
    open -= token.is(")") ? 1 : 0;
    spend(token.kind == CppToken::Kind::comment ? 1 : 0, use);
    token.follows_space = std::exchange(token.starts_line, false) || token.follows_space;
    if (open == 0 && token.is(",") && !(is_variadic && written.size() == wanted)) {
      written.emplace_back();
    } else if (!token.is_seam() || !written.back().empty()) {
      append_token(written.back(), without_line_end(token));
    }
  }
  for (CppTokens& argument : written) {
    if (!argument.empty() && argument.back().is_seam()) {
      argument.pop_back();
    }
  }
  const bool none_given = written.size() == 1 && written[0].empty();
  const bool lacks_rest =
      is_variadic && (written.size() + 1 == wanted || (none_given && wanted == 1));
  if (written.size() != wanted && !(none_given && wanted == 0) && !lacks_rest) {
    throw InputError(use.position, "macro '{}' takes {} arguments, not {}", use.text, wanted,
                     written.size());
  }
  written.resize(wanted);
  return {std::move(written), lacks_rest};
}

CppToken Macros::test_defined(Input& input, const CppToken& keyword) const {
  CppToken name = input.next_solid();
  const bool bracketed = name.is("(");
  if (bracketed) {
    name = input.next_solid();
  }
  if (name.kind != CppToken::Kind::word || (bracketed && !input.next_solid().is(")"))) {
    throw InputError(keyword.position, "'defined' takes the name of a macro");
  }
  CppToken result = first_cpp_token(is_defined(name.text) ? "1" : "0");
  result.position = keyword.position;
  return result;
}

std::string Macros::compute(Input& input, CppToken use) {
  if (use.is("__DATE__") || use.text.starts_with("__TIME")) {
    throw InputError(use.position, "'{}' has no fixed value: give it one with -D", use.text);
  }
  if (use.is("_Pragma")) {
    throw InputError(use.position, "'_Pragma' is not supported: write '#pragma'");
  }
  if (source_ == nullptr) {
    throw InputError(use.position, "'{}' has a value only inside the program", use.text);
  }
  if (use.is("__COUNTER__")) {
    return std::to_string(counter_++);
  }
  if (use.text.starts_with("__has_include")) {
    if (!in_directive_ || !take_bracket(input)) {
      throw InputError(use.position, "'{}' belongs in an #if, with a file in brackets", use.text);
    }
    const Nesting nesting(depth_, use.position);
    const CppTokens operand = std::move(read_arguments(input, 1, true, use).written[0]);
    spend(weight_of(operand), use);
    return source_->has_include(use, expand_list(operand)) ? "1" : "0";
  }
  use.line_offset = outermost_object_.value_or(use.line_offset);
  return source_->describe_place(use);
}

// Its kind is that of the first token of `text`.
CppToken Macros::make_token(std::string text, const CppToken& use) {
  const std::string_view kept = spellings_.emplace_back(std::move(text));
  CppToken token = first_cpp_token(kept);
  token.text = kept;
  token.position = use.position;
  spend(weight_of({&token, 1}), use);
  return token;
}

size_t Macros::weight_of(std::span<const CppToken> tokens) {
  size_t weight = 0;
  for (const CppToken& token : tokens) {
    weight += (token.text.size() + kBytesPerToken - 1) / kBytesPerToken;
  }
  return weight;
}

void Macros::spend(size_t tokens, const CppToken& use) {
  tokens_counted_ += tokens;
  if (tokens_counted_ > kMaxTokens) {
    throw InputError(use.position, "macros expand to more than {} tokens", kMaxTokens);
  }
}

void Macros::count_written(std::span<const CppToken> tokens) {
  tokens_counted_ += weight_of(tokens);
  limit_tokens(tokens_counted_, tokens[0].position);
}

}  // namespace leapcert::p4
