#include <sys/mman.h>
#include <unistd.h>

#include "prover/base/capture.h"
#include "prover/base/error.h"
#include "prover/tasks/batch/manifest.h"
#include "prover/tasks/dossier/dossier.h"
#include "prover/tasks/dossier/expectations.h"
#include "prover/tasks/run/run.h"
#include "tests/tools/fuzz/targets.h"

namespace leapcert::fuzz {
namespace {

// The path of a file in memory, which holds `content` until the next call.
std::string file_with(std::string_view content) {
  static const int file = memfd_create("input", MFD_CLOEXEC);
  ensure(ftruncate(file, 0) == 0 &&
             pwrite(file, content.data(), content.size(), 0) == std::ssize(content),
         "the input can be put in a file");
  return fmt::format("/proc/self/fd/{}", file);
}

bool accepts(const std::function<void()>& read) {
  try {
    read();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

bool fuzz_small_readers(std::string_view input) {
  const std::string path = file_with(input);
  Sources sources;
  const bool is_manifest = accepts([&] {
    for (const ManifestRow& row : read_manifest(sources, path)) {
      command_of(row);  // opens none of the files that the row names
    }
  });
  const bool is_capture = accepts([&] { read_capture(path); });
  const bool is_hex = accepts([&] { parse_hex(sources.add("--hex", std::string(input))); });
  const bool is_pinned = accepts([&] { conform::read_expectations(sources.read(path)); });
  const bool is_index = accepts([&] { conform::read_index(path); });
  return is_manifest || is_capture || is_hex || is_pinned || is_index;
}

}  // namespace leapcert::fuzz
