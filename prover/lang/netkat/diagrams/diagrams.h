// Relations between packets, as decision diagrams over fields that can hold any integer.
//
// They follow the symbolic packet programs of KATch (Moeller et al., PLDI 2024). A set of packets
// is the relation that passes just those. A library of binary diagrams would have to fix each
// field's width first, and would spend a variable on each bit of a field that stays as it is.
#pragma once

#include <memory_resource>
#include <span>

#include "prover/lang/netkat/policy/allowance.h"
#include "prover/lang/netkat/policy/fields.h"

namespace leapcert::netkat {

// A handle into one `Diagrams`. Two are equal exactly when their relations are.
using Diagram = uint32_t;
inline constexpr Diagram kNothing = 0;
inline constexpr Diagram kIdentity = 1;  // and so the set of all packets

struct Edge {
  Value value = 0;
  uint32_t to = 0;
  bool operator==(const Edge& that) const = default;
};

// By rising value: what a field may be set to, and then the diagram of the later fields.
using Row = std::span<const Edge>;

// What a diagram does with one field. An input value in `cases` takes that row. Any other takes
// `sets`, and also stays as it is with `keep`.
struct Branching {
  Diagram keep = kNothing;
  Row sets = {};
  std::span<const Edge> cases = {};  // by rising value; see `Diagrams::row`

  bool has_only_cases() const { return keep == kNothing && sets.empty(); }
};

// Its methods throw `Undecided` at the limit of its allowance.
class Diagrams {
 public:
  Diagrams();

  Allowance& allowance() { return allowance_; }

  Diagram test(Level level, Value value, bool is_equal);
  Diagram assign(Level level, Value value);

  Diagram unite(Diagram a, Diagram b) { return combine(Operation::unite, a, b); }
  Diagram unite(std::span<const Diagram> all);
  Diagram intersect(Diagram a, Diagram b) { return combine(Operation::intersect, a, b); }
  Diagram subtract(Diagram a, Diagram b) { return combine(Operation::subtract, a, b); }
  Diagram compose(Diagram first, Diagram second);
  Diagram closure(Diagram step);  // reflexive and transitive

  // These give sets.
  Diagram inputs(Diagram relation);
  Diagram outputs(Diagram relation);
  Diagram image(Diagram set, Diagram relation) { return outputs(compose(set, relation)); }
  Diagram exists(Level level, Diagram set);

  // The first field that it reads or sets, or a level past all fields.
  Level top(Diagram diagram) const;
  // `level` may not be past `top(diagram)`.
  Branching at(Diagram diagram, Level level) const;
  Row row(const Edge& one_case) const { return lists_[one_case.to]; }
  // What a set asks of the later fields, where the field at `level` has `value`.
  Diagram given(Diagram set, Level level, Value value) const;

 private:
  enum class Operation : uint32_t { unite, intersect, subtract, compose, inputs, outputs, exists };
  using Edges = std::vector<Edge>;
  struct Memo {
    uint32_t first = 0;  // with the operation in its top bits; 0 if the slot is empty
    uint32_t second = 0;
    Diagram result = kNothing;
  };

  uint32_t intern(std::span<const Edge> list);
  // The node, less the cases that say no more than the rest does.
  Diagram make(Level level, Diagram keep, Row sets, std::span<const Edge> cases);
  Edge set_case(Value value, Diagram later);
  // The result may point into `scratch`.
  Row row_for(const Branching& branching, Value value, Edges& scratch);
  Row default_row(const Branching& branching, Value value, Edges& scratch);
  // Sorts the edges, unites those of one value, and drops those to nothing.
  void normalise(Edges& edges);

  template <typename Compute>
  Diagram memoised(Operation operation, Diagram a, uint32_t b, const Compute& compute);
  Memo& slot_for(uint32_t first, uint32_t second);
  Diagram combine(Operation operation, Diagram a, Diagram b);
  Diagram combine_nodes(Operation operation, Diagram a, Diagram b);
  void combine_rows(Operation operation, Row a, Row b, Edges& result);
  Diagram compose_nodes(Diagram first, Diagram second);

  Allowance allowance_{uint64_t{1} << 26U, "steps on decision diagrams"};
  std::pmr::monotonic_buffer_resource memory_;
  // Rows and nodes alike. A node is (level, keep), (0, the row `sets`), and then its cases.
  std::vector<std::span<const Edge>> lists_;
  std::vector<std::pair<uint32_t, uint32_t>> list_slots_;  // hash and list; open addressing
  std::vector<Memo> memos_;                                // open addressing
  size_t memo_count_ = 0;
};

}  // namespace leapcert::netkat
