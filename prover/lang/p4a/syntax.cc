#include "prover/lang/p4a/syntax.h"

#include <algorithm>
#include <charconv>
#include <map>

#include "prover/base/error.h"
#include "prover/base/text.h"
#include "prover/core/automaton.h"

namespace leapcert::p4a {
namespace {

constexpr int kMaxNesting = 200;

// Higher binds tighter; 0 is no binary operator. The order is P4's.
int precedence(const Token& token) {
  static const std::map<std::string_view, int> levels = {
      {"||", 1}, {"&&", 2}, {"==", 3}, {"!=", 3}, {"<", 4}, {"<=", 4},
      {">", 4},  {">=", 4}, {"|", 5},  {"^", 6},  {"&", 7}, {"<<", 8},
      {">>", 8}, {"++", 9}, {"+", 9},  {"-", 9},  {"*", 10}};
  const auto found = levels.find(token.text);
  return found != levels.end() ? found->second : 0;
}

class Parser {
 public:
  explicit Parser(const SourceFile& file) : tokens_(tokenise(file)) {}

  FileSyntax file() {
    FileSyntax file;
    while (peek().kind != Token::Kind::end || file.states.empty()) {
      if (peek().text == "bit" && peek(1).text == "<") {
        next_ += 2;
        const uint32_t bits = width();
        expect(">");
        file.declarations.push_back({name("a variable"), bits});
        accept(";");
      } else {
        file.states.push_back(state());
      }
    }
    return file;
  }

  Expression whole_expression() {
    Expression result = expression();
    if (peek().kind != Token::Kind::end) {
      fail("an operator");
    }
    return result;
  }

 private:
  const Token& peek(size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }
  const Token& take() { return tokens_[next_++]; }

  [[noreturn]] void fail(std::string_view expected) const {
    if (peek().kind == Token::Kind::end) {
      throw InputError(peek().position, "expected {}, but the text ends", expected);
    }
    throw InputError(peek().position, "expected {}, found '{}'", expected, peek().text);
  }

  bool accept(std::string_view text) {
    const bool found = peek().text == text;
    next_ += found ? 1 : 0;
    return found;
  }

  void expect(std::string_view text) {
    if (!accept(text)) {
      fail(fmt::format("'{}'", text));
    }
  }

  Token name(std::string_view what) {
    if (peek().kind != Token::Kind::name || !is_core_name(peek().text)) {
      fail(fmt::format("the name of {}", what));
    }
    if (peek().text.size() > kMaxNameLength) {
      throw InputError(peek().position, "the name is over the limit of {} bytes", kMaxNameLength);
    }
    return take();
  }

  uint32_t decimal() {
    const std::string_view text = peek().text;
    uint32_t value = 0;
    const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (peek().kind != Token::Kind::number || end != text.data() + text.size()) {
      fail("a decimal number");
    }
    if (problem != std::errc() || value > kMaxWidth) {
      throw InputError(peek().position, "{} is over the limit of {} bits", text, kMaxWidth);
    }
    take();
    return value;
  }

  uint32_t width() {
    const Position position = peek().position;
    const uint32_t bits = decimal();
    if (bits == 0) {
      throw InputError(position, "a variable has at least one bit");
    }
    return bits;
  }

  // A constant is as wide as it is written.
  BitVector constant() {
    if (peek().kind != Token::Kind::number) {
      fail("a constant");
    }
    const Token& token = take();
    const bool is_hex = token.text.starts_with("0x") || token.text.starts_with("0X");
    const std::string digits(token.text.substr(is_hex || token.text.starts_with("0b") ? 2 : 0));
    mpz_class value;
    if (value.set_str(digits, is_hex ? 16 : 2) != 0) {
      throw InputError(token.position,
                       "'{}' is no constant: write bits, as in 0101, or hex digits, as in 0x86dd",
                       token.text);
    }
    const size_t bits = digits.size() * (is_hex ? 4 : 1);
    if (bits > kMaxWidth) {
      throw InputError(token.position, "the constant is over the limit of {} bits", kMaxWidth);
    }
    return {static_cast<uint32_t>(bits), value};
  }

  StateSyntax state() {
    StateSyntax state{name("a state"), {}, {}, {}};
    expect("{");
    while (!transition(state)) {
      state.statements.push_back(statement());
      accept(";");
    }
    accept(";");
    expect("}");
    return state;
  }

