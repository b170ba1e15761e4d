#include "prover/lang/p4/typing/identity.h"

#include <algorithm>
#include <set>

#include "prover/base/error.h"

namespace leapcert::p4 {
namespace {

bool is_nested_struct(const Type::Member& member) {
  return member.type->kind == Type::Kind::structure && !stands_for_tuple(*member.type);
}

bool is_spelt_as_another(const Type& type) {
  return type.is_new_type || (type.kind == Type::Kind::bits && !type.enumerators.empty()) ||
         (type.kind == Type::Kind::structure && stands_for_tuple(type)) ||
         (type.kind != Type::Kind::tuple && std::ranges::any_of(type.members, is_nested_struct));
}

}  // namespace

bool stands_for_tuple(const Type& type) {
  size_t index = 0;
  const auto is_numbered = [&](const Type::Member& member) {
    return member.name == fmt::format("f{}", index++);
  };
  return type.kind == Type::Kind::tuple ||
         (type.kind == Type::Kind::structure && type.name.starts_with("tuple_") &&
          std::ranges::all_of(type.members, is_numbered));
}

// Its length comes first, so that no text can pass for two words.
Identity& Identity::word(std::string_view text) {
  work_.spend(kStepsPerVisit + 2 * text.size(), position_);
  text_ += fmt::format("{}:{}", text.size(), text);
  return *this;
}

Identity& Identity::type(const Type& type) {
  is_loose_ = is_loose_ || is_spelt_as_another(type);
  if (type.kind == Type::Kind::bits) {
    return word(fmt::format("{}<{}>", type.is_signed ? "int" : "bit", type.width));
  }
  if (type.kind == Type::Kind::array) {
    return word(fmt::format("[{}]", type.size)).type(*type.element);
  }
  word("(");
  if (stands_for_tuple(type)) {
    for (const Type::Member& member : type.members) {
      this->type(*member.type);
    }
    return word(")");
  }
  word(fmt::format("{} {}", static_cast<int>(type.kind), type.width));
  word(std::string_view(type.name).substr(0, type.name.find('<'))).types(type.arguments);
  members(type);
  // Every program adds errors of its own to the one type.
  if (!type.is_error()) {
    std::set<std::string_view> names;
    for (const Type::Enumerator& member : type.enumerators) {
      names.insert(member.name);
    }
    std::ranges::for_each(names, [&](std::string_view name) { word(name); });
  }
  return word(")");
}

Identity& Identity::types(std::span<const Type* const> types) {
  word("<");
  for (const Type* one : types) {
    type(*one);
  }
  return word(">");
}

void Identity::members(const Type& record) {
  if (size_t count = 0; std::ranges::any_of(record.members, is_nested_struct)) {
    flattened_members(record, "", count);
    return;
  }
  for (const Type::Member& member : record.members) {
    word(member.name).type(*member.type);
  }
}

void Identity::flattened_members(const Type& record, const std::string& path, size_t& count) {
  for (const Type::Member& member : record.members) {
    const std::string name = path + "_" + member.name;
    work_.spend(kStepsPerVisit + name.size(), position_);
    if (is_nested_struct(member)) {
      flattened_members(*member.type, name, count);
    } else {
      word(name + std::to_string(count++)).type(*member.type);
    }
  }
}

Identity& Identity::constant(const typed::Expr& value) {
  using Kind = typed::Expr::Kind;
  switch (value.kind) {
    case Kind::number:
      return word(value.value.get_str(16));
    case Kind::symbol:
    case Kind::string:
      return word("name").word(value.text);
    case Kind::default_value:
      return word("...");
    case Kind::aggregate:
      word("{");
      for (const typed::Expr* item : value.operands) {
        constant(*item);
      }
      return word("}");
    default:
      throw InputError(value.position, "'{}' is not known at compile time", describe(value));
  }
}

Identity& Identity::argument(const typed::Argument& given) {
  word(fmt::format("{} {} {}", given.place, static_cast<int>(given.direction), given.name));
  type(*given.type);
  if (given.object != nullptr) {
    is_loose_ = is_loose_ || given.object->has_loose_identity;
    return word(given.object->identity);
  }
  return given.value == nullptr || given.type->is_storable() ? *this : constant(*given.value);
}

}  // namespace leapcert::p4
