#include "prover/lang/abnf/regex.h"

namespace leapcert::abnf {

Regexes::Regexes(Position position) : position_(position) {
  intern({Kind::nothing});
  intern({Kind::empty_string});
}

size_t Regexes::Hash::operator()(const Node& node) const {
  auto hash = static_cast<uint64_t>(node.kind);
  for (const uint32_t word : {node.first, node.second, node.most}) {
    hash = (hash + word) * 0x9e3779b97f4a7c15U;
  }
  return hash;
}

Regex Regexes::intern(const Node& node) {
  const auto [found, is_new] = numbers_.try_emplace(node, static_cast<Regex>(nodes_.size()));
  if (is_new) {
    nodes_.push_back(node);
  }
  spend(is_new ? kStepsPerRecord : kStepsPerVisit);
  return found->second;
}

Regex Regexes::set(Ranges ranges) {
  if (ranges.empty()) {
    return kNothing;
  }
  spend(kStepsPerVisit * ranges.size());
  const auto [found, is_new] =
      set_numbers_.try_emplace(merged(std::move(ranges)), static_cast<uint32_t>(sets_.size()));
  if (is_new) {
    sets_.push_back(&found->first);
  }
  return intern({Kind::set, found->second});
}

Regex Regexes::then(Regex first, Regex second) {
  if (first == kNothing || second == kNothing) {
    return kNothing;
  }
  if (first == kEmptyString || second == kEmptyString) {
    return first == kEmptyString ? second : first;
  }
  return intern({Kind::then, first, second});
}

Regex Regexes::any_of(const std::vector<Regex>& options) {
  Ranges single_symbols;
  Regex result = kNothing;
  const auto add = [&](Regex option) {
    if (option != kNothing) {
      result = result == kNothing ? option : intern({Kind::either, option, result});
    }
  };
  for (const Regex option : options) {
    if (nodes_[option].kind == Kind::set) {
      spend(kStepsPerVisit * symbols(option).size());
      std::ranges::copy(symbols(option), std::back_inserter(single_symbols));
    } else {
      add(option);
    }
  }
  add(set(std::move(single_symbols)));
  return result;
}

Regex Regexes::repeat(Regex part, uint32_t least, uint32_t most) {
  if (most == 0 || part == kEmptyString) {
    return kEmptyString;
  }
  if (part == kNothing) {
    return least == 0 ? kEmptyString : kNothing;
  }
  return least == 1 && most == 1 ? part : intern({Kind::repeat, part, least, most});
}

}  // namespace leapcert::abnf
