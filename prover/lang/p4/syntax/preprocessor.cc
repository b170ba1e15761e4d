#include "prover/lang/p4/syntax/preprocessor.h"

#include <algorithm>
#include <charconv>
#include <set>
#include <utility>

#include "prover/base/error.h"
#include "prover/lang/p4/syntax/include_search.h"
#include "prover/lang/p4/syntax/late_directives.h"
#include "prover/lang/p4/syntax/macros.h"
#include "prover/lang/p4/syntax/old_dialect.h"

namespace leapcert::p4 {
namespace {

constexpr size_t kMaxIncludeDepth = 200;
constexpr size_t kMaxIncludes = 10'000;
constexpr size_t kMaxWarnings = 1000;
constexpr size_t kMaxBytesRead = size_t{32} << 20U;

// A line with any other word after its `#` is text.
constexpr std::string_view kDirectives[] = {
    "define",       "include", "if",       "ifdef", "ifndef", "else",   "endif",
    "elif",         "elifdef", "elifndef", "undef", "line",   "error",  "pragma",
    "include_next", "import",  "warning",  "ident", "sccs",   "assert", "unassert"};

using Line = std::span<const CppToken>;

std::string spell(Line tokens) {
  std::string text;
  for (const CppToken& token : tokens) {
    text.append(token.follows_space && !text.empty() ? " " : "").append(token.text);
  }
  return text;
}

std::string as_string_literal(std::string_view text) { return '"' + escaped_for_c(text) + '"'; }

bool is_string_literal(const CppToken& token) {
  return token.kind == CppToken::Kind::quoted && token.text.starts_with('"');
}

class Preprocessor : MacroSource {
 public:
  Preprocessor(Sources& sources, const SourceFile& file, const ReadOptions& options)
      : sources_(sources), main_(file), search_(sources, file, options) {
    for (const std::string& definition : options.defines) {
      define_from_option(definition);
    }
  }

  Preprocessed run() && {
    try {
      open({&main_, std::nullopt}, {&main_, 0});
      macros_.expand_program(*this, output_);
      result_.tokens = output_.read();
      remove_late_directives(result_.tokens, late_directives_);
    } catch (const InputError&) {
      if (!missing_) {
        throw;
      }
      result_.tokens = tokens_so_far();
    }
    refuse_old_dialect(result_.tokens);
    if (missing_) {
      throw InputError(missing_->position, "{}", missing_include_message(missing_->text));
    }
    result_.tokens.emplace_back().position = {&main_, static_cast<uint32_t>(main_.text.size())};
    result_.text = output_.text();
    return std::move(result_);
  }

 private:
  struct Conditional {
    Position position;
    bool is_active = false;
    bool is_settled = false;  // no later branch may be taken
    bool had_else = false;
  };
  struct OpenFile {
    IncludedFile included;
    CppLexer lexer;
    std::vector<Conditional> conditionals = {};
    // What `#line` has set. Positions stay in the file that was given.
    uint32_t line_shift = 0;
    std::string name_literal = {};

    bool is_active() const { return conditionals.empty() || conditionals.back().is_active; }
  };

  std::vector<Token> tokens_so_far() const {
    try {
      return output_.read();
    } catch (const InputError&) {
      return {};
    }
  }

  void define_from_option(std::string definition) {
    if (const size_t equals = definition.find('='); equals == std::string::npos) {
      definition += " 1";
    } else {
      definition[equals] = ' ';
    }
    const SourceFile& text = sources_.add("<-D>", std::move(definition));
    CppTokens line;
    CppLexer(text, macros_.spellings()).finish_line(line);
    macro_name(line, {&text, 0});
    macros_.define(line);
  }

  void count_include(size_t bytes, Position position) {
    bytes_read_ += bytes;
    if (includes_ > kMaxIncludes || bytes_read_ > kMaxBytesRead) {
      throw InputError(position, "the program is over the limit of {} includes or {} MiB",
                       kMaxIncludes, kMaxBytesRead >> 20U);
    }
  }

  void open(const IncludedFile& included, Position position) {
    if (files_.size() > kMaxIncludeDepth) {
      throw InputError(position, "includes are nested more than {} deep", kMaxIncludeDepth);
    }
    count_include(included.file->text.size(), position);
    files_.push_back({included, CppLexer(*included.file, macros_.spellings())});
    output_.end_line();
  }

  void close() {
    if (!files_.back().conditionals.empty()) {
      throw InputError(files_.back().conditionals.back().position,
                       "this conditional has no #endif");
    }
    files_.pop_back();
    output_.end_line();
  }