  // No word but `goto` is reserved, so a statement is told by its second token.
  Statement statement() {
    using Kind = Statement::Kind;
    Statement statement;
    if (peek(1).text == ":=" || peek(1).text == "'") {
      statement.name = peek().kind == Token::Kind::dollar_name ? take() : name("a variable");
      statement.kind = accept("'") ? Kind::assign_next : Kind::assign;
      expect(":=");
      statement.value = expression();
      return statement;
    }
    static const std::map<std::string_view, Kind> keywords = {
        {"extract", Kind::extract}, {"lookahead", Kind::lookahead},
        {"need", Kind::need},       {"consume", Kind::consume},
        {"noise", Kind::noise},     {"accepts_at_end", Kind::accepts_at_end}};
    if (!keywords.contains(peek().text)) {
      fail("a statement, 'goto' or 'select'");
    }
    statement.name = take();
    statement.kind = keywords.at(statement.name.text);
    if (statement.kind == Kind::accepts_at_end) {
      return statement;
    }
    expect("(");
    if (statement.kind == Kind::extract || statement.kind == Kind::lookahead) {
      statement.name = name("a variable");
      statement.bits = accept(",") ? std::optional(width()) : std::nullopt;
    } else {
      statement.bits = decimal();
    }
    expect(")");
    return statement;
  }

  bool transition(StateSyntax& state) {
    if (peek().text == "goto") {
      state.branches.push_back({{}, {}, target()});
      return true;
    }
    if (peek().text == "select" && peek(1).text == "(") {
      next_ += 2;
      do {
        state.keys.push_back(expression());
      } while (accept(","));
      expect(")");
    } else if (peek().text == "cases" && peek(1).text == "{") {
      take();
    } else {
      return false;
    }
    expect("{");
    while (!accept("}")) {
      Branch& branch = state.branches.emplace_back();
      if (state.keys.empty()) {
        branch.guard = expression();
      } else {
        branch.patterns = patterns(state.keys.size());
      }
      expect("=>");
      branch.target = target();
      static_cast<void>(accept(";") || accept(","));
    }
    return true;
  }

  std::vector<Branch::Pattern> patterns(size_t keys) {
    const Position start = peek().position;
    const bool bracketed = accept("(");
    std::vector<Branch::Pattern> list;
    do {
      const Position position = peek().position;
      list.push_back({position, accept("_") ? std::nullopt : std::optional(constant())});
    } while (accept(","));
    if (bracketed) {
      expect(")");
    }
    if (list.size() != keys && (list.size() > 1 || list[0].value)) {
      throw InputError(start, "this case has {}, but the select has {}",
                       counted(list.size(), "pattern"), counted(keys, "key"));
    }
    return list;
  }

  Token target() {
    accept("goto");
    return peek().text == "accept" || peek().text == "reject" ? take() : name("a state");
  }

  Expression expression() {
    const size_t first = next_;
    Expression result{{}, peek().position, {}};
    conditional(result.operations, 0);
    for (size_t index = first; index < next_; ++index) {
      const Token& previous = tokens_[index == first ? index : index - 1];
      const bool spaced =
          previous.position.offset + previous.text.size() < tokens_[index].position.offset;
      result.text += spaced ? " " : "";
      result.text += tokens_[index].text;
    }
    return result;
  }

  void conditional(std::vector<Operation>& out, int depth) {
    binary(out, 1, depth);
    if (peek().text == "?") {
      const Token question = take();
      conditional(out, depth + 1);
      expect(":");
      conditional(out, depth + 1);
      out.push_back({Operation::Kind::choice, question, {}});
    }
  }

  void binary(std::vector<Operation>& out, int weakest, int depth) {
    unary(out, depth);
    while (precedence(peek()) >= weakest) {
      const Token symbol = take();
      binary(out, precedence(symbol) + 1, depth);
      out.push_back({Operation::Kind::binary, symbol, {}});
    }
  }

  void unary(std::vector<Operation>& out, int depth) {
    const Token first = peek();
    if (depth > kMaxNesting) {
      throw InputError(first.position, "nesting is over the limit of {} levels", kMaxNesting);
    }
    if (accept("~") || accept("!")) {
      unary(out, depth + 1);
      out.push_back({Operation::Kind::unary, first, {}});
      return;
    }
    if (accept("(")) {
      conditional(out, depth + 1);
      expect(")");
    } else if (first.kind == Token::Kind::number) {
      out.push_back({Operation::Kind::constant, first, constant()});
    } else if (first.kind == Token::Kind::dollar_name || is_core_name(first.text)) {
      out.push_back({Operation::Kind::name, take(), {}});
    } else {
      fail("an expression");
    }
    while (peek().text == "[") {
      Operation& slice = out.emplace_back(Operation{Operation::Kind::slice, take(), {}});
      slice.first = decimal();
      slice.last = accept(":") ? decimal() : slice.first;
      expect("]");
    }
  }

  std::vector<Token> tokens_;
  size_t next_ = 0;
};

}  // namespace

FileSyntax parse_file(const SourceFile& file) { return Parser(file).file(); }

Expression parse_expression(const SourceFile& file) { return Parser(file).whole_expression(); }

}  // namespace leapcert::p4a
