#include "tests/tools/support/process.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

// Unlike an input, an output has no limit on its size.
std::string read_output(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return std::move(text).str();
}

}  // namespace

Finished run_program(std::vector<std::string> arguments, const std::string& folder) {
  const ScratchDir scratch;
  const std::string out = scratch.write("out", "");
  const std::string err = scratch.write("err", "");
  const std::string path = programs_dir().string() + ":" + getenv("PATH");
  std::vector<char*> pointers;
  pointers.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) {
    pointers.push_back(argument.data());
  }
  pointers.push_back(nullptr);

  const pid_t child = fork();
  if (child == 0) {
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(open(out.c_str(), O_WRONLY), STDOUT_FILENO);
    dup2(open(err.c_str(), O_WRONLY), STDERR_FILENO);
    setenv("PATH", path.c_str(), 1);
    if (chdir(folder.c_str()) == 0) {
      execvp(pointers[0], pointers.data());
    }
    _exit(127);
  }
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_output(out),
          read_output(err)};
}

}  // namespace leapcert::testing