  // The next token that is not part of a directive, and that no conditional hides.
  CppToken next(Wanted wanted) override {
    if (after_hash_) {
      return *std::exchange(after_hash_, std::nullopt);
    }
    while (!files_.empty()) {
      OpenFile& file = files_.back();
      if (wanted == Wanted::bracket && file.lexer.at_end_or_directive()) {
        break;
      }
      const CppToken token = file.lexer.next();
      const bool is_comment = token.kind == CppToken::Kind::comment;
      // In a branch that is not taken, p4c passes over a directive after a comment.
      const bool is_late = after_comments_ && !token.starts_line && wanted == Wanted::text &&
                           (file.is_active() || !late_directives_.empty());
      after_comments_ = is_comment && (token.starts_line || after_comments_);
      if (token.kind == CppToken::Kind::end) {
        if (wanted == Wanted::argument) {
          break;
        }
        close();
      } else if (!((token.starts_line || is_late) && token.is("#") && take_directive(token)) &&
                 file.is_active()) {
        if (!is_comment) {
          macros_.count_written({&token, 1});
        }
        return token;
      }
    }
    return {};
  }

  // False if the `#` that has just been read starts no directive.
  bool take_directive(const CppToken& hash) {
    OpenFile& file = files_.back();
    CppTokens line = {file.lexer.next_in_line()};
    if (line[0].kind == CppToken::Kind::end) {
      return hash.starts_line;
    }
    if (std::ranges::find(kDirectives, line[0].text) == std::end(kDirectives)) {
      if (file.is_active()) {
        macros_.count_written(line);
        after_hash_ = line[0];
      }
      return false;
    }
    if (!hash.starts_line && file.is_active()) {
      note_late_directive(hash);
    }
    file.lexer.finish_line(line);
    macros_.count_written(line);
    obey(line[0], std::span(line).subspan(1));
    return true;
  }

  void note_late_directive(const CppToken& hash) {
    if (late_directives_.empty()) {
      result_.warnings.push_back(diagnostic(
          hash.position, "warning", "p4c refuses a directive that has a comment before it"));
    }
    late_directives_.push_back(hash.position);
    output_.print(hash);
  }

  std::string describe_place(const CppToken& macro) override {
    const OpenFile& file = files_.back();
    if (macro.is("__LINE__")) {
      return std::to_string(Position{file.included.file, macro.line_offset}.line() +
                            file.line_shift);
    }
    if (macro.is("__INCLUDE_LEVEL__")) {
      return std::to_string(files_.size() - 1);
    }
    if (macro.is("__BASE_FILE__")) {
      return as_string_literal(main_.name);
    }
    std::string name =
        file.name_literal.empty() ? as_string_literal(file.lexer.file().name) : file.name_literal;
    if (const size_t slash = name.rfind('/');
        macro.is("__FILE_NAME__") && slash != std::string::npos) {
      name.erase(1, slash);
    }
    return name;
  }

  bool has_include(const CppToken& macro, Line operand) override {
    const IncludeName name = IncludeName::read(operand, macro.position);
    return find(name, macro.is("__has_include_next")).has_value();
  }

  void obey(const CppToken& directive, Line rest) {
    if (directive.text.starts_with("if")) {
      const bool reached = files_.back().is_active();
      const bool taken = reached && holds(directive, rest);
      files_.back().conditionals.push_back({directive.position, taken, taken || !reached});
    } else if (directive.text.starts_with("el") || directive.is("endif")) {
      continue_conditional(directive, rest);
    } else if (files_.back().is_active()) {
      obey_unconditional(directive, rest);
    }
  }

  void continue_conditional(const CppToken& directive, Line rest) {
    std::vector<Conditional>& open = files_.back().conditionals;
    if (open.empty() || (open.back().had_else && !directive.is("endif"))) {
      throw InputError(directive.position, "this #{} belongs to no #if", directive.text);
    }
    if (directive.is("endif")) {
      open.pop_back();
      return;
    }
    Conditional& last = open.back();
    last.had_else = directive.is("else");
    last.is_active = !last.is_settled && (last.had_else || holds(directive, rest));
    last.is_settled = last.is_settled || last.is_active;
  }

  bool holds(const CppToken& directive, Line rest) {
    if (directive.text.ends_with("def")) {
      return macros_.is_defined(macro_name(rest, directive.position)) !=
             directive.text.ends_with("ndef");
    }
    return if_condition_holds(macros_.expand_directive(rest, true), directive.position);
  }

