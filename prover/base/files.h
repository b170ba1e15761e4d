// Whole files and folders, in and out.
#pragma once

#include <csignal>
#include <filesystem>
#include <string>
#include <string_view>

#include "prover/base/source.h"

namespace leapcert {

// Holds back Ctrl-C and its kin while it lives, so that they cannot strand a temporary file.
class HeldSignals {
 public:
  HeldSignals();
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() { pthread_sigmask(SIG_UNBLOCK, &held_, nullptr); }

  bool is_interrupted() const;

 private:
  sigset_t held_{};
};

// Throws `InputError` at `wanted_at` if the file cannot be read or is over 64 MiB.
std::string read_file(const std::string& path, Position wanted_at = {});

// Replaces the file at `path` in one step: whatever happens, it holds its old content or all of
// the new. A device or pipe is written to directly. Throws `InputError` on failure.
void write_file(const std::string& path, std::string_view content);

// Throws `InputError` if `path` is one of `others`, by whatever name.
void refuse_to_overwrite(const std::string& path, const std::vector<std::string>& others);

// A certificate or an index may name a device or a pipe, whose reading would never end.
bool is_plain_file(const std::string& path);

// Makes a folder and its parents, unless it is there. Throws `InputError` on failure.
void make_folder(const std::string& path);

std::string sha256_hex(std::string_view bytes);

// Files go into a temporary folder beside the wanted one, and `publish` renames it. Until then the
// destructor removes it, and Ctrl-C and its kin wait for that. Failures throw `InputError`.
class NewFolder {
 public:
  // Refuses a path that exists, so that no file is lost and none from before is mixed in.
  explicit NewFolder(const std::string& path);
  NewFolder(const NewFolder&) = delete;
  NewFolder& operator=(const NewFolder&) = delete;
  ~NewFolder();

  // `name` may have folders in it.
  void add(const std::string& name, std::string_view content) const;
  void publish();

  // Instead of `publish`: takes the files `old` out of `folder` and moves those that were added
  // into it, in this order. If a step fails, all are undone. `folder` must be on the same file
  // system.
  void merge_into(const std::filesystem::path& folder, const std::vector<std::string>& old,
                  const std::vector<std::string>& added) const;

 private:
  [[noreturn]] void fail(const std::string& reason) const;

  std::filesystem::path path_;
  std::filesystem::path temporary_;  // empty once published
  HeldSignals held_;
};

}  // namespace leapcert
