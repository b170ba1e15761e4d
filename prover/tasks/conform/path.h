// A path of protocols with conditions, which stands for a class of frames.
#pragma once

#include "prover/tasks/conform/catalogue.h"

namespace leapcert::conform {

struct Layer {
  const Protocol* protocol = nullptr;
  const Link* link = nullptr;          // to the next layer
  const Conditions* stated = nullptr;  // by the requirement
  std::string_view stated_text = {};
  bool may_be_malformed = false;
  const Expression* depth = nullptr;  // if a ladder measures this layer
  bool is_any_form = false;           // `plain` does not apply

  // What is stated, with all of the protocol's and the link's conditions that it does not replace.
  std::vector<const Expression*> conditions() const;
  // The fields that decide what follows, and about which nothing is stated.
  std::set<size_t> open_selectors() const;
};

struct Path {
  const Protocol& target() const { return *layers.back().protocol; }
  // The tunnel that the last layer is in, or empty.
  std::string tunnel() const;
  // "ethernet / ipv4(ihl > 5) / tcp"
  std::string text() const;
  // Tells apart any two paths of one catalogue.
  std::string key() const;

  Path followed_by(const Link& link) const;
  // The first layers. With `keeps_link`, their last one still selects the next.
  Path first(size_t count, bool keeps_link = false) const;
  Path plain() const;
  size_t layers_to_last_condition() const;

  std::vector<Layer> layers;
  uint32_t repeats = 0;  // if a ladder counts layers
};

// The paths that `patterns` stand for, where the last layer of `context` is the first of them.
std::vector<Path> expand(const Requirement& requirement, const std::vector<Pattern>& patterns,
                         const Path& context);

// The tunnels inside which a requirement can be asked. A tunnel is not followed into another.
std::vector<std::string> tunnels_around(const Catalogue& catalogue, const Requirement& requirement);

}  // namespace leapcert::conform
