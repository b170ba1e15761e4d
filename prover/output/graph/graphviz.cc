#include <algorithm>
#include <system_error>

#include "prover/base/child.h"
#include "prover/output/graph/dot.h"

namespace leapcert {
namespace {

std::optional<ChildEnd> run_dot(const std::string& dot_text, double seconds) {
  try {
    return run_child({{"dot", "-Tsvg"}, dot_text}, Deadline(seconds));
  } catch (const std::system_error& failure) {
    throw std::runtime_error(
        failure.code() == std::errc::no_such_file_or_directory
            ? "pictures need Graphviz, and its program 'dot' is not on the PATH (on Debian, "
              "install the package graphviz)"
            : "cannot run Graphviz's 'dot': " + failure.code().message());
  }
}

// Graphviz adds a prologue that names its version and a web address, and comments and tooltips that
// show our numbers for the states. Each is a line of its own.
std::string bare_svg(std::string_view svg) {
  std::string kept;
  for (svg.remove_prefix(svg.find("<svg")); !svg.empty();) {
    const std::string_view line = svg.substr(0, std::min(svg.find('\n'), svg.size() - 1) + 1);
    kept += line.starts_with("<!--") || line.starts_with("<title>") ? "" : line;
    svg.remove_prefix(line.size());
  }
  return kept;
}

}  // namespace

std::string svg_of(const std::string& dot_text, double seconds) {
  const std::optional<ChildEnd> end = run_dot(dot_text, seconds);
  if (!end) {
    throw Undecided(fmt::format("Graphviz did not lay this graph out within {} s", seconds));
  }
  if (!end->succeeded || end->output.find("<svg") == std::string::npos) {
    throw std::runtime_error("Graphviz's 'dot' failed: " + end->complaint);
  }
  return bare_svg(end->output);
}

}  // namespace leapcert
