#include "prover/tasks/conform/frame.h"

namespace leapcert::conform {
namespace {

constexpr uint64_t kLongestHeader = 1U << 16U;

// Finds values that meet some conditions, by changing few fields of the examples.
class ValueSearch {
 public:
  ValueSearch(const Protocol& protocol, std::vector<const Expression*> conditions)
      : protocol_(protocol), conditions_(std::move(conditions)), values_(protocol.examples) {}

  std::optional<Values> run() { return solve() ? std::optional(values_) : std::nullopt; }

 private:
  static constexpr uint64_t kSmallValues = 256;
  static constexpr size_t kMostTries = 50'000;
  static constexpr size_t kMostBlindValues = 3;

  bool solve() {
    const auto failing = std::ranges::find_if(
        conditions_, [this](const Expression* one) { return one->evaluate(values_) == 0; });
    if (failing == conditions_.end()) {
      return true;
    }
    // A blind change does not mend the condition by itself, but may let a second one do so.
    for (const bool is_blind : {false, true}) {
      for (const size_t field : (*failing)->fields) {
        if (changed_.insert(field).second) {
          if (try_field(**failing, field, is_blind)) {
            return true;
          }
          changed_.erase(field);
        }
      }
    }
    return false;
  }

  bool try_field(const Expression& condition, size_t field, bool is_blind) {
    std::vector<uint64_t> candidates;
    for (const uint64_t constant : condition.constants) {
      candidates.insert(candidates.end(), {constant, constant + 1, constant - 1});
    }
    candidates.resize(is_blind ? 0 : candidates.size());
    for (uint64_t small = 0; small < (is_blind ? kMostBlindValues : kSmallValues); ++small) {
      candidates.push_back(small);
    }
    for (const uint64_t value : candidates) {
      if (value >> protocol_.fields[field].width == 0 && ++tries_ < kMostTries) {
        values_[field] = value;
        if ((is_blind || condition.evaluate(values_) != 0) && solve()) {
          return true;
        }
      }
    }
    values_[field] = protocol_.examples[field];
    return false;
  }

