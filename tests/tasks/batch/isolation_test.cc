#include "prover/base/isolation.h"

#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>

namespace leapcert::testing {
namespace {

using Answer = std::vector<std::string>;

std::vector<JobEnd> ends_of(const std::vector<std::function<Answer()>>& jobs, unsigned at_once,
                            JobLimits limits = {}) {
  std::vector<JobEnd> ends(jobs.size());
  run_isolated({jobs.size(), at_once, limits, [&](size_t index) { return jobs[index](); },
                [&](size_t index, JobEnd end) { ends[index] = std::move(end); }});
  return ends;
}

Answer hang() {
  while (true) {
    pause();
  }
}

}  // namespace

TEST_CASE("an answer arrives whole, whatever its bytes and size") {
  const Answer answer = {"", std::string("\0\xff\n", 3), std::string(3'000'000, 'x'), ""};
  for (const JobEnd& end : ends_of({3, [&] { return Answer(answer); }}, 2)) {
    CHECK(end.failure.empty());
    CHECK((end.answer == answer));
  }
}

TEST_CASE("a job that is killed, exits or runs out of memory does not stop the next") {
  const std::vector<JobEnd> ends =
      ends_of({
                  [] { return Answer(raise(SIGKILL)); },
                  []() -> Answer { _exit(7); },
                  [] { return Answer{std::string(size_t{600} << 20U, 'x')}; },
                  [] { return Answer{"fine"}; },
              },
              1, {.mebibytes = 500});
  CHECK(ends[0].failure.starts_with("its process was ended by signal 9"));
  CHECK(ends[1].failure == "its process ended with code 7");
  CHECK(ends[2].failure == "the memory limit of 500 MiB was reached");
  CHECK(ends[3].answer == Answer{"fine"});
}

TEST_CASE("a job that hangs is stopped at its time limit") {
  for (const JobEnd& end : ends_of({hang, hang}, 1, {.seconds = 0.01})) {
    CHECK(end.failure == "the time limit of 0.01 s was reached");
  }
}

TEST_CASE("jobs run at the same time") {
  int ends[2];
  REQUIRE(pipe(ends) == 0);
  const auto receive = [&] {
    std::string text(2, ' ');
    return read(ends[0], text.data(), text.size()) == 2 ? Answer{text} : Answer{};
  };
  const auto send = [&] { return Answer(write(ends[1], "hi", 2)); };
  CHECK(ends_of({receive, send}, 2)[0].answer == Answer{"hi"});
  close(ends[0]);
  close(ends[1]);
}

TEST_CASE("no child is left when the caller throws") {
  const auto run = [](size_t index) { return index == 0 ? hang() : Answer{}; };
  const auto on_end = [](size_t, const JobEnd&) { throw std::runtime_error("enough"); };
  CHECK_THROWS_WITH(run_isolated({2, 2, {}, run, on_end}), "enough");
  CHECK(waitpid(-1, nullptr, WNOHANG) == -1);
}

}  // namespace leapcert::testing
