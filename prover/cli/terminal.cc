#include "prover/cli/terminal.h"

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "prover/support/error.h"

namespace leapcert {

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw InputError({}, "cannot write the result: {}", std::strerror(errno));
  }
}

void print_diagnostic(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stderr);
  std::fputc('\n', stderr);
}

}  // namespace leapcert
