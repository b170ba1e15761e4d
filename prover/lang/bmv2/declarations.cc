#include "prover/lang/bmv2/declarations.h"

#include <algorithm>

#include "prover/core/terms.h"

namespace leapcert::bmv2 {
namespace {

using p4::Type;
using Space = Declarations::Space;

constexpr uint32_t kLargestSymbolNumber = INT32_MAX;
constexpr size_t kMaxSymbols = 4096;
constexpr size_t kMaxCellsInAll = size_t{1} << 16U;

const char* describe(Space space) {
  constexpr const char* kNames[] = {"header", "header union", "header stack", "union stack"};
  return kNames[static_cast<size_t>(space)];
}

bool is_variable_length(const Json& field) {
  return field.elements()[1]->kind() == Json::Kind::string;
}

Numbering read_numbering(Json::List entries) {
  Numbering numbering;
  std::set<uint32_t> taken;
  for (const Json* entry : entries) {
    const Json::List pair = entry->tuple(2);
    const uint32_t number = pair[1]->number(kLargestSymbolNumber);
    if (!numbering.emplace(pair[0]->string(), number).second || !taken.insert(number).second) {
      entry->refuse("the name '{}' or the number {} is given twice", pair[0]->string(), number);
    }
    if (taken.size() > kMaxSymbols) {
      entry->refuse("there are more than {} errors, or members of one enum", kMaxSymbols);
    }
  }
  return numbering;
}

Numbering read_errors(const Json& program) {
  Numbering errors = read_numbering(program.list("errors"));
  uint32_t next = 0;
  for (const auto& [name, number] : errors) {
    next = std::max(next, number + 1);
  }
  for (const char* name : {"NoError", "PacketTooShort", "NoMatch", "StackOutOfBounds",
                           "HeaderTooShort", "ParserTimeout", "ParserInvalidArgument"}) {
    next += errors.emplace(name, next).second ? 1U : 0U;
  }
  return errors;
}

// The switch reads a missing id as 0. Where it keeps things in an array, their ids index that.
void check_ids(Json::List declared, bool are_indices) {
  std::set<uint32_t> ids;
  for (const Json* item : declared) {
    const Json* given = item->find("id");
    const uint32_t id = given != nullptr ? given->number() : 0;
    const Json& place = given != nullptr ? *given : *item;
    if (!ids.insert(id).second) {
      place.refuse("the id {} is given twice{}", id,
                   given != nullptr ? "" : ", since the switch reads a missing one as 0");
    }
    if (are_indices && id >= declared.size()) {
      place.refuse("the switch does not load these unless their ids run from 0 to {}",
                   declared.size() - 1);
    }
  }
}

void check_all_ids(const Json& program) {
  for (const char* section : {"headers", "header_stacks", "header_unions", "header_union_stacks"}) {
    check_ids(program.list(section), true);
  }
  for (const char* section : {"header_types", "parse_vsets", "parsers"}) {
    check_ids(program.list(section), false);
  }
  std::set<std::string> parser_names;
  for (const Json* parser : program.list("parsers")) {
    check_ids(parser->list("parse_states"), false);
    if (const Json& name = (*parser)["name"]; !parser_names.insert(name.string()).second) {
      name.refuse("there are two parsers called '{}'", name.string());
    }
  }
}

// Takes in what a deparser emits, and what an operand names by a string alone.
void collect_wholes(const Json& value, std::set<std::string>& names) {
  for (const Json* part : value.children()) {
    if (value.key() == "order" || part->key() == "value" || part->key() == "target") {
      names.insert(part->text());
    }
    collect_wholes(*part, names);
  }
}

// Takes in every string that may name storage, and so more than do.
void collect_names(const Json& value, std::set<std::string>& names) {
  const auto is_string = [](const Json* part) { return part->kind() == Json::Kind::string; };
  const Json::List parts = value.children();
  if (value.kind() == Json::Kind::array && parts.size() == 2 &&
      std::ranges::all_of(parts, is_string)) {
    names.insert(parts[0]->string() + "." + parts[1]->string());
  }
  for (const Json* part : parts) {
    if (!is_string(part)) {
      collect_names(*part, names);
    } else if (part->key().empty() || part->key() == "value" || part->key() == "target") {
      names.insert(part->string());
    }
  }
}

// The switch and the controls read these whatever their validity, so as headers they would hide
// what a parser writes to them.
void check_metadata(const Json& program, const std::set<std::string>& in_parsers) {
  for (const Json* declared : program["headers"].elements()) {
    const std::string& name = (*declared)["name"].string();
    const Json* is_metadata = declared->find("metadata");
    if (is_metadata != nullptr && is_metadata->boolean()) {
      continue;
    }
    // p4c's scalars have fields called "type.field", which no header of a source can have.
    const bool has_scalars =
        std::any_of(in_parsers.lower_bound(name + "."), in_parsers.lower_bound(name + "/"),
                    [&](const std::string& used) {
                      return used.find('.', name.size() + 1) != std::string::npos;
                    });
    if (name == "standard_metadata" ? in_parsers.contains(name)
                                    : name.starts_with("scalars") && has_scalars) {
      declared->refuse("a parser uses '{}', which holds metadata but is declared a header", name);
    }
  }
}

}  // namespace

Declarations::Declarations(const Json& program) : errors_(read_errors(program)) {
  check_all_ids(program);
  for (const Json* declared : program["header_types"].elements()) {
    read_header_type(*declared);
  }
  for (const Json* declared : program.list("header_union_types")) {
    read_union_type(*declared);
  }
  read_parts(program);
  size_t cells = 0;
  for (const Part& part : parts_) {
    if (!part.is_held) {
      roots_.push_back({part.name->string(), part.type, {}});
      add_locations(part, {roots_.size() - 1, {}});
      cells += part.type->cell_count();
    }
    if (cells > kMaxCellsInAll) {
      part.name->refuse("the headers have more than {} fields in all", kMaxCellsInAll);
    }
  }
  for (const Part& part : parts_) {
    if (!part.is_held) {
      check_part_names(part, part.name->string());
    }
  }
  for (const Json* declared : program.list("enums")) {
    enums_.push_back(read_numbering((*declared)["entries"].elements()));
  }
  for (const Json* alias : program.list("field_aliases")) {
    const Json::List pair = alias->tuple(2);
    const Json::List field = pair[1]->tuple(2);
    if (pair[0]->string() != field[0]->string() + "." + field[1]->string()) {
      aliases_.insert(pair[0]->string());
    }
  }
  for (const Json* section : program.children()) {
    if (!section->key().starts_with("header") && section->key() != "errors" &&
        section->key() != "enums") {
      collect_names(*section, section->key() == "parsers" ? in_parsers_ : after_parsers_);
      if (section->key() != "parsers") {
        collect_wholes(*section, wholes_later_);
      }
    }
  }
  check_metadata(program, in_parsers_);
}

void Declarations::read_header_type(const Json& declared) {
  Type header = p4::plain_type(Type::Kind::header, declared["name"].string());
  const Json::List fields = declared["fields"].elements();
  for (const Json* field : fields) {
    if (field->elements().size() < 2 || field->elements().size() > 4) {
      field->refuse("expected a field's name and width, and at most two flags");
    }
  }
  if (std::ranges::count_if(fields, [](const Json* field) { return is_variable_length(*field); }) >
      1) {
    declared.refuse("'{}' has more than one field of variable length", header.name);
  }
  std::set<std::string> names = {std::string(kValidField)};
  for (const Json* field : fields) {
    const std::string& name = field->elements()[0]->name();
    if (!names.insert(name).second) {
      field->refuse("'{}' has two fields called '{}'", header.name, name);
    }
    header.members.push_back({name, field_type(*field, declared), 0, {}});
  }
  Type metadata = header;
  metadata.kind = Type::Kind::structure;
  metadata.members.insert(metadata.members.begin(),
                          {std::string(kValidField), types_.bits(1), 0, {}});
  const HeaderType both{types_.add(std::move(header), declared.position()),
                        types_.add(std::move(metadata), declared.position())};
  if (!header_types_.emplace(declared["name"].string(), both).second) {
    declared.refuse("there are two header types called '{}'", both.header->name);
  }
  layouts_[both.header] = layouts_[both.metadata] = both;
}

// A field is [name, width, is signed, saturates], of which the flags may be left out.
const Type* Declarations::field_type(const Json& field, const Json& declared) {
  const Json::List parts = field.elements();
  if (parts.size() > 3 && parts[3]->boolean()) {
    field.refuse("saturating fields are not supported");
  }
  const bool is_signed = parts.size() > 2 && parts[2]->boolean();
  if (!is_variable_length(field)) {
    const uint32_t width = parts[1]->number(kMaxWidth);
    if (is_signed && width < 2) {
      field.refuse("the switch does not load a signed field of fewer than 2 bits");
    }
    return types_.bits(width, is_signed, field.position());
  }
  if (is_signed) {
    field.refuse("a field of variable length cannot be signed");
  }
  if (parts[1]->string() != "*") {
    parts[1]->refuse("expected a width or \"*\"");
  }
  const Json& most_bytes = declared["max_length"];
  int64_t capacity = int64_t{8} * most_bytes.number(kMaxWidth / 8);
  for (const Json* other : declared["fields"].elements()) {
    capacity -= other == &field ? 0 : other->elements()[1]->number(kMaxWidth);
  }
  if (capacity <= 0) {
    most_bytes.refuse("this leaves no room for '{}'", parts[0]->string());
  }
  return types_.varbit(static_cast<uint64_t>(capacity), field.position());
}

void Declarations::read_union_type(const Json& declared) {
  const std::string& name = declared["name"].string();
  Type type = p4::plain_type(Type::Kind::header_union, name);
  for (const Json* member : declared["headers"].elements()) {
    const Json::List pair = member->tuple(2);
    type.members.push_back({pair[0]->name(), header_type(*pair[1]).header, 0, {}});
  }
  if (!union_types_.emplace(name, types_.add(std::move(type), declared.position())).second) {
    declared.refuse("there are two union types called '{}'", name);
  }
}

const HeaderType& Declarations::header_type(const Json& name) const {
  const auto found = header_types_.find(name.string());
  if (found == header_types_.end()) {
    name.refuse("there is no header type '{}'", name.string());
  }
  return found->second;
}

const Type* Declarations::union_type(const Json& name) const {
  const auto found = union_types_.find(name.string());
  if (found == union_types_.end()) {
    name.refuse("there is no union type '{}'", name.string());
  }
  return found->second;
}

void Declarations::read_parts(const Json& program) {
  const auto number_last_part = [this](const Json& id, Ids& ids) {
    ids.emplace(id.number(), parts_.size() - 1);
  };
  Ids headers;
  for (const Json* declared : program["headers"].elements()) {
    const HeaderType& type = header_type((*declared)["header_type"]);
    if (const uint64_t size = p4::wire_size(*type.header, false, declared->position());
        size % 8 != 0) {
      declared->refuse("'{}' has {} bits, and the switch loads only headers of whole bytes",
                       (*declared)["name"].name(), size);
    }
    const Json* is_metadata = declared->find("metadata");
    add_part(Space::header, *declared,
             is_metadata != nullptr && is_metadata->boolean() ? type.metadata : type.header, {},
             {});
    number_last_part((*declared)["id"], headers);
  }
  Ids unions;
  for (const Json* declared : program.list("header_unions")) {
    const Type* type = union_type((*declared)["union_type"]);
    add_part(Space::header_union, *declared, type,
             (*declared)["header_ids"].tuple(type->members.size()), headers);
    number_last_part((*declared)["id"], unions);
  }
  for (const Json* declared : program.list("header_stacks")) {
    add_stack(Space::header_stack, *declared, header_type((*declared)["header_type"]).header,
              (*declared)["header_ids"], headers);
  }
  for (const Json* declared : program.list("header_union_stacks")) {
    add_stack(Space::union_stack, *declared, union_type((*declared)["union_type"]),
              (*declared)["header_union_ids"], unions);
  }
}

void Declarations::add_stack(Space space, const Json& declared, const Type* element,
                             const Json& ids, const Ids& known) {
  add_part(space, declared, types_.array(element, ids.elements().size(), declared.position()),
           ids.elements(), known);
}

void Declarations::add_part(Space space, const Json& declared, const Type* type, Json::List ids,
                            const Ids& known) {
  Part whole{space, &declared["name"], type, {}, false};
  const std::string& name = whole.name->name();
  for (const Json* id : ids) {
    const auto found = known.find(id->number());
    if (found == known.end()) {
      id->refuse("nothing that '{}' could hold has the id {}", name, id->number());
    }
    Part& part = parts_[found->second];
    if (part.type != (type->is_stack() ? type->element : type->members[whole.parts.size()].type)) {
      id->refuse("'{}' is not of the type that '{}' holds", part.name->string(), name);
    }
    if (std::exchange(part.is_held, true)) {
      id->refuse("'{}' is already part of a stack or union", part.name->string());
    }
    whole.parts.push_back(found->second);
  }
  parts_.push_back(std::move(whole));
}

void Declarations::add_locations(const Part& part, const Location& location) {
  const std::string& name = part.name->string();
  if (!locations_.try_emplace({part.space, name}, location).second) {
    part.name->refuse("there is another {} called '{}'", describe(part.space), name);
  }
  roots_[location.root].part_names.push_back(name);
  for (uint32_t index = 0; index < part.parts.size(); ++index) {
    Location inner = location;
    inner.steps.push_back(index);
    add_locations(parts_[part.parts[index]], inner);
  }
}

// A part stands for the source's element or member in its position, but the rest of the file knows
// it by its own name. So that name must not be another position's.
void Declarations::check_part_names(const Part& whole, const std::string& name) const {
  for (size_t index = 0; index < whole.parts.size(); ++index) {
    const Part& part = parts_[whole.parts[index]];
    const std::string position = whole.type->is_stack()
                                     ? fmt::format("{}[{}]", name, index)
                                     : name + "." + whole.type->members[index].name;
    if (position != part.name->string() && find(part.space, position) != nullptr) {
      part.name->refuse("'{}' lies where '{}' should", part.name->string(), position);
    }
    check_part_names(part, position);
  }
}

const Location* Declarations::find(Space space, const std::string& name) const {
  const auto found = locations_.find({space, name});
  return found != locations_.end() ? &found->second : nullptr;
}

const Location& Declarations::locate(Space space, const Json& name) const {
  const Location* found = find(space, name.string());
  if (found == nullptr) {
    name.refuse("there is no {} '{}'", describe(space), name.string());
  }
  return *found;
}

const Type& Declarations::type_at(const Location& location) const {
  const Type* type = roots_[location.root].type;
  for (const uint32_t step : location.steps) {
    type = type->is_stack() ? type->element : type->members[step].type;
  }
  return *type;
}

}  // namespace leapcert::bmv2
