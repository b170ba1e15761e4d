#include "prover/tasks/conform/path.h"

#include "prover/base/error.h"
#include "prover/base/text.h"

namespace leapcert::conform {
namespace {

constexpr size_t kMaxPaths = 4096;

// Makes the last layer of `path` one of `pattern`, if it can be.
bool fit(Path& path, const Pattern& pattern, const Requirement& requirement) {
  Layer& layer = path.layers.back();
  const auto choice =
      std::ranges::find(pattern.choices, layer.protocol, &Pattern::Choice::protocol);
  if (choice == pattern.choices.end() || choice->conditions.empty()) {
    return pattern.choices.empty() || choice != pattern.choices.end();
  }
  if (requirement.ladder && path.layers_to_last_condition() == 0) {
    const auto depth = requirement.ladder->depth.find(layer.protocol);
    layer.depth = depth == requirement.ladder->depth.end() ? nullptr : &depth->second;
  }
  layer.stated = &choice->conditions;
  layer.stated_text = pattern.condition_text;
  layer.may_be_malformed =
      requirement.kind == Requirement::Kind::never || requirement.kind == Requirement::Kind::refuse;
  return true;
}

std::vector<Path> extended(const std::vector<Path>& paths, const Pattern& pattern,
                           const Requirement& requirement) {
  std::vector<Path> longer;
  for (const Path& path : paths) {
    for (const Link& link : path.target().links) {
      if (Path next = path.followed_by(link); fit(next, pattern, requirement)) {
        longer.push_back(std::move(next));
      }
    }
    if (longer.size() > kMaxPaths) {
      throw InputError(requirement.position, "requirement '{}' is over the limit of {} paths",
                       requirement.name, kMaxPaths);
    }
  }
  return longer;
}

// It neither enters a tunnel, nor ends in a protocol that can only do so.
bool is_outside_tunnels(const Path& path) {
  const std::deque<Link>& links = path.target().links;
  return path.tunnel().empty() &&
         (links.empty() || std::ranges::count(links, "", &Link::tunnel) > 0);
}

bool enters_tunnel(const std::vector<Pattern>& patterns, const Requirement& requirement) {
  return std::ranges::all_of(patterns[0].choices, [&](const Pattern::Choice& start) {
    return std::ranges::none_of(expand(requirement, patterns, {{{start.protocol}}}),
                                is_outside_tunnels);
  });
}

}  // namespace

std::vector<const Expression*> Layer::conditions() const {
  std::vector<const Expression*> all;
  const auto add = [&](const Conditions& conditions, const std::set<size_t>& replaced) {
    for (const Expression& condition : conditions) {
      if (!condition.shares_a_field_with(replaced)) {
        all.push_back(&condition);
      }
    }
  };
  std::set<size_t> spoken_of;
  if (stated != nullptr) {
    add(*stated, {});
    spoken_of = fields_of(*stated);
  }
  const std::set<size_t> replaced = may_be_malformed ? spoken_of : std::set<size_t>();
  if (link != nullptr) {
    add(link->when, replaced);
    spoken_of.merge(fields_of(link->when));
  }
  add(protocol->sound, replaced);
  if (!is_any_form) {
    add(protocol->plain, spoken_of);
  }
  return all;
}

std::set<size_t> Layer::open_selectors() const {
  std::set<size_t> fields;
  for (const Link& known : protocol->links) {
    fields.merge(fields_of(known.when));
  }
  const std::set<size_t> fixed = stated != nullptr ? fields_of(*stated) : std::set<size_t>();
  std::erase_if(fields, [&](size_t field) { return link != nullptr || fixed.contains(field); });
  return fields;
}

std::string Path::tunnel() const {
  std::string name;
  for (const Layer& layer : std::span(layers).first(layers.size() - 1)) {
    name = name.empty() ? layer.link->tunnel : name;
  }
  return name;
}

std::string Path::text() const {
  std::string text;
  for (const Layer& layer : layers) {
    text += (text.empty() ? "" : " / ") + layer.protocol->name;
    text += layer.stated != nullptr ? fmt::format("({})", layer.stated_text) : "";
    text += layer.is_any_form ? " in any form" : "";
  }
  return text;
}

std::string Path::key() const {
  std::string key = text();
  for (const Layer& layer : layers) {
    const auto& links = layer.protocol->links;
    const auto found =
        std::ranges::find_if(links, [&](const Link& link) { return &link == layer.link; });
    key += fmt::format(" {}{}", found - links.begin(), layer.may_be_malformed ? "!" : "");
  }
  return key;
}

Path Path::followed_by(const Link& link) const {
  Path longer = *this;
  longer.layers.back().link = &link;
  longer.layers.push_back({link.to});
  return longer;
}

Path Path::first(size_t count, bool keeps_link) const {
  Path shorter = *this;
  shorter.layers.resize(count);
  shorter.layers.back().link = keeps_link ? shorter.layers.back().link : nullptr;
  return shorter;
}

Path Path::plain() const {
  Path path = *this;
  for (Layer& layer : path.layers) {
    layer = {layer.protocol, layer.link};
  }
  return path;
}

size_t Path::layers_to_last_condition() const {
  size_t count = layers.size();
  while (count > 0 && layers[count - 1].stated == nullptr) {
    --count;
  }
  return count;
}

std::vector<Path> expand(const Requirement& requirement, const std::vector<Pattern>& patterns,
                         const Path& context) {
  std::vector<Path> paths = {context};
  if (!fit(paths[0], patterns[0], requirement)) {
    return {};
  }
  for (const Pattern& pattern : patterns) {
    paths = &pattern == patterns.data() ? paths : extended(paths, pattern, requirement);
    if (pattern.repeats) {
      std::vector<Path> rung = std::exchange(paths, {});
      for (uint32_t count = 1; count <= requirement.ladder.value().most; ++count) {
        for (Path& path : rung) {
          path.repeats = count;
          paths.push_back(path);
        }
        rung = extended(rung, pattern, requirement);
      }
    }
  }
  return paths;
}

std::vector<std::string> tunnels_around(const Catalogue& catalogue,
                                        const Requirement& requirement) {
  std::vector<std::string> tunnels;
  std::set<const Protocol*> starts;
  for (const std::vector<Pattern>& patterns : requirement.paths) {
    for (const Pattern::Choice& start : patterns[0].choices) {
      if (!enters_tunnel(patterns, requirement)) {
        starts.insert(start.protocol);
      }
    }
  }
  for (const Protocol& protocol : catalogue.protocols) {
    for (const Link& entrance : protocol.links) {
      std::vector<const Protocol*> inside(entrance.tunnel.empty() ? 0 : 1, entrance.to);
      for (size_t next = 0; next < inside.size(); ++next) {
        for (const Link& link : inside[next]->links) {
          if (link.tunnel.empty() && std::ranges::count(inside, link.to) == 0) {
            inside.push_back(link.to);
          }
        }
      }
      if (std::ranges::any_of(inside, [&](const Protocol* one) { return starts.contains(one); })) {
        add_once(tunnels, entrance.tunnel);
      }
    }
  }
  return tunnels;
}

}  // namespace leapcert::conform