  // `#ident`, `#sccs`, `#assert` and `#unassert` change no token.
  void obey_unconditional(const CppToken& directive, Line rest) {
    if (directive.is("define")) {
      macro_name(rest, directive.position);
      macros_.define(rest);
    } else if (directive.is("undef")) {
      macros_.undefine(macro_name(rest, directive.position));
    } else if (directive.text.starts_with("include") || directive.is("import")) {
      include(directive, rest);
    } else if (directive.is("error")) {
      throw InputError(directive.position, "#error {}", spell(rest));
    } else if (directive.is("warning")) {
      if (result_.warnings.size() >= kMaxWarnings) {
        throw InputError(directive.position, "the program is over the limit of {} #warning lines",
                         kMaxWarnings);
      }
      result_.warnings.push_back(diagnostic(directive.position, "warning", spell(rest)));
    } else if (directive.is("pragma")) {
      obey_pragma(rest, directive.position);
    } else if (directive.is("line")) {
      renumber(macros_.expand_directive(rest, false), directive.position);
    }
  }

  void renumber(Line rest, Position position) {
    const std::string_view digits = rest.empty() ? "" : rest[0].text;
    uint32_t number = 0;
    const auto read = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    if (read.ec != std::errc() || read.ptr != digits.data() + digits.size() ||
        (rest.size() > 1 && !is_string_literal(rest[1]))) {
      throw InputError(position, "expected a number after #line, and then at most a \"file\"");
    }
    OpenFile& file = files_.back();
    file.line_shift = number - (file.lexer.position().line() + 1);
    if (rest.size() > 1) {
      file.name_literal = rest[1].text;
    }
    output_.end_line();
  }

  void obey_pragma(Line rest, Position position) {
    const std::string_view name = rest.empty() ? "" : rest[0].text;
    if (name == "once") {
      read_once_.insert(files_.back().included.file);
    } else if (name == "push_macro" || name == "pop_macro") {
      if (rest.size() < 4 || !rest[1].is("(") || !is_string_literal(rest[2]) || !rest[3].is(")")) {
        throw InputError(position, "expected (\"NAME\") after '#pragma {}'", name);
      }
      const std::string_view macro = rest[2].text.substr(1, rest[2].text.size() - 2);
      name == "push_macro" ? macros_.save(macro) : macros_.restore(macro);
    } else if (name == "GCC" && rest.size() > 1 && rest[1].is("error")) {
      throw InputError(position, "#pragma {}", spell(rest));
    }
    output_.end_line();
  }

  static std::string_view macro_name(Line line, Position position) {
    if (line.empty() || line[0].kind != CppToken::Kind::word || line[0].is("defined")) {
      throw InputError(line.empty() ? position : line[0].position, "expected the name of a macro");
    }
    return line[0].text;
  }

  std::optional<IncludedFile> find(const IncludeName& name, bool is_next) {
    ++includes_;
    count_include(0, name.position);
    return search_.find(name, files_.back().included, is_next);
  }

  void include(const CppToken& directive, Line rest) {
    const IncludeName name =
        IncludeName::read(macros_.expand_directive(rest, false), directive.position);
    const std::optional<IncludedFile> found = find(name, directive.is("include_next"));
    if (!found) {
      // The rest is still read, since the better thing to say may be that it is P4-14.
      missing_ = missing_.value_or(name);
      return;
    }
    const auto is_found = [&](const SourceFile* file) {
      return is_same_include(*file, *found->file);
    };
    if (std::ranges::any_of(read_once_, is_found)) {
      return;
    }
    if (directive.is("import")) {
      read_once_.insert(found->file);
      if (std::ranges::any_of(opened_, is_found)) {
        return;
      }
    }
    opened_.insert(found->file);
    open(*found, name.position);
  }

  Sources& sources_;
  const SourceFile& main_;
  IncludeSearch search_;
  Preprocessed result_;
  Macros& macros_ = *result_.macros;
  CppOutput output_{macros_.spellings()};
  std::vector<OpenFile> files_;         // the last is being read
  std::optional<CppToken> after_hash_;  // read to see whether it names a directive
  std::optional<IncludeName> missing_;  // the first
  std::set<const SourceFile*> opened_ = {&main_};
  std::set<const SourceFile*> read_once_;
  std::vector<Position> late_directives_;
  bool after_comments_ = false;  // the line has had some, and nothing else
  size_t includes_ = 0;
  size_t bytes_read_ = 0;
};

}  // namespace

Preprocessed preprocess(Sources& sources, const SourceFile& file, const ReadOptions& options) {
  return Preprocessor(sources, file, options).run();
}

}  // namespace leapcert::p4
