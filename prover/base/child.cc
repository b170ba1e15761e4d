#include "prover/base/child.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <system_error>
#include <utility>

namespace leapcert {
namespace {

[[noreturn]] void fail_to_start(int error) {
  throw std::system_error(error, std::generic_category());
}

class ChildStream {
 public:
  explicit ChildStream(int number) : number_(number) {
    if (number < 0) {
      fail_to_start(errno);
    }
  }
  ChildStream(const ChildStream&) = delete;
  ChildStream& operator=(const ChildStream&) = delete;
  ~ChildStream() { close(number_); }

  int number() const { return number_; }

 private:
  int number_;
};

pid_t start_child(ChildCall& call, int input, int output, int errors) {
  std::vector<char*> arguments;
  std::ranges::transform(call.arguments, std::back_inserter(arguments),
                         [](std::string& argument) { return argument.data(); });
  arguments.push_back(nullptr);
  std::vector<char*> environment;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (std::ranges::count(call.unset, text.substr(0, text.find('='))) == 0) {
      environment.push_back(*entry);
    }
  }
  environment.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, call.arguments.at(0).c_str(), &actions, nullptr,
                                 arguments.data(), environment.data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    fail_to_start(error);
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

}  // namespace

std::optional<ChildEnd> run_child(ChildCall call, const Deadline& deadline) {
  const ChildStream input(memfd_create("input", MFD_CLOEXEC));
  const ChildStream errors(memfd_create("errors", MFD_CLOEXEC));
  std::array<int, 2> ends{};
  if ((!call.input.empty() &&
       std::cmp_not_equal(pwrite(input.number(), call.input.data(), call.input.size(), 0),
                          call.input.size())) ||
      pipe2(ends.data(), O_CLOEXEC) != 0) {
    fail_to_start(errno);
  }
  const ChildStream output(ends[0]);
  const pid_t child =
      start_child(call, input.number(), ChildStream(ends[1]).number(), errors.number());
  std::optional<std::string> text = read_to_end(output.number(), deadline);
  if (!text) {
    kill(child, SIGKILL);
  }
  int status = 0;
  waitpid(child, &status, 0);
  if (!text) {
    return std::nullopt;
  }
  return ChildEnd{status == 0, std::move(*text), first_line(errors.number())};
}

}  // namespace leapcert
