#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "prover/lang/machine/interface.h"

namespace leapcert::p4 {
namespace {

using Kind = Type::Kind;

bool is_plain_record(const Type& type) {
  return type.kind == Kind::structure || type.kind == Kind::tuple;
}

bool holds_plain_record(const Type& type) {
  return std::ranges::any_of(type.members,
                             [](const Type::Member& part) { return is_plain_record(*part.type); });
}

// Whether anything below the top of `type` is a struct or a tuple.
bool has_inner_record(const Type& type) {
  const auto has_record = [](const Type* part) {
    return is_plain_record(*part) || has_inner_record(*part);
  };
  return (type.element != nullptr && has_record(type.element)) ||
         std::ranges::any_of(type.members, has_record, &Type::Member::type);
}

struct Namer {
  void name(const Type& type, const std::string& path, bool is_root) {
    if (type.kind == Kind::header) {
      names.push_back(path);
    }
    const bool flattens = type.kind == Kind::header ? flatten_headers : is_root && flatten_root;
    if (flattens && holds_plain_record(type)) {
      size_t leaves = 0;
      name_leaves(type, path + ".", leaves);
    } else if (type.is_record()) {
      for (const Type::Member& member : type.members) {
        const bool indexed = type.kind == Kind::tuple && !as_compiled;
        name(*member.type, path + (indexed ? "[" + member.name + "]" : "." + spell(type, member)),
             false);
      }
    } else if (type.kind == Kind::array) {
      for (uint32_t index = 0; index < type.size; ++index) {
        name(*type.element, fmt::format("{}[{}]", path, index), false);
      }
      names.insert(names.end(), type.is_stack() ? 1 : 0, path);
    } else {
      names.insert(names.end(), type.cells.size(), path);
    }
  }

  // Each leaf is `_`, its path joined by `_`, and its number.
  void name_leaves(const Type& type, const std::string& prefix, size_t& leaves) {
    for (const Type::Member& member : type.members) {
      const std::string path = prefix + "_" + spell(type, member);
      if (is_plain_record(*member.type)) {
        name_leaves(*member.type, path, leaves);
      } else {
        name(*member.type, path + std::to_string(leaves++), false);
      }
    }
  }

  static std::string spell(const Type& type, const Type::Member& member) {
    return type.kind == Kind::tuple ? "f" + member.name : member.name;
  }

  bool as_compiled = false;  // a tuple is a struct of f0, f1, ...
  bool flatten_root = false;
  bool flatten_headers = false;
  std::vector<std::string> names;
};

}  // namespace

std::vector<std::string> cell_names(const Type& type, const std::string& root) {
  Namer namer;
  namer.name(type, root, true);
  return std::move(namer.names);
}

std::vector<std::vector<std::string>> flattened_names(const Type& type, const std::string& root) {
  std::vector<std::vector<std::string>> aliases(type.cells.size());
  if (!has_inner_record(type)) {
    return aliases;
  }
  const std::vector<std::string> own = cell_names(type, root);
  const std::set<std::string_view> taken(own.begin(), own.end());
  for (const bool flatten_root : {true, false}) {
    for (const bool flatten_headers : {true, false}) {
      Namer namer{true, flatten_root, flatten_headers, {}};
      namer.name(type, root, true);
      for (size_t cell = 0; cell < own.size(); ++cell) {
        std::string& alias = namer.names[cell];
        if (!taken.contains(alias) &&
            std::ranges::find(aliases[cell], alias) == aliases[cell].end()) {
          aliases[cell].push_back(std::move(alias));
        }
      }
    }
  }
  return aliases;
}

}  // namespace leapcert::p4
