#include <algorithm>
#include <string>

#include "prover/base/text.h"
#include "prover/tasks/claim/comparison.h"

namespace leapcert {
namespace {

enum class End { neither, source, destination };

std::string folded(std::string_view path) {
  std::string name = lower_case(path.substr(path.rfind('.') + 1));
  std::erase(name, '_');
  return name;
}

End end_named_by(std::string_view path) {
  const std::string name = folded(path);
  const auto has = [&](std::string_view word) { return name.find(word) != std::string::npos; };
  const bool is_source = has("src") || has("source") || has("sender") || name == "from";
  const bool is_destination = has("dst") || has("dest") || has("target") || name == "to";
  if (is_source != is_destination) {
    return is_source ? End::source : End::destination;
  }
  // As in `sport` and `daddr`.
  constexpr std::string_view kNouns[] = {"a", "addr", "address", "ip", "mac", "p", "port"};
  if (name.empty() || std::ranges::count(kNouns, std::string_view(name).substr(1)) == 0) {
    return End::neither;
  }
  return name[0] == 's' ? End::source : name[0] == 'd' ? End::destination : End::neither;
}

}  // namespace

bool are_spelt_alike(std::string_view left, std::string_view right) {
  return folded(left) == folded(right);
}

bool name_opposite_ends(std::string_view left, std::string_view right) {
  const End ends[] = {end_named_by(left), end_named_by(right)};
  return ends[0] != End::neither && ends[1] != End::neither && ends[0] != ends[1];
}

}  // namespace leapcert
