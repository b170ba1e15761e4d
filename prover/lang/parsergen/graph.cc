#include "prover/lang/parsergen/graph.h"

#include <gmpxx.h>

#include <algorithm>
#include <functional>

#include "prover/lang/api/work_limit.h"
#include "prover/lang/parsergen/scanner.h"

namespace leapcert::parsergen {
namespace {

constexpr uint32_t kMaxHeaderBits = 1U << 19U;
constexpr uint32_t kMaxCount = 1000;
constexpr uint32_t kMaxLengthFieldBits = 16;  // every value of the fields in a length is tried
constexpr uint32_t kMaxKeyBits = 1024;
constexpr uint32_t kDefaultMaxLength = 512;

// One summand of a length: a signed constant times some fields.
struct Summand {
  mpz_class factor;
  std::vector<size_t> fields;  // indices into the header's `length_fields`
};

bool overlap(const std::string& a, const std::string& b) {
  return std::ranges::equal(a, b, [](char x, char y) { return x == 'x' || y == 'x' || x == y; });
}

// Whether the patterns, which agree with some value of the bits before `bit`, cover all that follow
// it.
bool covers(const std::vector<std::string_view>& patterns, size_t bit, WorkLimit& work,
            Position position) {
  for (const std::string_view pattern : patterns) {
    work.spend(kStepsPerVisit + pattern.size() - bit, position);
  }
  const auto is_free = [&](std::string_view pattern) {
    return pattern.find_first_not_of('x', bit) == std::string::npos;
  };
  if (patterns.empty() || std::ranges::any_of(patterns, is_free)) {
    return !patterns.empty();
  }
  while (std::ranges::all_of(patterns,
                             [&](std::string_view pattern) { return pattern[bit] == 'x'; })) {
    ++bit;
  }
  return std::ranges::all_of(std::string_view("01"), [&](char value) {
    std::vector<std::string_view> matching;
    std::ranges::copy_if(patterns, std::back_inserter(matching), [&](std::string_view pattern) {
      return pattern[bit] == value || pattern[bit] == 'x';
    });
    return covers(matching, bit + 1, work, position);
  });
}

class HeaderReader {
 public:
  // Gives a header's index by its name, which may be defined later.
  using IndexOf = std::function<size_t(Position, std::string_view)>;

  HeaderReader(Scanner& scanner, const IndexOf& index_of, WorkLimit& work)
      : in_(scanner), index_of_(index_of), work_(work) {}

  GraphHeader read() {
    header_.position = in_.position();
    header_.name = in_.name("a header");
    in_.expect("{");
    if (in_.accept("fields")) {
      read_fields();
    }
    header_.fixed_width = end_;
    if (end_ % 8 != 0) {
      throw InputError(header_.position,
                       "the fields of '{}' have {} bits, which is not whole bytes", header_.name,
                       end_);
    }
    const bool has_variable_length = has_star_;
    if (const Position position = in_.position(); in_.accept("pseudo-fields")) {
      read_fields();
      if (has_star_) {
        throw InputError(position, "pseudo-fields have no place in a header with a '*' field");
      }
    }
    if (accept_clause("next_header")) {
      read_successors();
    }
    if (accept_clause("next_header_def")) {
      in_.name("a header or key");  // steers only the compiler's own test packets
    }
    read_counter();
    read_lengths(has_variable_length);
    if (!in_.accept("}")) {
      in_.fail(
          "'}', or the next clause in the order fields, pseudo-fields, next_header, "
          "next_header_def, max_var, max, length, max_length");
    }
    return std::move(header_);
  }

 private:
  bool accept_clause(std::string_view keyword) {
    const bool found = in_.accept(keyword);
    if (found) {
      in_.expect("=");
    }
    return found;
  }

  // Calls `item` for each item of a list in braces, which may end with a comma.
  void read_list(const std::function<void()>& item) {
    in_.expect("{");
    while (!in_.accept("}")) {
      item();
      if (!in_.accept(",")) {
        in_.expect("}");
        return;
      }
    }
  }

  void read_fields() {
    read_list([this] {
      const Position position = in_.position();
      const std::string name(in_.name("a field"));
      work_.spend(kStepsPerRecord + fields_.size(), position);
      in_.expect(":");
      if (has_star_ || std::ranges::count(fields_, name, &GraphField::name) > 0) {
        throw InputError(position, "field '{}' {}", name,
                         has_star_ ? "comes after a '*' field" : "is repeated");
      }
      has_star_ = in_.accept("*");
      if (!has_star_) {
        fields_.push_back({name, end_, in_.number(kMaxHeaderBits - end_)});
        end_ += fields_.back().width;
      }
      if (in_.accept(":")) {
        in_.expect("extract");
      }
    });
  }

