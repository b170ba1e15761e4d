#include "prover/lang/gkat/alphabet.h"

#include <bit>

#include "prover/base/error.h"
#include "prover/core/rewrite.h"

namespace leapcert::gkat {
namespace {

using Numbers = std::unordered_map<std::string_view, uint32_t>;

void add_names(const std::vector<std::string_view>& more, std::vector<std::string_view>& names,
               Numbers& numbers) {
  for (const std::string_view name : more) {
    if (numbers.try_emplace(name, static_cast<uint32_t>(names.size())).second) {
      names.push_back(name);
    }
  }
}

// Takes a guarded string apart into braces and names.
class Words {
 public:
  explicit Words(const SourceFile& text) : text_(text) { advance(); }

  bool at_end() const { return word_.empty(); }

  bool take(std::string_view wanted) {
    const bool is_next = word_ == wanted;
    if (is_next) {
      advance();
    }
    return is_next;
  }

  uint32_t take_name(const Numbers& numbers, const char* kind) {
    const auto found = numbers.find(word_);
    if (found == numbers.end()) {
      refuse(kind);
    }
    advance();
    return found->second;
  }

  [[noreturn]] void refuse(const char* kind) const {
    throw InputError({&text_, static_cast<uint32_t>(start_)},
                     "expected {}; a guarded string is written like {{b1 b2}} p {{}}", kind);
  }

 private:
  void advance() {
    const std::string_view text = text_.text;
    start_ = std::min(text.find_first_not_of(" ,\t\n", start_ + word_.size()), text.size());
    const size_t end = text.find_first_of(" ,\t\n{}", start_);
    word_ = text.substr(start_, end == start_ ? 1 : end - start_);
  }

  const SourceFile& text_;
  size_t start_ = 0;
  std::string_view word_;
};

}  // namespace

Alphabet::Alphabet(const std::vector<const File*>& files) {
  for (const File* file : files) {
    add_names(file->tests, tests_, test_bits_);
    add_names(file->actions, actions_, action_codes_);
  }
  if (symbol_bits() > kMaxWidth) {
    throw InputError({}, "{} tests and an action are over the limit of {} bits", tests_.size(),
                     kMaxWidth);
  }
}

uint32_t Alphabet::action_bits() const {
  return std::max(1U, static_cast<uint32_t>(std::bit_width(actions_.size() - 1)));
}

Term Alphabet::guard_of(Terms& terms, Move move) const {
  const Term action = terms.window(atom_bits(), action_bits());
  // The action comes first, since the search tells cases apart by their first tests.
  return terms.bit_and(terms.equal(action, terms.constant(action_bits(), move.code)), move.when);
}

Alphabet::Move Alphabet::move_of(const Terms& terms, Term guard) const {
  // An equation of one bit has become that bit, or its negation.
  const auto code_in = [&](Term test) -> std::optional<uint32_t> {
    const leapcert::Node& node = terms[test];
    if (node.op == Op::equal) {
      return static_cast<uint32_t>(terms[node.operands[1]].value.value().get_ui());
    }
    const leapcert::Node& bit = node.op == Op::bit_not ? terms[node.operands[0]] : node;
    if (bit.op != Op::leaf || bit.offset < atom_bits()) {
      return std::nullopt;
    }
    return node.op == Op::leaf ? 1 : 0;
  };
  if (const std::optional<uint32_t> code = code_in(guard)) {
    return {kTrue, *code};
  }
  const auto& parts = terms[guard].operands;
  if (const std::optional<uint32_t> code = code_in(parts[0])) {
    return {parts[1], *code};
  }
  const std::optional<uint32_t> code = code_in(parts[1]);
  ensure(code.has_value(), "a guard of a GKAT program tests the action");
  return {parts[0], code.value_or(kHalt)};
}

std::vector<Field> Alphabet::keys_of(const Terms& terms, std::span<const Term> guards) const {
  std::vector<Field> keys;
  for (const Term leaf : leaves_of(terms, guards)) {
    Field& key = keys.emplace_back();
    key.value = leaf;
    if (terms[leaf].offset < atom_bits()) {
      key.name = tests_[terms[leaf].offset];
      continue;
    }
    key.name = "action";
    for (uint32_t code = 0; code < actions_.size(); ++code) {
      key.value_names[code] = action_name(code);
    }
  }
  return keys;
}

std::string Alphabet::spell(const BitVector& packet) const {
  std::string text;
  for (uint32_t start = 0; start + symbol_bits() <= packet.width(); start += symbol_bits()) {
    text += '{';
    for (uint32_t test = 0; test < atom_bits(); ++test) {
      if (packet.bit(start + test)) {
        text.append(text.back() == '{' ? "" : " ").append(tests_[test]);
      }
    }
    text += '}';
    size_t code = 0;
    for (uint32_t bit = atom_bits(); bit < symbol_bits(); ++bit) {
      code = 2 * code + (packet.bit(start + bit) ? 1 : 0);
    }
    if (code == kHalt) {
      break;
    }
    text += fmt::format(" {} ", code < actions_.size() ? actions_[code] : "?");
  }
  return text;
}

BitVector Alphabet::read(const SourceFile& text) const {
  BitVector packet;
  Words words(text);
  for (uint32_t code = kHalt + 1; code != kHalt;) {
    BitVector atom(atom_bits(), 0);
    if (!words.take("{")) {
      words.refuse("'{'");
    }
    while (!words.take("}")) {
      atom.set_bit(words.take_name(test_bits_, "a test of this file, or '}'"), true);
    }
    code = words.at_end() ? kHalt : words.take_name(action_codes_, "an action of this file");
    packet = packet.followed_by(atom.followed_by({action_bits(), code}));
  }
  return packet;
}

}  // namespace leapcert::gkat
