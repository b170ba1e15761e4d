#include "prover/tasks/conform/field_names.h"

namespace leapcert::conform {

namespace {

bool is_nested_in(uint32_t offset, uint32_t width, uint32_t outer_offset, uint32_t outer_width) {
  return outer_offset <= offset && offset + width <= outer_offset + outer_width;
}

}  // namespace

const ProtocolField* misplaced_as(const Header::Part& part, const Placement& placed,
                                  const Protocol& protocol) {
  const ProtocolField* named = nullptr;
  for (const ProtocolField& field : protocol.fields) {
    if (field.spellings.contains(folded_name(part.name))) {
      if (is_nested_in(placed.offset, placed.width, field.offset, field.width) ||
          is_nested_in(field.offset, field.width, placed.offset, placed.width)) {
        return nullptr;
      }
      named = named != nullptr ? named : &field;
    }
  }
  return named;
}

bool is_telling(const Header::Part& part, const ProtocolField& named, const Protocol& protocol,
                const Holder& holder) {
  uint32_t all = 0;
  for (const ProtocolField& field : protocol.fields) {
    all += field.spellings.contains(folded_name(part.name)) ? field.width : 0;
  }
  return part.width == named.width || part.width == all ||
         std::ranges::any_of(holder.placements, [&](const Placement& placed) {
           return placed.offset == named.offset &&
                  (placed.width == named.width || placed.width == all);
         });
}

}  // namespace leapcert::conform
