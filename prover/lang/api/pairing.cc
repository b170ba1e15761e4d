#include "prover/lang/api/pairing.h"

#include <algorithm>
#include <unordered_map>

namespace leapcert {
namespace {

constexpr size_t kAmbiguous = SIZE_MAX;

// What one side has under a key.
struct Owner {
  size_t index = 0;
  std::vector<std::string> spellings = {};
  std::optional<std::string> name = {};  // if one of them is no alias
};

// `hdr.u[0].a` and `hdr.u0_a` are both `hdr.u0_a`.
std::string flatten(std::string name) {
  const size_t root = name.find('.');
  if (root != std::string::npos) {
    std::replace(name.begin() + static_cast<ptrdiff_t>(root) + 1, name.end(), '.', '_');
  }
  std::erase_if(name, [](char c) { return c == '[' || c == ']'; });
  return name;
}

// Whether `flat` is `path` with some of its dots and brackets flattened. Two paths that flatten
// alike need not be that: `m.a_b.c` is not `m.a.b_c`, and `m.s[1][12]` is not `m.s[11][2]`.
bool is_flattening(std::string_view path, std::string_view flat) {
  for (const char c : path) {
    if (!flat.empty() && (flat[0] == c || (c == '.' && flat[0] == '_'))) {
      flat.remove_prefix(1);
    } else if (c != '[' && c != ']') {
      return false;
    }
  }
  return flat.empty();
}

// Whether the right's own name is a flattening of one of the left's spellings, or the reverse. That
// both would be given one name by a compiler is not enough.
bool one_is_compiled_from_other(const Sided<Owner>& owners) {
  return std::ranges::any_of(kSides, [&](Side side) {
    const std::optional<std::string>& flat = owners[side].name;
    return flat && std::ranges::any_of(owners[other(side)].spellings, [&](const std::string& path) {
             return is_flattening(path, *flat);
           });
  });
}

bool are_of_one_type(const Named& left, const Named& right) {
  return left.width == right.width && left.domain == right.domain && left.kind == right.kind;
}

bool line_up(const Parameter& left, const Parameter& right) {
  return left.is_input == right.is_input && left.is_output == right.is_output;
}

}  // namespace

bool is_within(std::string_view name, std::string_view prefix) {
  return name.starts_with(prefix) &&
         (name.size() == prefix.size() || name[prefix.size()] == '.' || name[prefix.size()] == '[');
}

Pairing::Pairing(const LoweredParser& left, const LoweredParser& right,
                 const PairingOptions& options)
    : map_(options.map) {
  std::ranges::stable_sort(map_, std::greater(), [](const auto& row) { return row.first.size(); });
  if (std::ranges::equal(left.parameters, right.parameters, line_up)) {
    for (size_t index = 0; index < left.parameters.size(); ++index) {
      parameters_.emplace_back(left.parameters[index].name, right.parameters[index].name);
    }
  }
}

std::string Pairing::translate(const std::string& name, Input::Kind kind) const {
  for (const auto* rows : {&map_, &parameters_}) {
    if (rows == &parameters_ && kind != Input::Kind::parameter) {
      break;
    }
    for (const auto& [from, to] : *rows) {
      if (is_within(name, from)) {
        return to + name.substr(from.size());
      }
    }
  }
  return name;
}

bool Pairing::is_mapped(Side side, const std::string& name) const {
  return std::ranges::any_of(map_, [&](const auto& row) {
    return is_within(name, side == Side::left ? row.first : row.second);
  });
}

std::vector<std::optional<size_t>> Pairing::pair(const Sided<std::vector<Named>>& names) const {
  std::vector<std::optional<size_t>> partners(names.left.size());
  std::vector<bool> taken(names.right.size());
  // Its name as on the right, and in the last round its aliases too.
  const auto spellings = [&](Side side, const Named& named, bool is_loose) {
    std::vector<std::string> all = {named.name};
    all.insert(all.end(), named.aliases.begin(),
               is_loose ? named.aliases.end() : named.aliases.begin());
    for (std::string& spelling : all) {
      spelling = side == Side::left ? translate(spelling, named.kind) : spelling;
    }
    return all;
  };
  // Pairs what is left, but never through a key that two on one side share.
  const auto pair_round = [&](bool only_mapped, bool is_loose) {
    Sided<std::unordered_map<std::string, Owner>> owners;
    std::vector<std::string> left_keys;
    for (const Side side : kSides) {
      for (size_t index = 0; index < names[side].size(); ++index) {
        const Named& named = names[side][index];
        if (side == Side::left ? partners[index] || (only_mapped && !is_mapped(side, named.name))
                               : taken[index]) {
          continue;
        }
        const std::vector<std::string> all = spellings(side, named, is_loose);
        for (const std::string& spelling : all) {
          const bool flattens = is_loose && named.kind == Input::Kind::parameter;
          const std::string key =
              static_cast<char>(named.kind) + (flattens ? flatten(spelling) : spelling);
          Owner& owner = owners[side].try_emplace(key, Owner{index}).first->second;
          owner.index = owner.index == index ? index : kAmbiguous;
          owner.spellings.push_back(spelling);
          if (spelling == all.front()) {
            owner.name = spelling;
          }
          if (side == Side::left) {
            left_keys.push_back(key);
          }
        }
      }
    }
    for (const std::string& key : left_keys) {
      const Owner& left = owners.left.at(key);
      const auto found = owners.right.find(key);
      if (found == owners.right.end() || left.index == kAmbiguous ||
          found->second.index == kAmbiguous) {
        continue;
      }
      const Owner& right = found->second;
      if (!partners[left.index] && !taken[right.index] &&
          are_of_one_type(names.left[left.index], names.right[right.index]) &&
          one_is_compiled_from_other({left, right})) {
        partners[left.index] = right.index;
        taken[right.index] = true;
      }
    }
  };
  if (!map_.empty()) {
    pair_round(true, false);
  }
  pair_round(false, false);
  pair_round(false, true);
  return partners;
}

}  // namespace leapcert
