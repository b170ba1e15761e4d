#include "prover/base/files.h"

#include <fcntl.h>
#include <nettle/sha2.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>

#include "prover/base/error.h"

namespace leapcert {
namespace {

constexpr std::array kEndingSignals = {SIGINT, SIGTERM, SIGHUP, SIGXFSZ};
constexpr size_t kMaxFileBytes = size_t{64} << 20U;

class Descriptor {
 public:
  Descriptor(const std::string& path, int flags)
      : fd_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (fd_ >= 0) {
      close(fd_);
    }
  }
  int fd() const { return fd_; }

 private:
  int fd_;
};

bool write_all(int fd, std::string_view content) {
  while (fd >= 0 && !content.empty()) {
    const ssize_t written = write(fd, content.data(), content.size());
    if (written < 0) {
      return false;
    }
    content.remove_prefix(static_cast<size_t>(written));
  }
  return fd >= 0;
}

}  // namespace

// A signal that is ignored, as under nohup, or is blocked already, is left as it is.
HeldSignals::HeldSignals() {
  sigset_t blocked;
  pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
  sigemptyset(&held_);
  for (const int number : kEndingSignals) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler != SIG_IGN && sigismember(&blocked, number) == 0) {
      sigaddset(&held_, number);
    }
  }
  pthread_sigmask(SIG_BLOCK, &held_, nullptr);
}

bool HeldSignals::is_interrupted() const {
  sigset_t pending;
  sigpending(&pending);
  return std::ranges::any_of(kEndingSignals, [&](int number) {
    return sigismember(&held_, number) == 1 && sigismember(&pending, number) == 1;
  });
}

std::string read_file(const std::string& path, Position wanted_at) {
  const Descriptor file(path, O_RDONLY);
  std::string bytes;
  std::array<char, 16384> block{};
  ssize_t count = -1;
  while (file.fd() >= 0 && (count = read(file.fd(), block.data(), block.size())) > 0) {
    bytes.append(block.data(), static_cast<size_t>(count));
    if (bytes.size() > kMaxFileBytes) {
      throw InputError(wanted_at, "'{}' is over the limit of {} MiB", path, kMaxFileBytes >> 20U);
    }
  }
  if (count < 0) {
    throw InputError(wanted_at, "cannot read '{}': {}", path, std::strerror(errno));
  }
  return bytes;
}

void write_file(const std::string& path, std::string_view content) {
  namespace fs = std::filesystem;
  std::error_code missing;
  const fs::file_status status = fs::status(path, missing);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    const Descriptor file(path, O_WRONLY);
    if (!write_all(file.fd(), content)) {
      throw InputError({}, "cannot write '{}': {}", path, std::strerror(errno));
    }
    return;
  }
  // Resolving links replaces the file that a link names, and keeps the link.
  const std::string target = fs::exists(status) ? fs::canonical(path).string() : path;
  const std::string temporary = fmt::format("{}.{}.tmp", target, gettid());
  // Renaming would replace a file that its owner has made read-only.
  if (fs::exists(status) && access(target.c_str(), W_OK) != 0) {
    throw InputError({}, "cannot write '{}': {}", path, std::strerror(errno));
  }
  std::signal(SIGXFSZ, SIG_IGN);  // so that a limit on file size is an error like any other
  const HeldSignals held;
  const Descriptor file(temporary, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
  if (file.fd() >= 0 && fs::exists(status)) {
    fchmod(file.fd(), static_cast<mode_t>(status.permissions()));
  }
  if (!write_all(file.fd(), content) || fsync(file.fd()) != 0 ||
      rename(temporary.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    unlink(temporary.c_str());
    throw InputError({}, "cannot write '{}': {}", path, std::strerror(cause));
  }
}

void refuse_to_overwrite(const std::string& path, const std::vector<std::string>& others) {
  for (const std::string& other : others) {
    std::error_code missing;
    if (!path.empty() && (path == other || std::filesystem::equivalent(path, other, missing))) {
      throw InputError({}, "will not write '{}': this command also uses it as another file", path);
    }
  }
}

bool is_plain_file(const std::string& path) {
  std::error_code missing;
  return std::filesystem::is_regular_file(path, missing);
}

void make_folder(const std::string& path) {
  std::error_code failure;
  std::filesystem::create_directories(path, failure);
  if (failure) {
    throw InputError({}, "cannot make the folder '{}': {}", path, failure.message());
  }
}

std::string sha256_hex(std::string_view bytes) {
  sha256_ctx context{};
  std::array<uint8_t, SHA256_DIGEST_SIZE> digest{};
  sha256_init(&context);
  sha256_update(&context, bytes.size(), reinterpret_cast<const uint8_t*>(bytes.data()));
  sha256_digest(&context, digest.size(), digest.data());
  std::string hex;
  for (const uint8_t byte : digest) {
    hex += fmt::format("{:02x}", byte);
  }
  return hex;
}

}  // namespace leapcert
