// The options of a test program, which CTest passes, and scratch folders.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace leapcert::testing {

std::filesystem::path project_dir();   // --project
std::filesystem::path programs_dir();  // --programs
std::filesystem::path corpus_dir();    // --corpus

// How many seeded cases a random test runs: `usual`, times --effort=N for a longer soak.
unsigned rounds(unsigned usual);

// A new empty folder, removed with everything in it when the object goes.
class ScratchDir {
 public:
  ScratchDir();
  ScratchDir(const ScratchDir&) = delete;
  ScratchDir& operator=(const ScratchDir&) = delete;
  ~ScratchDir();

  const std::filesystem::path& dir() const { return dir_; }
  std::string path(std::string_view name) const { return dir_ / name; }
  // Writes a file, making its folders, and returns its path.
  std::string write(std::string_view name, std::string_view content) const;

 private:
  std::filesystem::path dir_;
};

}  // namespace leapcert::testing
