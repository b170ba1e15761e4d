#include "prover/lang/netkat/syntax/expressions.h"

#include <algorithm>
#include <charconv>

namespace leapcert::netkat {

bool is_reserved(std::string_view word) {
  return word == "forward" || word == "backward" || word == "exists" || word == "forall" ||
         word == "rangesum";
}

ExpressionReader::ExpressionReader(const SourceFile& file, Policies& policies,
                                   const Environment& names, WorkLimit& work)
    : file_(file), policies_(policies), names_(names), work_(work), tokens_(tokenise(file, work)) {}

const Token& ExpressionReader::peek(size_t ahead) const {
  static constexpr Token kNothingAtAll;
  return tokens_.empty() ? kNothingAtAll : tokens_[std::min(next + ahead, tokens_.size() - 1)];
}

std::string_view ExpressionReader::text(const Token& token) const {
  return std::string_view(file_.text).substr(token.offset, token.length);
}

bool ExpressionReader::take_if(TokenKind kind) {
  if (peek().kind != kind) {
    return false;
  }
  work_.spend(kStepsPerVisit + peek().length / 8, position());
  ++next;
  return true;
}

bool ExpressionReader::take_word(std::string_view word) {
  return peek().kind == TokenKind::word && text(peek()) == word && take_if(TokenKind::word);
}

std::string_view ExpressionReader::take(TokenKind kind, const char* wanted) {
  const std::string_view taken = text(peek());
  if (!take_if(kind)) {
    fail(wanted);
  }
  return taken;
}

void ExpressionReader::fail(const char* wanted) const {
  if (peek().kind == TokenKind::end) {
    throw InputError(position(),
                     "expected {}, but the statement ends; to go on, indent the next line", wanted);
  }
  throw InputError(position(), "expected {}, not '{}'", wanted, text(peek()));
}

template <typename Wanted>
Wanted ExpressionReader::look_up(const char* otherwise) {
  const Position at = position();
  const std::string_view name = take(TokenKind::word, "a name");
  if (is_skipping) {
    return {};
  }
  const auto found = names_.find(name);
  if (found == names_.end()) {
    throw InputError(at, "'{}' is not defined", name);
  }
  if (const Wanted* wanted = std::get_if<Wanted>(&found->second.bound)) {
    return *wanted;
  }
  throw InputError(at, "'{}' is {}", name, otherwise);
}

bool ExpressionReader::at_number() const {
  return peek().kind == TokenKind::number ||
         (text(peek()) == "-" && peek(1).kind == TokenKind::number &&
          peek(1).offset == peek().offset + 1);
}

Value ExpressionReader::value() {
  if (peek().kind == TokenKind::word) {
    return look_up<Value>("a policy, and an integer is needed here");
  }
  if (!at_number()) {
    fail("an integer");
  }
  const Position at = position();
  take_if(TokenKind::minus);
  const std::string_view digits = take(TokenKind::number, "an integer");
  Value value = 0;
  if (std::from_chars(&file_.text[at.offset], digits.data() + digits.size(), value).ec !=
      std::errc()) {
    throw InputError(at, "this integer does not fit in 32 bits with a sign");
  }
  return value;
}

Value ExpressionReader::value_for(FieldId field) {
  const Token token = peek();
  const Value taken = value();
  if (token.kind == TokenKind::word && !is_skipping && names_.at(text(token)).is_constant) {
    named_values.try_emplace({field, taken}, text(token));
  }
  return taken;
}

std::pair<Value, Value> ExpressionReader::range() {
  const Value first = value();
  take(TokenKind::range, "'..'");
  return {first, value()};
}

FieldId ExpressionReader::field() {
  return policies_.fields().named(take(TokenKind::field, "a field, such as @sw").substr(1));
}

Policy ExpressionReader::require_test(Policy policy, Position position, const char* user) const {
  if (!policies_[policy].is_test) {
    throw InputError(position, "{} takes a test, and this sets a field or has dup", user);
  }
  return policy;
}

Policy ExpressionReader::test(const char* user) {
  const Position at = position();
  return require_test(expression(), at, user);
}

Policy ExpressionReader::expression() {
  if (++nesting_ > kMaxNesting) {
    throw InputError(position(), "this is over the limit of {} levels of brackets", kMaxNesting);
  }
  Policy policy;
  if (take_word("forward")) {
    policy = policies_.query(Kind::forward, expression());
  } else if (take_word("backward")) {
    policy = policies_.query(Kind::backward, expression());
  } else if (const bool is_exists = take_word("exists"); is_exists || take_word("forall")) {
    const FieldId bound = field();
    policy = is_exists ? policies_.query(Kind::exists, test("exists"), bound)
                       : policies_.query(Kind::forall, test("forall"), bound);
  } else {
    policy = take_word("rangesum") ? range_sum() : alternatives();
  }
  --nesting_;
  return policy;
}

Policy ExpressionReader::range_sum() {
  const FieldId tested = field();
  const auto [first, last] = range();
  std::vector<Policy> tests;
  for (int64_t value = first; value <= last && !is_skipping; ++value) {
    work_.spend(2 * kStepsPerRecord, position());
    tests.push_back(policies_.atom(Kind::is, tested, static_cast<Value>(value)));
  }
  return policies_.either(tests);
}

Policy ExpressionReader::alternatives() {
  std::vector<Policy> operands = {sequence()};
  while (take_if(TokenKind::either)) {
    operands.push_back(sequence());
  }
  return operands.size() == 1 ? operands[0] : policies_.either(operands);
}

Policy ExpressionReader::sequence() {
  std::vector<Policy> operands = {set_operations()};
  while (take_if(TokenKind::then)) {
    operands.push_back(set_operations());
  }
  return operands.size() == 1 ? operands[0] : policies_.then(operands);
}

Policy ExpressionReader::set_operations() {
  Policy policy = postfix();
  while (true) {
    if (take_if(TokenKind::both) || take_word("intersect")) {
      policy = policies_.both(policy, postfix());
    } else if (take_if(TokenKind::minus)) {
      policy = policies_.except(policy, postfix());
    } else if (take_if(TokenKind::differ) || take_word("xor")) {
      const Policy second = postfix();
      const Policy only_first = policies_.except(policy, second);
      policy = policies_.either(only_first, policies_.except(second, policy));
    } else {
      return policy;
    }
  }
}

Policy ExpressionReader::postfix() {
  size_t negations = 0;
  while (take_if(TokenKind::negation)) {
    ++negations;
  }
  const Position at = position();
  Policy policy = atom();
  if (negations > 0) {
    require_test(policy, at, "negation");
    policy = negations % 2 == 0 ? policy : policies_.negation(policy);
  }
  while (true) {
    if (take_if(TokenKind::star)) {
      policy = policies_.star(policy);
    } else if (!take_if(TokenKind::question)) {
      return policy;
    }
  }
}

Policy ExpressionReader::atom() {
  if (peek().kind == TokenKind::field) {
    return field_atom();
  }
  if (peek().kind == TokenKind::word) {
    if (is_reserved(text(peek()))) {
      throw InputError(position(), "'{}' needs brackets inside a larger expression", text(peek()));
    }
    return look_up<Policy>("an integer, and a policy is needed here");
  }
  for (const auto& [kind, constant] :
       {std::pair(TokenKind::drop, kDrop), {TokenKind::skip, kSkip}, {TokenKind::dup, kDup}}) {
    if (take_if(kind)) {
      return constant;
    }
  }
  take(TokenKind::open, "a policy");
  const Policy inner = expression();
  take(TokenKind::close, "an operator or ')'");
  return inner;
}

Policy ExpressionReader::field_atom() {
  const FieldId named = field();
  for (const auto& [token, kind] : {std::pair(TokenKind::equal, Kind::is),
                                    {TokenKind::assign, Kind::set},
                                    {TokenKind::unequal, Kind::is_not}}) {
    if (take_if(token)) {
      return policies_.atom(kind, named, value_for(named));
    }
  }
  fail("'=', '!=' or ':=' after a field");
}

}  // namespace leapcert::netkat
