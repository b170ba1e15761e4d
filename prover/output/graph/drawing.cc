#include "prover/output/graph/drawing.h"

#include <filesystem>

#include "prover/base/files.h"
#include "prover/base/text.h"
#include "prover/output/graph/dot.h"
#include "prover/tasks/run/single_parser.h"

namespace leapcert {
namespace {

GraphFormat format_of(const GraphCommand& command) {
  if (command.format) {
    return *command.format;
  }
  const std::string ending =
      lower_case(std::filesystem::path(command.output_path).extension().string());
  if (ending == ".svg") {
    return GraphFormat::svg;
  }
  if (!ending.empty() && ending != ".dot" && ending != ".gv") {
    throw InputError({}, "cannot tell a format from '{}': end it in .dot or .svg, or use --format",
                     command.output_path);
  }
  return GraphFormat::dot;
}

}  // namespace

std::string draw_parser(const GraphCommand& command, Warn warn) {
  const bool is_picture = format_of(command) == GraphFormat::svg;
  // The claim that observes least needs the fewest helper states, and no bound on a cycle.
  SingleParser single(command.request);
  single.lower(ClaimKind::language);
  std::ranges::for_each(single.parser->warnings, warn);
  for (const SourceFile& file : single.sources.files()) {
    if (file.on_disk) {
      refuse_to_overwrite(command.output_path, {file.name});
    }
  }
  const Dot dot = dot_of(parse_graph(single.terms, *single.parser), {.is_bounded = is_picture});
  if (dot.states_left_out + dot.transitions_left_out > 0) {
    warn(diagnostic({}, "warning",
                    "the picture shows only the part nearest the start; DOT has all of it"));
  }
  std::string text = is_picture ? svg_of(dot.text) : dot.text;
  if (!command.output_path.empty()) {
    write_file(command.output_path, std::exchange(text, ""));
  }
  return text;
}

}  // namespace leapcert