  const Protocol& protocol_;
  std::vector<const Expression*> conditions_;
  Values values_;
  std::set<size_t> changed_;
  size_t tries_ = 0;
};

bool is_stated(const Layer& layer, size_t field) {
  return layer.stated != nullptr && fields_of(*layer.stated).contains(field);
}

// A malformed header may claim less than its fixed part, which is there all the same.
uint32_t rest_bytes(const Protocol& protocol, const Values& values) {
  const uint64_t length = protocol.length ? protocol.length->evaluate(values) : 0;
  return static_cast<uint32_t>(
             std::clamp<uint64_t>(length, protocol.fixed_bytes(), kLongestHeader)) -
         protocol.fixed_bytes();
}

uint32_t internet_checksum(std::string_view bytes) {
  uint32_t sum = 0;
  for (size_t index = 0; index < bytes.size(); ++index) {
    sum += static_cast<uint32_t>(static_cast<uint8_t>(bytes[index])) << (index % 2 == 0 ? 8U : 0U);
    sum = (sum & 0xffffU) + (sum >> 16U);
  }
  return ~sum & 0xffffU;
}

// Its words add up alike for IPv4 and IPv6.
std::string pseudo_header(const Path& path, const Frame& frame, size_t index, size_t length) {
  std::string bytes =
      BitVector(32, (uint64_t{path.layers[index].protocol->number} << 16U) + length).to_bytes();
  while (index-- > 0) {
    const Protocol& carrier = *path.layers[index].protocol;
    if (carrier.addresses) {
      for (const size_t field : {carrier.addresses->first, carrier.addresses->second}) {
        bytes += BitVector(carrier.fields[field].width, frame.values[index][field]).to_bytes();
      }
      break;
    }
  }
  return bytes;
}

// Puts layer `index` in front of `frame.bytes`, which is all that it carries.
void wrap(const Path& path, size_t index, bool keeps_omitted_checksum, Frame& frame) {
  const Layer& layer = path.layers[index];
  const Protocol& protocol = *layer.protocol;
  Values& values = frame.values[index];
  std::string& rest = frame.rest[index];
  rest.resize(rest_bytes(protocol, values), static_cast<char>(protocol.filler));
  const size_t length = protocol.fixed_bytes() + rest.size() + frame.bytes.size();
  if (protocol.extent && !is_stated(layer, protocol.extent->first)) {
    const auto [field, uncounted] = *protocol.extent;
    values[field] =
        BitVector(protocol.fields[field].width, length - std::min<size_t>(uncounted, length))
            .value();
  }
  const bool is_omitted = keeps_omitted_checksum && protocol.checksum_may_be_zero &&
                          values[protocol.checksum->first] == 0;
  if (protocol.checksum && !is_omitted && !is_stated(layer, protocol.checksum->first)) {
    const auto [field, coverage] = *protocol.checksum;
    values[field] = 0;
    std::string covered =
        coverage == Protocol::Coverage::pseudo ? pseudo_header(path, frame, index, length) : "";
    covered += header_bytes(protocol, values) + rest;
    const uint32_t sum =
        internet_checksum(coverage == Protocol::Coverage::header ? covered : covered + frame.bytes);
    values[field] = sum == 0 ? 0xffff : sum;
  }
  frame.bytes.insert(0, header_bytes(protocol, values) + rest);
}

}  // namespace

std::optional<Frame> example_frame(const Path& path, uint32_t payload, uint32_t depth) {
  Frame frame;
  for (const Layer& layer : path.layers) {
    const Protocol& protocol = *layer.protocol;
    std::vector<const Expression*> conditions = layer.conditions();
    std::optional<Expression> is_at_depth;
    if (layer.depth != nullptr) {
      is_at_depth =
          Expression::apply(Expression::Kind::equal, {*layer.depth, Expression::number(depth)});
      conditions.insert(conditions.begin(), &*is_at_depth);
    }
    if (protocol.extent && !is_stated(layer, protocol.extent->first)) {
      std::erase_if(conditions, [&](const Expression* condition) {
        return condition->fields.contains(protocol.extent->first);
      });
    }
    std::optional<Values> values = ValueSearch(protocol, std::move(conditions)).run();
    if (!values) {
      return std::nullopt;
    }
    frame.values.push_back(std::move(*values));
  }
  frame.rest.resize(path.layers.size());
  // No protocol starts with the nibble e, so nothing takes this for a header.
  for (uint32_t index = 0; index < payload; ++index) {
    frame.payload += static_cast<char>(0xe0U + index % 16);
  }
  return assemble(path, std::move(frame));
}

std::optional<Frame> assemble(const Path& path, Frame frame, bool keeps_omitted_checksums) {
  frame.bytes = frame.payload;
  for (size_t index = path.layers.size(); index-- > 0;) {
    wrap(path, index, keeps_omitted_checksums, frame);
  }
  frame.bytes.resize(std::max<size_t>(frame.bytes.size(), kShortestFrame));
  std::optional<Frame> checked = dissect(path, frame.bytes);
  if (checked) {
    checked->payload = std::move(frame.payload);
  }
  return checked;
}

std::optional<Frame> dissect(const Path& path, const std::string& bytes) {
  Frame frame{bytes, {}, {0}, {}, {}, path.repeats};
  for (const Layer& layer : path.layers) {
    const Protocol& protocol = *layer.protocol;
    const uint32_t start = frame.starts.back();
    if (start + protocol.fixed_bytes() > bytes.size()) {
      return std::nullopt;
    }
    const BitVector bits =
        BitVector::from_bytes(std::string_view(bytes).substr(start, protocol.fixed_bytes()));
    Values& values = frame.values.emplace_back();
    for (const ProtocolField& field : protocol.fields) {
      values.push_back(bits.slice(field.offset, field.width).value());
    }
    frame.rest.push_back(
        bytes.substr(start + protocol.fixed_bytes(), rest_bytes(protocol, values)));
    const auto end =
        static_cast<uint32_t>(start + protocol.fixed_bytes() + frame.rest.back().size());
    frame.starts.push_back(end);
    const bool has_wrong_nibble =
        &layer != &path.layers.back() && layer.link->first_nibble &&
        static_cast<uint8_t>(bytes[end]) >> 4U != *layer.link->first_nibble;
    if (has_wrong_nibble || std::ranges::any_of(layer.conditions(), [&](const Expression* one) {
          return one->evaluate(values) == 0;
        })) {
      return std::nullopt;
    }
    frame.depth =
        layer.depth != nullptr ? static_cast<uint32_t>(layer.depth->evaluate(values)) : frame.depth;
  }
  frame.payload = bytes.substr(frame.starts.back());
  return frame;
}

std::string header_bytes(const Protocol& protocol, const Values& values) {
  mpz_class bits;
  for (size_t field = 0; field < values.size(); ++field) {
    bits = (bits << protocol.fields[field].width) + values[field];
  }
  return BitVector(protocol.bits(), bits).to_bytes();
}

std::set<size_t> size_fields(const Protocol& protocol) {
  std::set<size_t> fields = protocol.length ? protocol.length->fields : std::set<size_t>();
  if (protocol.extent) {
    fields.insert(protocol.extent->first);
  }
  return fields;
}

}  // namespace leapcert::conform