  GraphField read_field_name() {
    const Position position = in_.position();
    const std::string_view name = in_.name("a field");
    work_.spend(kStepsPerRecord + fields_.size() + header_.length_fields.size(), position);
    const auto found = std::ranges::find(fields_, name, &GraphField::name);
    if (found == fields_.end() || found->width == 0) {
      throw InputError(position, "header '{}' has no field '{}' of a fixed width", header_.name,
                       name);
    }
    return *found;
  }

  size_t read_successor() {
    const Position position = in_.position();
    return index_of_(position, in_.name("a header"));
  }

  void read_successors() {
    const Position position = in_.position();
    if (Scanner ahead = in_; !ahead.accept("map") || !ahead.accept("(")) {
      header_.fixed_successor = read_successor();
      return;
    }
    in_.expect("map");
    in_.expect("(");
    uint32_t width = 0;
    do {
      width += header_.key.emplace_back(read_field_name()).width;
      if (width > kMaxKeyBits) {
        throw InputError(position, "the key is over the limit of {} bits", kMaxKeyBits);
      }
    } while (in_.accept(","));
    in_.expect(")");
    read_list([&] { read_entry(width); });

    std::vector<std::string_view> patterns;
    for (const MapEntry& entry : header_.map) {
      patterns.push_back(entry.pattern);
    }
    header_.map_is_complete = covers(patterns, 0, work_, position);
  }

  void read_entry(uint32_t width) {
    std::vector<MapEntry> entries;
    do {
      const Position position = in_.position();
      work_.spend(kStepsPerRecord + 2 * uint64_t{width}, position);
      entries.push_back({read_pattern(width), 0, position});
    } while (in_.accept(","));
    in_.expect(":");
    const size_t successor = read_successor();
    for (MapEntry& entry : entries) {
      entry.successor = successor;
      work_.spend(header_.map.size() * (1 + width / 16), entry.position);
      for (const MapEntry& earlier : header_.map) {
        if (earlier.successor != successor && overlap(earlier.pattern, entry.pattern)) {
          throw InputError(
              entry.position,
              "this key overlaps one on line {}, and the compiler keeps no order between them",
              earlier.position.line());
        }
      }
      header_.map.push_back(entry);
    }
  }

  std::string read_pattern(uint32_t width) {
    const Position position = in_.position();
    const std::string word(in_.peek_word());
    const bool is_hex = word.starts_with("0x");
    const bool is_pattern =
        word.starts_with('b') && word.find_first_not_of("01x", 1) == std::string::npos;
    mpz_class value;
    if (!is_pattern && (value.set_str(word.substr(is_hex ? 2 : 0), is_hex ? 16 : 10) != 0 ||
                        word.find('-') != std::string::npos)) {
      in_.fail("a key: a number, or 'b' and then 0, 1 or x for each bit");
    }
    in_.expect(word);
    const std::string bits = is_pattern ? word.substr(1) : value.get_str(2);
    if (bits.size() > width || (is_pattern && bits.size() != width)) {
      throw InputError(position, "'{}' has {} bits, but the key has {}", word, bits.size(), width);
    }
    return std::string(width - bits.size(), '0') + bits;
  }

  void read_counter() {
    // A counter's own name cannot be mistaken for a header's, since no name has a space.
    if (accept_clause("max_var")) {
      header_.counter = "counter " + std::string(in_.name("a counter"));
    }
    if (const Position position = in_.position(); accept_clause("max")) {
      header_.max = in_.number(kMaxCount);
      header_.counter = header_.counter.empty() ? header_.name : header_.counter;
      if (header_.max == 0U) {
        throw InputError(position, "a header that may occur 0 times has no defined meaning");
      }
    }
  }

  std::vector<Summand> read_sum() {
    std::vector<Summand> sum;
    for (int sign = 1; sign != 0; sign = in_.accept("+") ? 1 : in_.accept("-") ? -1 : 0) {
      Summand& summand = sum.emplace_back(Summand{sign, {}});
      do {
        if (const Position position = in_.position(); in_.accept("(")) {
          throw InputError(position,
                           "the compiler drops the parentheses in a length, so multiply them out");
        }
        if (const std::string_view word = in_.peek_word(); !word.empty() && word[0] <= '9') {
          summand.factor *= in_.number(kMaxHeaderBits);
          work_.spend(kStepsPerRecord + mpz_size(summand.factor.get_mpz_t()), in_.position());
          continue;
        }
        const GraphField field = read_field_name();
        std::vector<GraphField>& used = header_.length_fields;
        const auto found = std::ranges::find(used, field.name, &GraphField::name);
        summand.fields.push_back(static_cast<size_t>(found - used.begin()));
        if (found == used.end()) {
          used.push_back(field);
        }
      } while (in_.accept("*"));
    }
    return sum;
  }

