#include "tests/tools/fuzz/engine/message_mutator.h"

#include <google/protobuf/io/coded_stream.h>

#include <array>
#include <random>
#include <vector>

namespace leapcert::fuzz {
namespace {

using google::protobuf::io::CodedInputStream;
using google::protobuf::io::CodedOutputStream;

// The format has only these two wire types.
constexpr uint32_t kNumberType = 0;
constexpr uint32_t kBytesType = 2;
constexpr uint32_t kFieldNumbers = 8;
constexpr int kDeepestMessage = 5;

struct WireField {
  uint32_t tag = 0;
  uint64_t number = 0;
  std::string bytes;

  bool is_number() const { return tag % 8 == kNumberType; }
};

CodedInputStream stream_of(const std::string& bytes) {
  return CodedInputStream(reinterpret_cast<const uint8_t*>(bytes.data()),
                          static_cast<int>(bytes.size()));
}

void append_number(std::string& bytes, uint64_t number) {
  std::array<uint8_t, 10> encoded{};
  uint8_t* const end = CodedOutputStream::WriteVarint64ToArray(number, encoded.data());
  bytes.append(encoded.data(), end);
}

// Nothing if `bytes` are no message.
std::vector<WireField> decode(const std::string& bytes) {
  CodedInputStream in = stream_of(bytes);
  std::vector<WireField> fields;
  while (static_cast<size_t>(in.CurrentPosition()) < bytes.size()) {
    WireField& field = fields.emplace_back();
    field.tag = in.ReadTag();
    if (field.tag < 8 || field.tag / 8 > kFieldNumbers || !in.ReadVarint64(&field.number)) {
      return {};
    }
    if (!field.is_number() && (field.tag % 8 != kBytesType || field.number > bytes.size() ||
                               !in.ReadString(&field.bytes, static_cast<int>(field.number)))) {
      return {};
    }
  }
  return fields;
}

std::string encode(const std::vector<WireField>& fields) {
  std::string bytes;
  for (const WireField& field : fields) {
    append_number(bytes, field.tag);
    append_number(bytes, field.is_number() ? field.number : field.bytes.size());
    bytes += field.bytes;
  }
  return bytes;
}

class Mutator {
 public:
  explicit Mutator(unsigned seed) : random_(seed) {}

  std::string mutate(const std::string& bytes, int depth) {
    std::vector<WireField> fields = decode(bytes);
    if (fields.empty() || depth > kDeepestMessage) {
      return mutate_packed(bytes);
    }
    WireField& field = fields[below(fields.size())];
    if (below(8) == 0) {
      rearrange(fields);
    } else if (below(16) == 0) {
      const uint64_t type = below(2) == 0 ? kNumberType : kBytesType;
      const auto tag = static_cast<uint32_t>(8 * (1 + below(kFieldNumbers)) + type);
      fields.push_back({tag, below(4), {}});
    } else if (field.is_number()) {
      field.number = mutate_number(field.number);
    } else {
      field.bytes = mutate(field.bytes, depth + 1);
    }
    return encode(fields);
  }

 private:
  uint64_t below(uint64_t count) { return random_() % count; }

  // Most numbers are small indices and widths, and the limits are powers of two.
  uint64_t mutate_number(uint64_t old) {
    if (below(16) == 0) {
      return (uint64_t{1} << below(34)) + below(3) - 1;
    }
    return below(2) == 0 ? old + below(5) - 2 : below(std::min<uint64_t>(old, 64) * 2 + 24);
  }

  // Drops an item, repeats one, or swaps two.
  template <typename Item>
  void rearrange(std::vector<Item>& items) {
    const auto first = items.begin() + static_cast<ptrdiff_t>(below(items.size()));
    const auto second = items.begin() + static_cast<ptrdiff_t>(below(items.size()));
    const uint64_t way = below(3);
    if (way == 0) {
      items.erase(first);
    } else if (way == 1) {
      items.insert(first, Item(*second));
    } else {
      std::iter_swap(first, second);
    }
  }

  // Takes any bytes for a list of numbers, which serves for names and constants too.
  std::string mutate_packed(const std::string& bytes) {
    CodedInputStream in = stream_of(bytes);
    std::vector<uint64_t> numbers;
    for (uint64_t number = 0; in.ReadVarint64(&number);) {
      numbers.push_back(number);
    }
    if (numbers.empty()) {
      numbers.push_back(below(8));
    } else if (below(4) == 0) {
      rearrange(numbers);
    } else {
      uint64_t& number = numbers[below(numbers.size())];
      number = mutate_number(number);
    }
    std::string result;
    for (const uint64_t number : numbers) {
      append_number(result, number);
    }
    return result;
  }

  std::minstd_rand random_;
};

}  // namespace

std::string mutate_message(const std::string& bytes, unsigned seed) {
  return Mutator(seed).mutate(bytes, 0);
}

}  // namespace leapcert::fuzz
