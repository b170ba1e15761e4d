// Calls to externs that have no model.
//
// The nth call to a method gives results that are inputs, and so are the same on both sides. That
// is fair only if both sides make the same calls, so each is recorded, with its arguments and its
// place in the order of all calls, for the claim to compare.
#pragma once

#include "prover/lang/machine/storage.h"

namespace leapcert::p4 {

class CallLog {
 public:
  explicit CallLog(Flow& flow) : flow_(flow), terms_(flow.terms()) {}

  // Ends the flow's state, and returns one term per width in `results`. Calls with the same
  // `method` must have arguments and results of the same widths.
  std::vector<Term> call(const std::string& method, const Value& arguments,
                         const std::vector<uint32_t>& results, Position position);

  // Builds the states that record the calls, once all others are built. Throws `InputError` at a
  // call inside a loop, whose record would have no bound.
  void finish();

 private:
  struct Site {
    Target state = 0;
    Target next = 0;
    Position position;
    std::vector<uint32_t> arguments;  // variables: the bits of each, then whether it is defined
    std::vector<uint32_t> results;
  };
  // The variables for the nth call to a method.
  struct Record {
    uint32_t order = 0;  // from 1, and 0 until the call is made
    std::vector<uint32_t> arguments;
    std::vector<uint32_t> results;
  };

  uint32_t add_zeroed(std::string name, uint32_t width);
  Record add_record(const std::string& name, const Site& like);
  void record(const Site& site, const std::vector<Record>& records, uint32_t count, uint32_t total);
  bool is_in_loop(const Site& site) const;

  Flow& flow_;
  Terms& terms_;
  std::map<std::string, std::vector<Site>> sites_;
  size_t site_count_ = 0;
};

}  // namespace leapcert::p4
