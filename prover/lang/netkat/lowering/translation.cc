#include "prover/lang/netkat/lowering/translation.h"

#include <fmt/format.h>

#include <algorithm>

namespace leapcert::netkat {

std::vector<FieldValues> Translation::history(const BitVector& input) const {
  const Fields& fields = semantics_->policies.fields();
  std::vector<FieldValues> packets;
  for (const Packet& packet : history_of(input)) {
    FieldValues& values = packets.emplace_back();
    for (const Column& column : setting_.layout.columns()) {
      if (const Value value = packet[setting_.layout.index_of(column.field)];
          !fields.is_copy(column.field)) {
        values.push_back(
            {fields.name(column.field), value, fields.value_text(column.field, value)});
      }
    }
  }
  return packets;
}

std::string Translation::spell(const BitVector& input) const {
  std::vector<std::string> packets;
  for (const FieldValues& values : history(input)) {
    std::string& text = packets.emplace_back(values.empty() ? "any packet" : "");
    for (const FieldValue& value : values) {
      text += fmt::format("{}{}={}", text.empty() ? "" : " ", value.field, value.text);
    }
  }
  const auto label_of = [&](size_t index) {
    if (index == 0 || index + 1 == packets.size()) {
      return std::string(index == 0 ? "in" : "out");
    }
    return fmt::format("hop {}", index);
  };
  const bool seeks_loop = std::ranges::any_of(setting_.layout.columns(), [&](const Column& column) {
    return semantics_->policies.fields().is_copy(column.field);
  });
  std::vector<std::string> lines;
  for (size_t index = 0; index < packets.size(); ++index) {
    lines.push_back(fmt::format("{:<6} {}", label_of(index), packets[index]));
    const auto first = static_cast<size_t>(
        seeks_loop ? std::ranges::find(packets, packets[index]) - packets.begin() : 0);
    if (seeks_loop && first < index && index + 2 == packets.size()) {
      lines.back() += first == 0 ? "   (as it came in)" : fmt::format("   (as at hop {})", first);
      break;
    }
  }
  return fmt::format("{}", fmt::join(lines, "\n"));
}

BitVector Translation::read(const SourceFile& /*text*/) const {
  throw InputError({},
                   "to see what a policy does with a packet, compare it with nothing: prove "
                   "'FILE#@sw=1; policy' FILE#drop");
}

}  // namespace leapcert::netkat
