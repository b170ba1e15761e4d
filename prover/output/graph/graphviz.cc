#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <utility>

#include "prover/base/deadline.h"
#include "prover/output/graph/dot.h"

namespace leapcert {
namespace {

[[noreturn]] void fail_to_run(int error) {
  throw std::runtime_error(
      error == ENOENT ? "pictures need Graphviz, and its program 'dot' is not on the PATH (on "
                        "Debian, install the package graphviz)"
                      : fmt::format("cannot run Graphviz's 'dot': {}", std::strerror(error)));
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {
    if (number < 0) {
      fail_to_run(errno);
    }
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }

  int number() const { return number_; }

 private:
  int number_;
};

pid_t start_dot(int input, int output, int errors) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
  std::string program = "dot";
  std::string format = "-Tsvg";
  const std::array<char*, 3> arguments = {program.data(), format.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, "dot", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    fail_to_run(error);
  }
  return child;
}

// Nothing if the time runs out first.
std::optional<std::string> read_to_end(int descriptor, const Deadline& deadline) {
  std::string text;
  std::array<char, 1U << 14U> chunk{};
  while (!deadline.passed()) {
    pollfd waiting{descriptor, POLLIN, 0};
    if (poll(&waiting, 1, 100) <= 0) {
      continue;
    }
    const ssize_t count = read(descriptor, chunk.data(), chunk.size());
    if (count == 0) {
      return text;
    }
    text.append(chunk.data(), static_cast<size_t>(std::max<ssize_t>(count, 0)));
  }
  return std::nullopt;
}

std::string first_line(int descriptor) {
  std::string text(200, '\0');
  text.resize(static_cast<size_t>(std::max<ssize_t>(pread(descriptor, text.data(), 200, 0), 0)));
  return text.substr(0, text.find('\n'));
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
  const Descriptor input(memfd_create("graph", MFD_CLOEXEC));
  const Descriptor errors(memfd_create("errors", MFD_CLOEXEC));
  std::array<int, 2> ends{};
  if (std::cmp_not_equal(pwrite(input.number(), dot_text.data(), dot_text.size(), 0),
                         dot_text.size()) ||
      pipe2(ends.data(), O_CLOEXEC) != 0) {
    fail_to_run(errno);
  }
  const Descriptor output(ends[0]);
  const pid_t child = start_dot(input.number(), Descriptor(ends[1]).number(), errors.number());
  const std::optional<std::string> svg = read_to_end(output.number(), Deadline(seconds));
  if (!svg) {
    kill(child, SIGKILL);
  }
  int status = 0;
  waitpid(child, &status, 0);
  if (!svg) {
    throw Undecided(fmt::format("Graphviz did not lay this graph out within {} s", seconds));
  }
  if (status != 0 || svg->find("<svg") == std::string::npos) {
    throw std::runtime_error("Graphviz's 'dot' failed: " + first_line(errors.number()));
  }
  return bare_svg(*svg);
}

}  // namespace leapcert
