#include "prover/base/temporary_folder.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "prover/base/error.h"
#include "prover/base/files.h"

namespace leapcert {

TemporaryFolder::TemporaryFolder() {
  // The sweeper inherits this, and so outlives the signal that ends its parent.
  const HeldSignals held;
  std::error_code error;
  const std::filesystem::path parent = std::filesystem::temp_directory_path(error);
  std::string name = error ? "" : std::filesystem::canonical(parent, error) / "leapcert-XXXXXX";
  if (error || mkdtemp(name.data()) == nullptr) {
    throw InputError({}, "cannot make a temporary folder: {}",
                     error ? error.message() : std::strerror(errno));
  }
  path_ = name;
  std::array<int, 2> ends = {-1, -1};
  sweeper_ = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (sweeper_ == 0) {
    close(ends[1]);
    for (char none = 0; read(ends[0], &none, 1) < 0 && errno == EINTR;) {
    }
    std::filesystem::remove_all(path_, error);
    _exit(0);
  }
  close(ends[0]);
  lifeline_ = ends[1];
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
  close(lifeline_);
  if (sweeper_ > 0) {
    waitpid(sweeper_, nullptr, 0);
  }
}

}  // namespace leapcert
