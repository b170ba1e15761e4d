#include "prover/base/error.h"
#include "prover/base/text.h"
#include "prover/tasks/conform/monitor.h"
#include "tests/tools/fuzz/targets.h"

namespace leapcert::fuzz {
namespace {

constexpr size_t kMostPathsTried = 4;

void build_monitors(const conform::Requirement& requirement, std::vector<conform::Path> paths) {
  paths.resize(std::min(paths.size(), kMostPathsTried));
  for (const conform::Path& path : paths) {
    if (const auto frame = conform::example_frame(path, conform::kRoomBytes)) {
      conform::FrameClass frames{{{path, {*frame}, path.layers.size()}}};
      frames.deepest = requirement.ladder ? std::optional(requirement.ladder->most) : std::nullopt;
      Terms terms;
      conform::build_monitor(terms, frames, {});
    }
  }
}

}  // namespace

bool fuzz_protocols(std::string_view input) {
  try {
    Sources sources;
    const SourceFile* file = &sources.add("input.protocol", decode_text(input, "input.protocol"));
    const auto catalogue = conform::read_catalogue({&file, 1});
    for (const conform::Requirement& requirement : catalogue->requirements) {
      conform::tunnels_around(*catalogue, requirement);
      const std::vector<conform::Pattern>& patterns = requirement.paths[0];
      build_monitors(requirement,
                     expand(requirement, patterns, {{{patterns[0].choices[0].protocol}}}));
    }
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace leapcert::fuzz
