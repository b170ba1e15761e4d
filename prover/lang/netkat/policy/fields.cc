#include "prover/lang/netkat/policy/fields.h"

#include <algorithm>

#include "prover/base/error.h"

namespace leapcert::netkat {
namespace {

constexpr const char* kCopyEnding = ".before";

}  // namespace

FieldId Fields::named(std::string_view name) {
  if (const auto found = ids_.find(name); found != ids_.end()) {
    return found->second;
  }
  if (fields_.size() == kMaxFields) {
    throw Undecided(fmt::format("this is over the limit of {} fields", kMaxFields));
  }
  const auto field = static_cast<FieldId>(fields_.size());
  fields_.push_back({std::string(name), field});
  ids_.emplace(name, field);
  return field;
}

FieldId Fields::copy_of(FieldId original) {
  const FieldId copy = named(name(original) + kCopyEnding);
  fields_[copy].original = original;
  return copy;
}

FieldId Fields::adopt(const Fields& source, FieldId field) {
  const Entry& entry = source.fields_[field];
  if (source.is_copy(field)) {
    return copy_of(adopt(source, entry.original));
  }
  const FieldId own = named(entry.name);
  if (fields_[own].value_names.empty()) {
    fields_[own].value_names = entry.value_names;
  }
  return own;
}

void Fields::fix_order() {
  const auto heaviest = std::ranges::max_element(fields_, {}, &Entry::weight);
  if (heaviest != fields_.end()) {
    heaviest_ = heaviest->original;
  }
}

Level Fields::level(FieldId field) const {
  const FieldId original = fields_[field].original;
  return (original == heaviest_ ? 0 : 2 * (original + 1)) + (is_copy(field) ? 1 : 0);
}

FieldId Fields::at(Level level) const {
  const FieldId original = level < 2 ? heaviest_.value_or(0) : level / 2 - 1;
  return level % 2 == 0 ? original : ids_.at(name(original) + kCopyEnding);
}

void Fields::name_value(FieldId field, Value value, std::string_view name) {
  fields_[field].value_names.try_emplace(value, name);
}

std::string Fields::value_text(FieldId field, Value value) const {
  const auto& names = fields_[field].value_names;
  const auto found = names.find(value);
  return found != names.end() ? found->second : std::to_string(value);
}

}  // namespace leapcert::netkat
