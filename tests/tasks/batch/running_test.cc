// A batch while it runs. A row that reads a named pipe holds it at a known point, so that no test
// depends on the speed of the machine.
#include <doctest/doctest.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "prover/base/files.h"
#include "tests/tools/support/batch_workspace.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

struct RunningBatch : BatchWorkspace {
  RunningBatch() {
    REQUIRE(grantpt(screen) == 0);
    REQUIRE(unlockpt(screen) == 0);
  }
  ~RunningBatch() {
    close(screen);
    close(feed);
  }

  // Starts it on a terminal of its own, and returns once a row is reading the pipe.
  void start() {
    const std::string program = programs_dir() / "leapcert";
    const int terminal = open(ptsname(screen), O_RDWR | O_NOCTTY | O_CLOEXEC);
    pid = fork();
    if (pid == 0) {
      std::signal(SIGINT, SIG_DFL);
      std::filesystem::current_path(dir());
      dup2(terminal, STDOUT_FILENO);
      dup2(terminal, STDERR_FILENO);
      execl(program.c_str(), "leapcert", "batch", "pairs.tsv", "-j", "2", "--timeout", "60", "-o",
            "out", "--junit", "out/report.xml", nullptr);
      _exit(127);
    }
    close(terminal);
    feed = open(path("pipe.p4a").c_str(), O_WRONLY);
  }

  // Returns false if every process has closed the terminal without showing `text`.
  bool shows(std::string_view text) {
    char character = 0;
    while (!shown.ends_with(text) && read(screen, &character, 1) == 1) {
      shown += character;
    }
    return shown.ends_with(text);
  }

  int wait_status() const {
    int status = 0;
    waitpid(pid, &status, 0);
    return status;
  }

  int screen = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  int feed = -1;
  pid_t pid = 0;
  std::string shown;
};

}  // namespace

TEST_CASE_FIXTURE(RunningBatch,
                  "a terminal shows progress, and rows come in the manifest's order") {
  list("slow" + kHangs + "fast" + kPasses);
  start();
  CHECK(shows("\r1 of 2 pairs done"));
  CHECK(!contains(shown, "fast"));
  const std::string parser = read_file(path("parts.p4a"));
  CHECK(::write(feed, parser.data(), parser.size()) == std::ssize(parser));
  close(std::exchange(feed, -1));
  CHECK(shows("done\r                 \rpassed     slow: proved\r\npassed     fast: proved\r\n"));
  CHECK(shows("\r\n2 pairs: 2 passed\r\n"));
  CHECK(wait_status() == 0);
}

TEST_CASE_FIXTURE(BatchWorkspace, "there is no progress in a file, however long the batch takes") {
  list("hangs" + kHangs);
  const Finished finished = batch({"--timeout", "1.3"});
  CHECK(finished.err.empty());
  CHECK(finished.out.starts_with("undecided "));
}

TEST_CASE_FIXTURE(RunningBatch, "a signal to the batch alone leaves no child and no partial file") {
  int number = SIGINT;
  SUBCASE("Ctrl-C") {}
  SUBCASE("a signal that cannot be caught") { number = SIGKILL; }
  list("done" + kPasses + "hangs" + kHangs);
  start();
  CHECK(shows("done: proved"));
  kill(pid, number);
  CHECK(WTERMSIG(wait_status()) == number);
  // The pipe breaks when its reader is gone: well before that row's own limit of 60 s.
  pollfd reader_gone{feed, 0, 0};
  CHECK(poll(&reader_gone, 1, 30'000) == 1);
  CHECK(files_in("out") == std::set<std::string>{"done.cert"});
}

}  // namespace leapcert::testing
