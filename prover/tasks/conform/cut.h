// The parser's automaton, changed to accept exactly where some event happens. This is trusted, as a
// front end is: a certificate is about the cut.
#pragma once

#include "prover/tasks/conform/device.h"

namespace leapcert::conform {

enum class Event {
  read,           // the header is valid once nothing can write it any more, whatever comes later
  read_accepted,  // the header is valid, and the parser accepts
  missed,         // it is invalid then, or the packet ends before it is read
  accepts,
  fails,
  runs_short,
};

struct Cut {
  Automaton automaton;              // the left side of a problem
  std::vector<uint32_t> origins;    // of its variables, among the parser's
  std::vector<Term> observed = {};  // over its store
};

// The parser from the moment that it meets a frame. It takes the way to Ethernet that `entry` took,
// and inputs that steer it after that have the values of that probe.
class Setting {
 public:
  Setting(const Device& device, const Probe& entry);

  const Prefix& prefix() const { return prefix_; }
  const std::vector<std::string>& assumptions() const { return assumptions_; }

  // Has only what bears on the event and on `observed`, which are terms over the parser's store.
  Cut cut(Terms& terms, Event event, const Header* header, const std::vector<Term>& observed) const;

 private:
  // What a state's terms read, by variable.
  struct Uses {
    std::vector<std::vector<uint32_t>> of_assignments;
  };

  void follow_entry(const Probe& entry);
  void pin_inputs();
  std::vector<bool> needed_by(const Automaton& automaton, const std::vector<uint32_t>& originals,
                              std::vector<Term> roots) const;
  std::vector<bool> may_still_write(const std::vector<Term>& watched) const;

  const Device& device_;
  Automaton automaton_;
  std::vector<Uses> uses_;  // by state
  Target first_entry_ = 0;  // the states from here on, and state 0, are the way to Ethernet
  Target outside_ = 0;      // where a run goes that leaves that way
  std::vector<uint32_t> pinned_;
  Prefix prefix_;
  std::vector<std::string> assumptions_;
};

}  // namespace leapcert::conform
