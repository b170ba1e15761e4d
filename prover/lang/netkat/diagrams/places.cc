#include "prover/lang/netkat/diagrams/places.h"

#include <algorithm>

namespace leapcert::netkat {
namespace {

constexpr Level kFirst = 0;

// Each place has its own states and obligations, which only repays where there is much to split.
constexpr size_t kFewestPlaces = 4;
constexpr size_t kMostPlaces = 4096;
constexpr size_t kLeastSizePerPlace = 12;

}  // namespace

Places::Places(const Policies& policies, const Sided<Policy>& compared, const Layout& layout) {
  if (layout.columns().empty() || layout.columns()[0].level != kFirst) {
    return;
  }
  const std::vector<Value>& constants = layout.columns()[0].constants;
  const size_t size = std::max(policies[compared.left].size, policies[compared.right].size);
  if (constants.size() >= kFewestPlaces && constants.size() <= kMostPlaces &&
      size >= kLeastSizePerPlace * constants.size()) {
    values_ = constants;
  }
}

Place Places::of(Value value) const {
  const auto found = std::ranges::lower_bound(values_, value);
  return found != values_.end() && *found == value ? static_cast<Place>(found - values_.begin())
                                                   : elsewhere();
}

std::vector<Place> Places::met_by(const Diagrams& diagrams, Diagram set) const {
  std::vector<Place> met;
  for (Place place = 0; place < elsewhere(); ++place) {
    if (diagrams.given(set, kFirst, values_[place]) != kNothing) {
      met.push_back(place);
    }
  }
  if ((is_split() ? diagrams.at(set, kFirst).keep : set) != kNothing) {
    met.push_back(elsewhere());
  }
  return met;
}

Diagram Places::within(Diagrams& diagrams, Diagram set, Place place) const {
  if (place != elsewhere()) {
    return diagrams.intersect(set, diagrams.test(kFirst, values_[place], true));
  }
  std::vector<Diagram> tests;
  tests.reserve(values_.size());
  for (const Value value : values_) {
    tests.push_back(diagrams.test(kFirst, value, true));
  }
  return diagrams.subtract(set, diagrams.unite(tests));
}

Diagram Places::given(Diagrams& diagrams, Diagram set, Place place) const {
  return place == elsewhere() ? within(diagrams, set, place)
                              : diagrams.given(set, kFirst, values_[place]);
}

}  // namespace leapcert::netkat
