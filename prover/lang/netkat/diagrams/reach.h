// Which packets can get to each node of a graph whose edges are relations, breadth first.
#pragma once

#include <functional>

#include "prover/lang/netkat/diagrams/layout.h"

namespace leapcert::netkat {

struct Move {
  Diagram relation = kNothing;
  uint32_t to = 0;
  bool is_test = false;  // which is quicker to take
};

struct Visit {
  uint32_t node = 0;
  Diagram packets = kNothing;
};

struct Hop {
  uint32_t node = 0;
  Packet packet;  // on arriving there
};

// A certificate has no room for a much longer path.
inline constexpr size_t kMaxRounds = size_t{1} << 16U;

// Its methods throw `Undecided` at a limit.
class Reach {
 public:
  // The moves of a node must stay where they are.
  using Moves = std::function<std::span<const Move>(uint32_t node)>;
  // Those of the visit's packets that are sought.
  using Goal = std::function<Diagram(const Visit&)>;

  Reach(Diagrams& diagrams, Moves moves) : diagrams_(diagrams), moves_(std::move(moves)) {}

  // Stops at the nearest packets that are sought, if there are any.
  std::optional<Visit> explore(Visit start, const Goal& goal = {});

  // By node. Complete if nothing sought was found.
  const std::map<uint32_t, Diagram>& reached() const { return reached_; }

  // From the start to one packet of what `explore` found.
  std::vector<Hop> path_to(Visit found, const Layout& layout);

 private:
  Hop hop_before(const Hop& next, std::span<const Visit> round, const Layout& layout);

  Diagrams& diagrams_;
  Moves moves_;
  std::map<uint32_t, Diagram> reached_;
  std::vector<std::vector<Visit>> rounds_;  // what was new in each
};

}  // namespace leapcert::netkat
