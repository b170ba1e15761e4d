// What a BMv2 JSON file declares for its parsers to use: headers, stacks, unions, errors and enums.
#pragma once

#include <map>
#include <set>

#include "prover/lang/bmv2/json.h"
#include "prover/lang/machine/types.h"

namespace leapcert::bmv2 {

// The hidden field that holds a header's validity.
inline constexpr std::string_view kValidField = "$valid$";

// The number that the compiler gave to each error, or to each member of an enum.
using Numbering = std::map<std::string, uint32_t>;

// The two layouts of a header type, which have the same cells.
struct HeaderType {
  const p4::Type* header = nullptr;
  // A struct that starts with `kValidField`: metadata keeps its fields whatever that says.
  const p4::Type* metadata = nullptr;
};

// A header, union or stack that is part of no other.
struct Root {
  std::string name;
  const p4::Type* type = nullptr;
  std::vector<std::string> part_names;  // its own, and those of the unions and headers in it
};

// Where a header, union or stack lies: at the root, or in its elements or members.
struct Location {
  size_t root = 0;
  std::vector<uint32_t> steps;
};

class Declarations {
 public:
  // Each has names of its own.
  enum class Space : uint8_t { header, header_union, header_stack, union_stack };

  // Throws `InputError`.
  explicit Declarations(const Json& program);

  const std::vector<Root>& roots() const { return roots_; }
  // Throws `InputError` if there is no such thing.
  const Location& locate(Space space, const Json& name) const;
  const Location* find(Space space, const std::string& name) const;  // or null
  const p4::Type& type_at(const Location& location) const;
  // Both layouts, given either.
  const HeaderType& layouts(const p4::Type& type) const { return layouts_.at(&type); }

  // With those that the switch adds if the file lacks them.
  const Numbering& errors() const { return errors_; }
  const std::vector<Numbering>& enums() const { return enums_; }
  // Whether "header.field" is also a name for some other field.
  bool is_alias(const std::string& name) const { return aliases_.contains(name); }

  // Whether a header, union, stack or "header.field" is named in the parsers, or in what runs
  // later.
  bool is_used_by_parsers(const std::string& name) const { return in_parsers_.contains(name); }
  bool is_used_later(const std::string& name) const { return after_parsers_.contains(name); }
  // The same for a header that is named as a whole, and not for the sake of a field.
  bool is_used_whole_later(const std::string& name) const { return wholes_later_.contains(name); }

 private:
  // A header, union or stack, before it is known what holds it.
  struct Part {
    Space space = Space::header;
    const Json* name = nullptr;
    const p4::Type* type = nullptr;
    std::vector<size_t> parts;
    bool is_held = false;
  };
  using Ids = std::map<uint32_t, size_t>;  // to an index into `parts_`

  void read_header_type(const Json& declared);
  const p4::Type* field_type(const Json& field, const Json& declared);
  void read_union_type(const Json& declared);
  const HeaderType& header_type(const Json& name) const;
  const p4::Type* union_type(const Json& name) const;
  void read_parts(const Json& program);
  void add_stack(Space space, const Json& declared, const p4::Type* element, const Json& ids,
                 const Ids& known);
  void add_part(Space space, const Json& declared, const p4::Type* type, Json::List ids,
                const Ids& known);
  void add_locations(const Part& part, const Location& location);
  void check_part_names(const Part& whole, const std::string& name) const;

  p4::TypeTable types_;
  std::map<std::string, HeaderType> header_types_;
  std::map<std::string, const p4::Type*> union_types_;
  std::map<const p4::Type*, HeaderType> layouts_;
  std::vector<Part> parts_;
  std::vector<Root> roots_;
  std::map<std::pair<Space, std::string>, Location> locations_;
  Numbering errors_;
  std::vector<Numbering> enums_;
  std::set<std::string> aliases_;
  std::set<std::string> in_parsers_;
  std::set<std::string> after_parsers_;
  std::set<std::string> wholes_later_;
};

}  // namespace leapcert::bmv2
