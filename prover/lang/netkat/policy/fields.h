// The fields of packets, and their order in decision diagrams.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace leapcert::netkat {

using Value = int32_t;
using FieldId = uint32_t;
using Level = uint32_t;  // lower ones are nearer a diagram's root

inline constexpr size_t kMaxFields = 1000;

class Fields {
 public:
  // Adds the field if it is new. Throws `Undecided` past `kMaxFields`.
  FieldId named(std::string_view name);
  // A field that the user cannot name, to remember a value of `original` in.
  FieldId copy_of(FieldId original);
  // The field of the same name here, which also learns the names of its values.
  FieldId adopt(const Fields& source, FieldId field);

  const std::string& name(FieldId field) const { return fields_[field].name; }
  bool is_copy(FieldId field) const { return fields_[field].original != field; }

  // Diagrams are smallest if they branch first on what the policy branches on, such as the switch.
  // So until `fix_order`, a field gains the size of each alternative that starts by testing it.
  void add_weight(FieldId field, uint64_t weight) { fields_[field].weight += weight; }
  void fix_order();

  // The heaviest field has level 0. The others follow as they were met, each before its copy.
  Level level(FieldId field) const;
  FieldId at(Level level) const;

  // The names by which the user gave values.
  void name_value(FieldId field, Value value, std::string_view name);
  std::string value_text(FieldId field, Value value) const;

 private:
  struct Entry {
    std::string name;
    FieldId original = 0;
    uint64_t weight = 0;
    std::map<Value, std::string> value_names = {};
  };

  std::vector<Entry> fields_;
  std::map<std::string, FieldId, std::less<>> ids_;
  std::optional<FieldId> heaviest_;
};

}  // namespace leapcert::netkat
