#include "prover/engine/solver/cadical.h"

#include <unistd.h>

#include <cstdlib>
#include <string>
#include <vector>

namespace leapcert {
namespace {

// CaDiCaL reads CADICAL_<OPTION> and CADICAL_API_TRACE whenever a solver is made, and has no way to
// turn that off. This runs before `main`, when no other thread can be reading the environment.
[[gnu::constructor]] void hide_environment_from_cadical() {
  std::vector<std::string> names;
  for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
    if (const std::string_view text = *entry; text.starts_with("CADICAL_")) {
      names.emplace_back(text.substr(0, text.find('=')));
    }
  }
  for (const std::string& name : names) {
    unsetenv(name.c_str());
  }
}

}  // namespace

Cadical::Cadical(const Deadline& deadline) : deadline_(deadline) {
  solver_.set("quiet", 1);
  solver_.set("profile", 0);   // its timers cost a system call each
  solver_.set("realtime", 1);  // as does the processor's clock, which each question reads
  solver_.set("lucky", 0);
  solver_.set("phase", 0);  // models lean to zeros, which makes counterexamples plain
  // A witness has only lemmas that follow by unit propagation, over the obligation's own variables.
  // `factor`, which version 3 turns on, adds variables; the others reason by blocked clauses. A
  // version that lacks an option ignores it.
  for (const char* step : {"factor", "block", "cover", "condition"}) {
    solver_.set(step, 0);
  }
  solver_.connect_terminator(this);
}

}  // namespace leapcert
