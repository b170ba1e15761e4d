#include "prover/claim/pairing.h"

#include <algorithm>
#include <unordered_map>

namespace leapcert {
namespace {

constexpr size_t kAmbiguous = SIZE_MAX;

// `hdr.u[0].a` and `hdr.u0_a` are both `hdr.u0_a`.
std::string flatten(std::string name) {
  const size_t root = name.find('.');
  if (root != std::string::npos) {
    std::replace(name.begin() + static_cast<ptrdiff_t>(root) + 1, name.end(), '.', '_');
  }
  std::erase_if(name, [](char c) { return c == '[' || c == ']'; });
  return name;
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

std::string Pairing::translate(const std::string& name) const {
  for (const auto* rows : {&map_, &parameters_}) {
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
  // Pairs what is left by `keys_of`, but never through a key that two on the right share.
  const auto pair_by = [&](bool only_mapped, const auto& keys_of) {
    std::unordered_map<std::string, size_t> by_key;
    for (size_t right = 0; right < taken.size(); ++right) {
      for (const std::string& key :
           taken[right] ? std::vector<std::string>() : keys_of(Side::right, names.right[right])) {
        size_t& owner = by_key.try_emplace(key, right).first->second;
        owner = owner == right ? right : kAmbiguous;
      }
    }
    for (size_t left = 0; left < partners.size(); ++left) {
      const Named& named = names.left[left];
      if (partners[left] || (only_mapped && !is_mapped(Side::left, named.name))) {
        continue;
      }
      for (const std::string& key : keys_of(Side::left, named)) {
        const auto found = by_key.find(key);
        if (!partners[left] && found != by_key.end() && found->second != kAmbiguous &&
            !taken[found->second] && names.right[found->second].width == named.width) {
          partners[left] = found->second;
          taken[found->second] = true;
        }
      }
    }
  };
  const auto as_on_right = [&](Side side, const std::string& name) {
    return side == Side::left ? translate(name) : name;
  };
  const auto exact = [&](Side side, const Named& named) {
    return std::vector{as_on_right(side, named.name)};
  };
  if (!map_.empty()) {
    pair_by(true, exact);
  }
  pair_by(false, exact);
  pair_by(false, [&](Side side, const Named& named) {
    std::vector<std::string> keys = {flatten(as_on_right(side, named.name))};
    for (const std::string& alias : named.aliases) {
      keys.push_back(flatten(as_on_right(side, alias)));
    }
    return keys;
  });
  return partners;
}

}  // namespace leapcert
