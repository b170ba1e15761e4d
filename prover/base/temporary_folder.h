// A private folder that is gone when its owner is, however the program ends.
#pragma once

#include <sys/types.h>

#include <filesystem>

namespace leapcert {

// A small child process waits for this one to let go, and then removes the folder. So Ctrl-C need
// not be held back during a long search.
class TemporaryFolder {
 public:
  // The caller must have no other thread. Throws `InputError`.
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::filesystem::path& path() const { return path_; }  // with no link in it

 private:
  std::filesystem::path path_;
  int lifeline_ = -1;
  pid_t sweeper_ = -1;
};

}  // namespace leapcert
