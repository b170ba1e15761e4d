#include "prover/base/isolation.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstring>
#include <list>
#include <new>
#include <system_error>
#include <utility>

#include "prover/base/parallel.h"

namespace leapcert {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int kWaitMilliseconds = 200;
constexpr int kExitOutOfMemory = 100;

// Zero stops the timer.
void end_process_after(double seconds) {
  const auto microseconds = static_cast<int64_t>(std::ceil(seconds * 1e6));
  const itimerval timer{{}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

// The child keeps its own time, so the limit holds even while the parent waits for a slow reader.
void apply_limits(const JobLimits& limits) {
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  std::signal(SIGALRM, SIG_DFL);
  end_process_after(limits.seconds);

  rlimit memory{};
  getrlimit(RLIMIT_AS, &memory);
  memory.rlim_cur = std::min<rlim_t>(memory.rlim_cur, limits.mebibytes << 20U);
  setrlimit(RLIMIT_AS, &memory);
  std::set_new_handler([] { _exit(kExitOutOfMemory); });
}

// Each part follows its length.
std::string joined(const std::vector<std::string>& parts) {
  std::string bytes;
  for (const std::string& part : parts) {
    const size_t length = part.size();
    bytes.append(reinterpret_cast<const char*>(&length), sizeof length).append(part);
  }
  return bytes;
}

std::vector<std::string> parts_of(std::string_view bytes) {
  std::vector<std::string> parts;
  for (size_t length = 0; bytes.size() >= sizeof length;) {
    std::memcpy(&length, bytes.data(), sizeof length);
    parts.emplace_back(bytes.substr(sizeof length, length));
    bytes.remove_prefix(sizeof length + parts.back().size());
  }
  return parts;
}

// Never unwinds or runs destructors: the stack below it, and the output buffers, are the parent's.
[[noreturn]] void be_child(const IsolatedJobs& jobs, size_t index, pid_t parent,
                           int pipe) noexcept {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) {
    _exit(EXIT_FAILURE);
  }
  apply_limits(jobs.limits);
  try {
    const std::string bytes = joined(jobs.run(index));
    end_process_after(0);
    for (std::string_view rest = bytes; !rest.empty();) {
      const ssize_t written = write(pipe, rest.data(), rest.size());
      if (written < 0) {
        _exit(EXIT_FAILURE);
      }
      rest.remove_prefix(static_cast<size_t>(written));
    }
  } catch (const std::bad_alloc&) {
    _exit(kExitOutOfMemory);
  }
  _exit(EXIT_SUCCESS);
}

std::string failure_of(int status, const JobLimits& limits) {
  if (WIFSIGNALED(status)) {
    const int number = WTERMSIG(status);
    return number == SIGALRM
               ? fmt::format("the time limit of {:g} s was reached", limits.seconds)
               : fmt::format("its process was ended by signal {} ({})", number, strsignal(number));
  }
  if (WEXITSTATUS(status) == kExitOutOfMemory) {
    return fmt::format("the memory limit of {} MiB was reached", limits.mebibytes);
  }
  return WEXITSTATUS(status) == EXIT_SUCCESS
             ? ""
             : fmt::format("its process ended with code {}", WEXITSTATUS(status));
}

class Child {
 public:
  Child(const IsolatedJobs& jobs, size_t index) : index_(index) {
    std::array<int, 2> ends{};
    if (::pipe(ends.data()) != 0) {
      throw std::system_error(errno, std::generic_category(), "cannot open a pipe");
    }
    const pid_t parent = getpid();
    pid_ = fork();
    if (pid_ == 0) {
      be_child(jobs, index, parent, ends[1]);
    }
    const int cause = errno;
    pipe_ = ends[0];
    close(ends[1]);
    if (pid_ < 0) {
      close(pipe_);
      throw std::system_error(cause, std::generic_category(), "cannot start a process");
    }
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (pid_ > 0) {
      kill(pid_, SIGKILL);
      reap();
    }
    close(pipe_);
  }

  size_t index() const { return index_; }
  int pipe() const { return pipe_; }

  // Takes what the pipe holds. Returns false once the child has ended.
  bool receive() {
    std::array<char, 16384> block{};
    const ssize_t count = read(pipe_, block.data(), block.size());
    if (count > 0) {
      received_.append(block.data(), static_cast<size_t>(count));
    }
    return count != 0;
  }

  JobEnd finish(const JobLimits& limits) {
    const std::string failure = failure_of(reap(), limits);
    return {failure.empty() ? parts_of(received_) : std::vector<std::string>(), failure,
            std::chrono::duration<double>(Clock::now() - start_).count()};
  }

 private:
  int reap() {
    int status = 0;
    waitpid(std::exchange(pid_, 0), &status, 0);
    return status;
  }

  size_t index_;
  pid_t pid_ = 0;  // 0 once reaped
  int pipe_ = -1;
  std::string received_;
  Clock::time_point start_ = Clock::now();
};

class Pool {
 public:
  explicit Pool(const IsolatedJobs& jobs)
      : jobs_(jobs), at_once_(jobs.at_once == 0 ? allowed_cores() : jobs.at_once) {}

  void run() {
    start_more();
    while (!running_.empty()) {
      std::vector<std::pair<size_t, JobEnd>> ended = wait_for_ends();
      start_more();  // first, so that no core idles while results are saved
      for (auto& [index, end] : ended) {
        jobs_.on_end(index, std::move(end));
      }
      jobs_.on_wait();
    }
  }

 private:
  void start_more() {
    try {
      for (; next_ < jobs_.count && running_.size() < at_once_; ++next_) {
        running_.emplace_back(jobs_, next_);
      }
    } catch (const std::system_error&) {
      // Out of processes or descriptors: a child that ends gives some back.
      if (running_.empty()) {
        throw;
      }
    }
  }

  std::vector<std::pair<size_t, JobEnd>> wait_for_ends() {
    std::vector<pollfd> pipes;
    for (const Child& child : running_) {
      pipes.push_back({child.pipe(), POLLIN, 0});
    }
    poll(pipes.data(), pipes.size(), kWaitMilliseconds);
    std::vector<std::pair<size_t, JobEnd>> ended;
    auto child = running_.begin();
    for (const pollfd& pipe : pipes) {
      if (pipe.revents == 0 || child->receive()) {
        ++child;
      } else {
        ended.emplace_back(child->index(), child->finish(jobs_.limits));
        child = running_.erase(child);
      }
    }
    return ended;
  }

  const IsolatedJobs& jobs_;
  const unsigned at_once_;
  size_t next_ = 0;
  std::list<Child> running_;
};

}  // namespace

void run_isolated(const IsolatedJobs& jobs) {
  // Where the caller's own parent ignores this signal, exit statuses would be thrown away.
  std::signal(SIGCHLD, SIG_DFL);
  Pool(jobs).run();
}

}  // namespace leapcert
