// Finds which of a parser's headers hold which protocol, by where they are read from. It only
// suggests: every verdict that rests on a match is proved or replayed.
#pragma once

#include "prover/tasks/conform/conformance.h"
#include "prover/tasks/conform/device.h"

namespace leapcert::conform {

// Bits of a header's field, and where a protocol has them.
struct Placement {
  size_t field = 0;
  uint32_t field_offset = 0;
  uint32_t offset = 0;  // from the protocol's first bit
  uint32_t width = 0;
  bool operator==(const Placement& that) const = default;
};

struct Holder {
  size_t header = 0;
  std::vector<Placement> placements;
  uint32_t state = 0;  // that read it in the probe
};

// The headers that hold a protocol, in the order of their bits. The first one leads.
using Holders = std::vector<Holder>;

class Matching {
 public:
  // Probes every path of plain headers that the parser follows. It fills the device's value sets,
  // and gives its inputs values that lead to Ethernet.
  Matching(const Catalogue& catalogue, Device& device);

  bool starts_with_ethernet() const { return !contexts_.empty(); }

  // Plain paths to the protocol: one for each protocol before it and each state that reads it.
  std::vector<Path> contexts_of(const Protocol& protocol, const std::string& tunnel) const;

  // For the last layer of a plain path.
  const Holders& holders_on(const Path& plain);
  // The shortest path that reaches the same protocol in the same tunnel, and its holders there.
  std::pair<Path, Holders> usual_holders(const Path& plain);
  // A header that is read in place of the last layer, and has the fields of another protocol.
  std::optional<size_t> intruder_on(const Path& plain);
  // Null if the path has no frame.
  const Probe* probe_of(const Path& plain);

  std::vector<Match> matches();
  // One sentence for each value set that was filled.
  const std::vector<std::string>& filled_sets() const { return filled_; }

 private:
  struct Probed {
    std::optional<Frame> frame;
    Probe probe;
    std::optional<Holders> holders;
  };

  bool find_entrance(const Path& root);
  bool reads_ethernet(const Path& root);
  void explore();
  void fill_value_set(const Path& parent);
  Probed& probed(const Path& plain);
  Holders find_holders(const Path& plain);
  bool is_foreign(const Header& header, const Protocol& protocol) const;
  bool is_holder(const Reading& reading, const Path& plain);

  const Catalogue& catalogue_;
  Device& device_;
  std::vector<Path> contexts_;
  std::map<std::string, Probed> probes_;
  // The headers that were read from the first bit of a protocol, which is how they should always
  // be.
  std::map<std::pair<size_t, const Protocol*>, Holder> aligned_;
  std::set<std::string> used_sets_;
  std::vector<std::string> filled_;
};

}  // namespace leapcert::conform
