#include "prover/tasks/conform/matching.h"

#include "prover/base/text.h"
#include "prover/core/rewrite.h"

namespace leapcert::conform {
namespace {

constexpr size_t kMostContexts = 2000;
constexpr size_t kLongestContext = 12;
constexpr size_t kMostInputsTried = 8;
constexpr std::array kPortsTried = {1U, 2U, 3U, 8U, 33U, 132U};
constexpr double kLeastLikeness = 0.5;
// Small headers are often alike, and one may serve several protocols.
constexpr uint32_t kLeastTellingBits = 112;
constexpr double kTellingLikeness = 0.7;

// From 0 to 1: how many of the places at which either one cuts its fields both do.
double likeness(const Header& header, const Protocol& protocol) {
  if (header.bits() != protocol.bits()) {
    return 0;
  }
  size_t common = 0;
  for (const Header::Part& field : header.fields) {
    common += static_cast<size_t>(
        std::ranges::count(protocol.fields, field.offset, &ProtocolField::offset));
  }
  return static_cast<double>(common) /
         static_cast<double>(header.fields.size() + protocol.fields.size() - common);
}

std::vector<Placement> placements_of(const Header& header, const Reading& reading, int64_t start,
                                     uint32_t bits) {
  std::vector<Placement> placements;
  for (size_t field = 0; field < header.fields.size(); ++field) {
    const int64_t from = std::max(reading.offsets[field], start);
    const int64_t to = std::min(reading.offsets[field] + header.fields[field].width, start + bits);
    if (from < to) {
      placements.push_back({field, static_cast<uint32_t>(from - reading.offsets[field]),
                            static_cast<uint32_t>(from - start), static_cast<uint32_t>(to - from)});
    }
  }
  return placements;
}

uint32_t first_bit(const Holder& holder) {
  return std::ranges::min(holder.placements, {}, &Placement::offset).offset;
}

// The inputs of the first entry of each value set, by the set's name and their own.
using FirstEntries = std::map<std::string, std::map<std::string, uint32_t>>;

FirstEntries first_entries(const Device& device, uint32_t state) {
  std::vector<Term> guards;
  for (const Case& option : device.parser().automaton.states[state].cases) {
    guards.push_back(option.guard);
  }
  const std::set<Symbol> read = symbols_of(device.terms(), guards);
  FirstEntries entries;
  for (const Input& input : device.parser().inputs) {
    const size_t end = input.name.rfind("[0].");
    if (input.kind == Input::Kind::control_plane && end != std::string::npos &&
        read.contains(Symbol::variable(Side::left, input.variable))) {
      entries[input.name.substr(0, end)][input.name.substr(end + 4)] = input.variable;
    }
  }
  return entries;
}

// Makes an entry match exactly these keys, or empties it if there are none. Returns what it holds.
std::string set_entry(Device& device, const std::map<std::string, uint32_t>& entry,
                      const std::vector<BitVector>& keys) {
  std::string held;
  for (const auto& [name, variable] : entry) {
    const uint32_t width = device.start_of(variable).width();
    const size_t digits = name.find_first_of("0123456789");
    size_t part = digits == std::string::npos ? 0 : std::stoul(name.substr(digits));
    while (part < keys.size() && keys[part].width() != width) {
      ++part;
    }
    BitVector value(width, !keys.empty() && (name == "used" || name.starts_with("mask")) ? -1 : 0);
    if (part < keys.size() && (name.starts_with("value") || name.starts_with("high"))) {
      value = keys[part];
      held += name.starts_with("value") ? (held.empty() ? "" : ", ") + value.value().get_str() : "";
    }
    device.set_start(variable, value);
  }
  return held;
}

}  // namespace

Matching::Matching(const Catalogue& catalogue, Device& device)
    : catalogue_(catalogue), device_(device) {
  if (const Path root{{{&catalogue.root()}}}; find_entrance(root)) {
    contexts_ = {root};
    explore();
  }
}

// A header must end or start where Ethernet's does. In a longer one, a field must end wherever one
// of Ethernet's does, and the parser must act on the type.
bool Matching::reads_ethernet(const Path& root) {
  probes_.clear();
  const uint32_t bits = root.target().bits();
  std::vector<Path> paths = {root};
  for (const Link& link : root.target().links) {
    paths.push_back(root.followed_by(link));
  }
  return std::ranges::any_of(paths, [&](const Path& path) {
    const bool acts = !std::ranges::equal(probed(path).probe.steps, probed(root).probe.steps, {},
                                          &Step::state, &Step::state);
    bool has_start = false;
    bool has_end = false;
    for (const Reading& reading : probed(path).probe.readings) {
      const Header& header = device_.headers()[reading.header];
      has_start |= reading.start == 0;
      has_end |= reading.start + (header.is_only_start ? 0 : header.bits()) == bits;
      const auto is_cut_after = [&](const ProtocolField& field) {
        return std::ranges::count(reading.offsets, int64_t{field.offset} + field.width) > 0;
      };
      has_end |= acts && !is_foreign(header, root.target()) &&
                 std::ranges::all_of(root.target().fields, is_cut_after);
    }
    return (has_start || acts) && has_end;
  });
}

// The first ports may be the CPU's, whose packets start otherwise.
bool Matching::find_entrance(const Path& root) {
  if (reads_ethernet(root)) {
    return true;
  }
  std::vector<Term> guards;
  for (const Step& step : probed(root).probe.steps) {
    for (const Case& option : device_.parser().automaton.states[step.state].cases) {
      guards.push_back(option.guard);
    }
  }
  const std::set<Symbol> tested = symbols_of(device_.terms(), guards);
  size_t tries = 0;
  for (const Input& input : device_.parser().inputs) {
    if (input.kind == Input::Kind::parameter &&
        tested.contains(Symbol::variable(Side::left, input.variable)) &&
        tries++ < kMostInputsTried) {
      const uint32_t width = device_.start_of(input.variable).width();
      for (const uint32_t value : kPortsTried) {
        device_.set_start(input.variable, {width, value});
        if (reads_ethernet(root)) {
          return true;
        }
      }
      device_.set_start(input.variable, {width, 0});
    }
  }
  return false;
}

void Matching::explore() {
  std::set<std::string> seen;
  for (size_t next = 0; next < contexts_.size() && contexts_.size() < kMostContexts; ++next) {
    const Path parent = contexts_[next];
    holders_on(parent);
    fill_value_set(parent);
    for (const Link& link : parent.target().links) {
      const Path path = parent.followed_by(link);
      if (path.layers.size() > kLongestContext ||
          (!link.tunnel.empty() && !parent.tunnel().empty()) || !probed(path).frame) {
        continue;
      }
      const Holders& holders = holders_on(path);
      // A parser may pass over a header without keeping it.
      const Probed& tried = probed(path);
      const int64_t end = 8 * int64_t{tried.frame->start_of(path.layers.size())};
      const bool is_passed = tried.probe.offset >= end && probed(parent).probe.offset < end;
      const std::string way =
          fmt::format("{} {} {} {}", link.to->name, path.tunnel(), parent.target().name,
                      holders.empty() ? 0 : holders[0].state);
      const bool is_mistaken = link.tunnel.empty() && intruder_on(path);
      if ((!holders.empty() || is_passed || is_mistaken) && seen.insert(way).second) {
        contexts_.push_back(path);
      }
    }
  }
}

// Gives a set that the parser looks in here the value of the protocol whose header it then reads.
void Matching::fill_value_set(const Path& parent) {
  for (const auto& [state, unused_keys] : std::map(probed(parent).probe.keys)) {
    for (const auto& [name, entry] : first_entries(device_, state)) {
      double best = kLeastLikeness;
      std::optional<std::pair<const Protocol*, std::vector<BitVector>>> chosen;
      for (const Link& link : parent.target().links) {
        const Probed& before = probed(parent.followed_by(link));
        if (used_sets_.contains(name) || !before.frame || !before.probe.keys.contains(state)) {
          continue;
        }
        set_entry(device_, entry, before.probe.keys.at(state));
        for (const Reading& reading : device_.probe(before.frame->bytes).readings) {
          const double score = likeness(device_.headers()[reading.header], *link.to);
          if (reading.start == 8 * int64_t{before.frame->start_of(parent.layers.size())} &&
              before.probe.last_of(reading.header) == nullptr && score > best) {
            best = score;
            chosen = {link.to, before.probe.keys.at(state)};
          }
        }
        set_entry(device_, entry, {});
      }
      if (chosen) {
        filled_.push_back(fmt::format("value set '{}' holds just {}, which selects {}", name,
                                      set_entry(device_, entry, chosen->second),
                                      chosen->first->title));
        used_sets_.insert(name);
        probes_.clear();
      }
    }
  }
}

Matching::Probed& Matching::probed(const Path& plain) {
  const auto [known, is_new] = probes_.try_emplace(plain.key());
  Probed& probed = known->second;
  if (is_new && (probed.frame = example_frame(plain, kRoomBytes))) {
    probed.probe = device_.probe(probed.frame->bytes);
  }
  return probed;
}

const Probe* Matching::probe_of(const Path& plain) {
  const Probed& tried = probed(plain);
  return tried.frame ? &tried.probe : nullptr;
}

bool Matching::is_foreign(const Header& header, const Protocol& protocol) const {
  return header.bits() >= kLeastTellingBits && header.bits() != protocol.bits() &&
         std::ranges::any_of(catalogue_.protocols, [&](const Protocol& another) {
           return likeness(header, another) > kTellingLikeness;
         });
}

std::optional<size_t> Matching::intruder_on(const Path& plain) {
  const Probed& tried = probed(plain);
  for (const Reading& reading : tried.probe.readings) {
    if (reading.is_final &&
        reading.start == 8 * int64_t{tried.frame->start_of(plain.layers.size() - 1)} &&
        is_foreign(device_.headers()[reading.header], plain.target())) {
      return reading.header;
    }
  }
  return std::nullopt;
}

// Position alone would take any header for any protocol whose bits it happens to get.
bool Matching::is_holder(const Reading& reading, const Path& plain) {
  const Header& header = device_.headers()[reading.header];
  const Protocol& protocol = plain.target();
  if (aligned_.contains({reading.header, &protocol}) || plain.layers.size() == 1) {
    return true;
  }
  const bool is_too_large_and_anothers =
      header.bits() > protocol.bits() && std::ranges::any_of(aligned_, [&](const auto& known) {
        return known.first.first == reading.header && known.first.second->bits() == header.bits();
      });
  // It is also read where nothing selects this protocol, so it is a part of an earlier one, or raw
  // payload, unless it has this one's fields.
  const Path parent = plain.first(plain.layers.size() - 1);
  const Link& link = *plain.layers[parent.layers.size() - 1].link;
  const Probed& before = probed(parent);
  const auto holds = [&](const Expression& one) {
    return one.evaluate(before.frame->values.back()) != 0;
  };
  const bool is_unselected = before.probe.last_of(reading.header) != nullptr &&
                             (link.first_nibble || !std::ranges::all_of(link.when, holds));
  return !is_too_large_and_anothers && !is_foreign(header, protocol) &&
         (!is_unselected || likeness(header, protocol) > kLeastLikeness);
}

Holders Matching::find_holders(const Path& plain) {
  const Probed& tried = probed(plain);
  Holders holders;
  const Protocol& protocol = plain.target();
  const int64_t start =
      tried.frame ? 8 * int64_t{tried.frame->start_of(plain.layers.size() - 1)} : 0;
  // A header that was read rightly and then overwritten is a holder too, if there is no other.
  for (const bool is_final : {true, false}) {
    for (const Reading& reading :
         std::span(tried.probe.readings).first(holders.empty() ? tried.probe.readings.size() : 0)) {
      Holder holder{
          reading.header,
          placements_of(device_.headers()[reading.header], reading, start, protocol.bits()),
          reading.state};
      if (reading.is_final != is_final || holder.placements.empty() || !is_holder(reading, plain) ||
          std::ranges::count(holders, reading.header, &Holder::header) > 0) {
        continue;
      }
      const std::pair key(reading.header, &protocol);
      if (reading.start == start) {
        aligned_.try_emplace(key, holder);
      }
      holder.placements = aligned_.contains(key) ? aligned_.at(key).placements : holder.placements;
      holders.push_back(std::move(holder));
    }
  }
  std::ranges::stable_sort(holders, {}, first_bit);
  // What only reaches into the protocol from behind is some later header, read too early.
  return holders.empty() || first_bit(holders[0]) == 0 ? holders : Holders();
}

const Holders& Matching::holders_on(const Path& plain) {
  if (!probed(plain).holders) {
    Holders holders = find_holders(plain);
    probed(plain).holders = std::move(holders);
  }
  return *probed(plain).holders;
}

std::vector<Path> Matching::contexts_of(const Protocol& protocol, const std::string& tunnel) const {
  std::vector<Path> found;
  for (const Path& path : contexts_) {
    const bool is_repeated = path.layers.size() > 1 &&
                             std::prev(path.layers.end(), 2)->protocol == &protocol &&
                             std::prev(path.layers.end(), 2)->link->tunnel.empty();
    if (&path.target() == &protocol && path.tunnel() == tunnel && !is_repeated) {
      found.push_back(path);
    }
  }
  return found;
}

std::pair<Path, Holders> Matching::usual_holders(const Path& plain) {
  for (const Path& path : contexts_of(plain.target(), plain.tunnel())) {
    Holders holders = holders_on(path);
    // One that rightly holds an earlier layer of this path cannot be asked to hold this one.
    for (size_t count = 1; count < plain.layers.size(); ++count) {
      const Holders& earlier = holders_on(plain.first(count));
      std::erase_if(holders, [&](const Holder& holder) {
        return std::ranges::count(earlier, holder.header, &Holder::header) > 0;
      });
    }
    if (!holders.empty() && first_bit(holders[0]) == 0) {
      return {path, holders};
    }
  }
  return {plain, {}};
}

std::vector<Match> Matching::matches() {
  std::vector<Match> matches;
  for (const Path& path : contexts_) {
    const Protocol& protocol = path.target();
    const Holders& holders = holders_on(path);
    if (holders.empty()) {
      continue;
    }
    auto match = std::ranges::find_if(matches, [&](const Match& one) {
      return one.protocol == protocol.name && one.within == path.tunnel();
    });
    if (match == matches.end()) {
      match = matches.insert(match, {protocol.name, protocol.title, path.tunnel(), {}, {}, {}, {}});
      for (const ProtocolField& field : protocol.fields) {
        match->by_specification.push_back({field.name, protocol.title, field.offset, field.width});
      }
      for (const Holder& holder : holders) {
        const Header& header = device_.headers()[holder.header];
        for (const Placement& placed : holder.placements) {
          match->by_parser.push_back(
              {short_name(header, placed.field), header.name, placed.offset, placed.width});
        }
      }
    }
    if (path.layers.size() > 1) {
      add_once(match->parents, std::prev(path.layers.end(), 2)->protocol->name);
    }
    for (const Holder& holder : holders) {
      add_once(match->headers, device_.headers()[holder.header].name);
    }
  }
  return matches;
}

}  // namespace leapcert::conform
