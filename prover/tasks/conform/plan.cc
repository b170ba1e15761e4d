#include "prover/tasks/conform/plan.h"

#include <fmt/format.h>

namespace leapcert::conform {
namespace {

// A ladder has examples at each depth up to this, and at its top.
constexpr uint32_t kDepthsWithExamples = 10;

bool is_measured(const Path& path) {
  return std::ranges::any_of(path.layers,
                             [](const Layer& layer) { return layer.depth != nullptr; });
}

std::optional<Member> member_of(const Requirement& requirement, const Path& path) {
  const bool is_partial =
      requirement.kind == Requirement::Kind::never || requirement.kind == Requirement::Kind::refuse;
  Member member{path, {}, is_partial ? path.layers_to_last_condition() : path.layers.size()};
  const uint32_t most = is_measured(path) ? requirement.ladder.value().most : 1;
  for (uint32_t depth = 1; depth <= most;
       depth = depth < kDepthsWithExamples || depth == most ? depth + 1 : most) {
    if (auto frame = example_frame(
            path, requirement.kind == Requirement::Kind::pass ? 0 : kRoomBytes, depth)) {
      member.examples.push_back(std::move(*frame));
    }
  }
  return member.examples.empty() ? std::nullopt : std::optional(member);
}

bool has_field(const Holder& holder, const Header& header, const ProtocolField& field) {
  return std::ranges::any_of(holder.placements, [&](const Placement& placed) {
    return placed.offset == field.offset && placed.width == field.width &&
           header.fields[placed.field].width == field.width;
  });
}

void add_aim(const Requirement& requirement, const Path& path, Matching& matching,
             const Device& device, std::vector<Aim>& aims) {
  std::optional<Member> member = member_of(requirement, path);
  if (!member) {
    return;
  }
  const Path plain = path.plain();
  Aim aim{std::move(*member), matching.holders_on(plain), plain, matching.intruder_on(plain)};
  aim.is_reached = !aim.holders.empty();
  if (!aim.is_reached) {
    std::tie(aim.plain, aim.holders) = matching.usual_holders(plain);
  }
  if (!requirement.field.empty()) {
    const ProtocolField& field =
        *std::ranges::find(path.target().fields, requirement.field, &ProtocolField::name);
    std::erase_if(aim.holders, [&](const Holder& holder) {
      return !has_field(holder, device.headers()[holder.header], field);
    });
  }
  aims.push_back(std::move(aim));
}

}  // namespace

Plan plan_row(const Requirement& requirement, const std::string& tunnel, Matching& matching,
              const Device& device) {
  Plan plan{&requirement, tunnel};
  std::vector<Path> paths;
  for (const std::vector<Pattern>& patterns : requirement.paths) {
    for (const Pattern::Choice& start : patterns[0].choices) {
      for (const Path& context : matching.contexts_of(*start.protocol, tunnel)) {
        std::ranges::move(expand(requirement, patterns, context), std::back_inserter(paths));
      }
    }
  }
  const auto is_nested = [](const Path& path) {
    return std::ranges::count_if(path.layers, [](const Layer& layer) {
             return layer.link != nullptr && !layer.link->tunnel.empty();
           }) > 1;
  };
  std::erase_if(paths, is_nested);
  for (const Path& path : paths) {
    if (requirement.kind != Requirement::Kind::refuse) {
      add_aim(requirement, path, matching, device, plan.aims);
      continue;
    }
    const Path malformed = path.first(path.layers_to_last_condition());
    add_aim(requirement, malformed, matching, device, plan.aims);
    for (const Link& link : malformed.target().links) {
      if (const Path longer = malformed.followed_by(link);
          !is_nested(longer) && !matching.holders_on(longer.plain()).empty()) {
        add_aim(requirement, longer, matching, device, plan.behind);
      }
    }
  }
  if (plan.aims.empty() && !paths.empty() && tunnel.empty()) {
    throw InputError(requirement.position,
                     "no frame was found that meets the conditions of '{}', such as one of {}",
                     requirement.name, paths[0].text());
  }
  if (const Probe* probe =
          plan.aims.empty() ? nullptr : matching.probe_of(plan.aims[0].member.path.plain())) {
    plan.last_reached = ending_of(*probe, device);
  }
  return plan;
}

std::string ending_of(const Probe& probe, const Device& device) {
  const char* verb = probe.end == kAccept   ? "stops"
                     : probe.end == kReject ? "fails"
                                            : "runs out of bytes";
  const auto last = std::ranges::max_element(probe.readings, {}, &Reading::start);
  return last == probe.readings.end()
             ? fmt::format("{} before any header", verb)
             : fmt::format("{} after {}", verb, device.headers()[last->header].name);
}

std::vector<Subject> subjects_of(const std::vector<Aim>& aims, bool only_leading) {
  std::vector<Subject> subjects;
  for (const Aim& aim : aims) {
    for (const Holder& holder :
         std::span(aim.holders)
             .first(std::min<size_t>(aim.holders.size(), only_leading ? 1 : SIZE_MAX))) {
      const bool leads = &holder == aim.holders.data();
      const auto found = std::ranges::find_if(subjects, [&](const Subject& one) {
        return one.holder.header == holder.header && one.holder.placements == holder.placements &&
               one.leads == leads && &one.protocol() == &aim.member.path.target();
      });
      (found != subjects.end() ? *found : subjects.emplace_back(Subject{holder, leads}))
          .members.push_back(aim.member);
    }
  }
  return subjects;
}

std::vector<Aim> promising(std::vector<Aim> aims) {
  std::set<std::string> reached;
  const auto shape_of = [](const Path& path) {
    std::vector<std::string> names;
    std::ranges::transform(path.layers, std::back_inserter(names),
                           [](const Layer& layer) { return layer.protocol->name; });
    names.erase(std::unique(names.begin(), names.end()), names.end());
    return path.repeats == 0 ? path.key() : fmt::to_string(fmt::join(names, "/"));
  };
  for (const Aim& aim : aims) {
    if (aim.is_reached && !aim.holders.empty()) {
      reached.insert(shape_of(aim.member.path));
    }
  }
  std::erase_if(aims, [&](const Aim& aim) {
    return !reached.empty() && !reached.contains(shape_of(aim.member.path));
  });
  return aims;
}

}  // namespace leapcert::conform