  void read_lengths(bool is_variable) {
    const Position position = in_.position();
    const std::vector<Summand> sum = accept_clause("length") ? read_sum() : std::vector<Summand>();
    const uint32_t longest =
        accept_clause("max_length") ? in_.number(kMaxHeaderBits) : kDefaultMaxLength;
    if (!is_variable) {
      header_.length_fields.clear();
      header_.lengths[header_.fixed_width] = {0};
      return;
    }
    if (sum.empty()) {
      throw InputError(position, "header '{}' has a '*' field, so it needs a 'length'",
                       header_.name);
    }
    uint64_t bits = 0;
    for (const GraphField& field : header_.length_fields) {
      bits += field.width;
    }
    if (bits > kMaxLengthFieldBits) {
      throw InputError(position, "the fields of a length are over the limit of {} bits",
                       kMaxLengthFieldBits);
    }
    for (const Summand& summand : sum) {
      const uint64_t products = summand.fields.size() + 1;
      const uint64_t limbs = mpz_size(summand.factor.get_mpz_t()) + products / 4;
      work_.spend(products * (kStepsPerVisit + limbs) << bits, position);
    }
    for (uint32_t values = 0; values < 1U << bits; ++values) {
      const mpz_class length = evaluate(sum, values);
      if (length < header_.fixed_width || length > longest) {
        continue;
      }
      if (length % 8 != 0) {
        throw InputError(position, "this can give {} bits, which is not whole bytes",
                         length.get_str());
      }
      work_.spend(kStepsPerRecord, position);
      header_.lengths[static_cast<uint32_t>(length.get_ui())].push_back(values);
    }
  }

  mpz_class evaluate(const std::vector<Summand>& sum, uint32_t values) const {
    std::vector<uint32_t> value_of(header_.length_fields.size());
    for (size_t index = value_of.size(); index-- > 0;) {
      value_of[index] = values & ((1U << header_.length_fields[index].width) - 1);
      values >>= header_.length_fields[index].width;
    }
    mpz_class total;
    for (const Summand& summand : sum) {
      mpz_class product = summand.factor;
      for (const size_t field : summand.fields) {
        product *= value_of[field];
      }
      total += product;
    }
    return total;
  }

  Scanner& in_;
  const IndexOf& index_of_;
  WorkLimit& work_;
  GraphHeader header_;
  std::vector<GraphField> fields_;
  uint32_t end_ = 0;
  bool has_star_ = false;
};

}  // namespace

ParseGraph read_graph(const SourceFile& file) {
  limit_length(file);
  WorkLimit work;
  ParseGraph graph;
  std::map<std::string, size_t, std::less<>> indices;
  std::vector<bool> defined;
  const HeaderReader::IndexOf index_of = [&](Position position, std::string_view name) {
    const auto [found, is_new] = indices.try_emplace(std::string(name), graph.size());
    if (is_new) {
      work.spend(2 * (sizeof(GraphHeader) + kStepsPerRecord), position);
      graph.emplace_back().name = name;
      graph.back().position = position;
      defined.push_back(false);
    }
    return found->second;
  };
  Scanner scanner(file, 0, file.text.size(), "the file");
  do {
    const Position position = scanner.position();
    const size_t index = index_of(position, scanner.peek_word());
    if (defined[index]) {
      throw InputError(position, "header '{}' is defined twice", graph[index].name);
    }
    GraphHeader header = HeaderReader(scanner, index_of, work).read();
    graph[index] = std::move(header);
    defined[index] = true;
  } while (!scanner.at_end());
  for (size_t index = 0; index < graph.size(); ++index) {
    if (!defined[index]) {
      throw InputError(graph[index].position, "unknown header '{}'", graph[index].name);
    }
  }
  return graph;
}

bool looks_like_graph(std::string_view text) {
  const SourceFile file{{}, {}, std::string(text), false};
  Scanner scanner(file, 0, text.size(), "the file");
  const std::string_view name = scanner.peek_word();
  if (name.empty() || !scanner.accept(name) || !scanner.accept("{")) {
    return false;
  }
  if (scanner.accept("fields") || scanner.accept("pseudo-fields")) {
    return scanner.accept("{");
  }
  return scanner.accept("next_header") && scanner.accept("=");
}

}  // namespace leapcert::parsergen
