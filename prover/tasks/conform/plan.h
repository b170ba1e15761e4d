// What there is to ask for one row: a requirement's paths, and the headers at their ends.
#pragma once

#include "prover/tasks/conform/matching.h"

namespace leapcert::conform {

struct Aim {
  Member member;
  Holders holders;                      // empty if the parser has no header for the target
  Path plain;                           // on which they were found
  std::optional<size_t> intruder = {};  // another protocol's header, which is read in its place
  bool is_reached = false;              // by the plain frame of this very path
};

struct Plan {
  const Requirement* requirement = nullptr;
  std::string tunnel;
  std::vector<Aim> aims = {};
  std::vector<Aim> behind = {};   // for `refuse`: the paths that go on after the malformed header
  std::string last_reached = {};  // where the plain frame of the first path leaves the parser
};

// Throws `InputError` if a requirement has no frame.
Plan plan_row(const Requirement& requirement, const std::string& tunnel, Matching& matching,
              const Device& device);

// How a run ended, as "stops after hdr.ipv4".
std::string ending_of(const Probe& probe, const Device& device);

// The paths on which one header holds the target in one way.
struct Subject {
  Holder holder;
  bool leads = false;
  std::vector<Member> members = {};

  const Protocol& protocol() const { return members[0].path.target(); }
};

std::vector<Subject> subjects_of(const std::vector<Aim>& aims, bool only_leading);

// Those that plain frames reach, and with them the deeper rungs of their ladder; or else all.
std::vector<Aim> promising(std::vector<Aim> aims);

}  // namespace leapcert::conform
