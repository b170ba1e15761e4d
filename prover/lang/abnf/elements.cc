#include "prover/lang/abnf/elements.h"

#include <cctype>
#include <charconv>

#include "prover/base/error.h"
#include "prover/base/text.h"

namespace leapcert::abnf {
namespace {

using Kind = Element::Kind;

uint32_t number_in(std::string_view digits, int base, const Token& token) {
  uint32_t number = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, number, base);
  if (digits.empty() || stop != end) {
    throw InputError(token.position, "expected {}",
                     token.kind == Token::Kind::count
                         ? "a count such as 3, *, 1*4 or 1#"
                         : "a value such as %x41, %d48-57 or %b1101.1010");
  }
  if (error != std::errc() || number > kLargestValue) {
    throw InputError(token.position, "this number is over the limit of {}", kLargestValue);
  }
  return number;
}

int base_of(const Token& token) {
  const std::string start = lower_case(token.text.substr(0, 2));
  if (start == "%x") {
    return 16;
  }
  if (start != "%b" && start != "%d") {
    throw InputError(token.position, "expected %b, %d or %x and digits, or %s or %i and a string");
  }
  return start == "%b" ? 2 : 10;
}

}  // namespace

ElementBuilder::ElementBuilder(Grammar& grammar) : grammar_(grammar) {
  space_ = repeat({}, 0, kUnbounded, value({}, {{'\t', '\t'}, {' ', ' '}}));
  comma_ = value({}, {{',', ','}});
  leading_commas_ = repeat({}, 0, kUnbounded, sequence({}, {comma_, space_}));
  const ElementIndex spaced_comma = sequence({}, {space_, comma_});
  separator_ = sequence({}, {repeat({}, 1, kUnbounded, spaced_comma), space_});
  trailing_commas_ = repeat({}, 0, kUnbounded, spaced_comma);
}

ElementIndex ElementBuilder::add(Element element) {
  grammar_.elements.push_back(std::move(element));
  return static_cast<ElementIndex>(grammar_.elements.size() - 1);
}

ElementIndex ElementBuilder::group(Kind kind, Position position, std::vector<ElementIndex> parts) {
  return parts.size() == 1 ? parts[0] : add({kind, position, std::move(parts)});
}

ElementIndex ElementBuilder::sequence(Position position, std::vector<ElementIndex> parts) {
  return group(Kind::sequence, position, std::move(parts));
}

ElementIndex ElementBuilder::repeat(Position position, uint32_t least, uint32_t most,
                                    ElementIndex part) {
  return add(
      {.kind = Kind::repeat, .position = position, .parts = {part}, .least = least, .most = most});
}

ElementIndex ElementBuilder::value(Position position, Ranges values, bool is_quoted) {
  grammar_.largest_value = std::max(grammar_.largest_value, values.back().last);
  return add({Kind::value, position, {}, std::move(values), is_quoted});
}

ElementIndex ElementBuilder::string(const Token& token) {
  const bool keeps_case = lower_case(token.text.substr(0, 2)) == "%s";
  std::vector<ElementIndex> parts;
  for (size_t index = token.text.find('"') + 1; index + 1 < token.text.size(); ++index) {
    const auto character = static_cast<unsigned char>(token.text[index]);
    const auto upper = static_cast<uint32_t>(keeps_case ? character : std::toupper(character));
    const auto lower = static_cast<uint32_t>(keeps_case ? character : std::tolower(character));
    parts.push_back(value(token.position, merged({{upper, upper}, {lower, lower}}), true));
  }
  return sequence(token.position, std::move(parts));
}

ElementIndex ElementBuilder::range(const Token& token, std::string_view first,
                                   std::string_view last) {
  const int base = base_of(token);
  const Range symbols{number_in(first, base, token), number_in(last, base, token)};
  if (symbols.first > symbols.last) {
    throw InputError(token.position, "this range ends below its start");
  }
  const ElementIndex index = value(token.position, {symbols});
  grammar_.elements[index].is_padded = first.size() > 1 || last.size() > 1;
  return index;
}

ElementIndex ElementBuilder::number(const Token& token) {
  const std::string_view digits = token.text.substr(std::min<size_t>(2, token.text.size()));
  if (const size_t dash = digits.find('-'); dash != std::string_view::npos) {
    return range(token, digits.substr(0, dash), digits.substr(dash + 1));
  }
  std::vector<ElementIndex> parts;
  for (size_t start = 0; start <= digits.size();) {
    const std::string_view symbol = digits.substr(start, digits.find('.', start) - start);
    parts.push_back(range(token, symbol, symbol));
    start += symbol.size() + 1;
  }
  return sequence(token.position, std::move(parts));
}

ElementIndex ElementBuilder::counted(const Token& count, ElementIndex part) {
  const size_t mark = count.text.find_first_of("*#");
  if (mark == std::string_view::npos) {
    const uint32_t copies = number_in(count.text, 10, count);
    return repeat(count.position, copies, copies, part);
  }
  const std::string_view after = count.text.substr(mark + 1);
  const uint32_t least = mark == 0 ? 0 : number_in(count.text.substr(0, mark), 10, count);
  const uint32_t most = after.empty() ? kUnbounded : number_in(after, 10, count);
  if (least > most) {
    throw InputError(count.position, "this count ends below its start");
  }
  return count.text[mark] == '#' ? list(count.position, least, most, part)
                                 : repeat(count.position, least, most, part);
}

// The recipient's form of RFC 7230, section 7, rearranged so that it counts only the items that are
// there:  1#e  is  *( "," OWS ) e *( OWS "," [ OWS e ] )
//          #e  is  [ ( "," / e ) *( OWS "," [ OWS e ] ) ]
ElementIndex ElementBuilder::list(Position position, uint32_t least, uint32_t most,
                                  ElementIndex item) {
  const ElementIndex further = sequence(position, {separator_, item});
  const ElementIndex others = repeat(position, one_fewer(least), one_fewer(most), further);
  if (least > 0) {
    return sequence(position, {leading_commas_, item, others, trailing_commas_});
  }
  std::vector<ElementIndex> forms = {
      sequence(position, {comma_, repeat(position, 0, most, further), trailing_commas_})};
  if (most > 0) {
    forms.push_back(sequence(position, {item, others, trailing_commas_}));
  }
  return repeat(position, 0, 1, group(Kind::choice, position, std::move(forms)));
}

}  // namespace leapcert::abnf
