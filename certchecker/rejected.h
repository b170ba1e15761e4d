// How the checker says no.
#pragma once

#include <sstream>
#include <stdexcept>

namespace certchecker {

class Rejected : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Throws `Rejected`, with the parts of `reason` as its message.
template <typename... Parts>
[[noreturn]] void reject(const Parts&... reason) {
  std::ostringstream message;
  (message << ... << reason);
  throw Rejected(message.str());
}

// Every check on a certificate goes through here. It stays in release builds.
template <typename... Parts>
void require(bool holds, const Parts&... reason) {
  if (!holds) {
    reject(reason...);
  }
}

// Runs `check`, and puts `place` in front of its reason if it rejects.
template <typename Check, typename... Parts>
void within(const Check& check, const Parts&... place) {
  try {
    check();
  } catch (const Rejected& rejected) {
    reject(place..., ": ", rejected.what());
  }
}

}  // namespace certchecker
