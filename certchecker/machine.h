// The meaning of an automaton: running one side to rest, on all its paths at once.
#pragma once

#include <map>
#include <memory>

#include "certchecker/bit_blast.h"
#include "certchecker/validate.h"

namespace certchecker {

// The new values of the variables that have been assigned.
using Writes = std::map<uint32_t, Word>;

// All the runs that have reached one point. Paths may share their writes.
struct Path {
  Literal taken = kTrue;
  std::shared_ptr<Writes> writes = std::make_shared<Writes>();
};

// The ways in which a side can come to rest, with counts that are not yet cut. Whatever values the
// circuit's inputs have, exactly one of the paths is taken.
using Outcomes = std::map<Template, Path>;

class Machine {
 public:
  // Gives the noise for one run of one state.
  using DrawNoise = std::function<Word(uint32_t width)>;

  Machine(Circuit& circuit, const WellFormed& checked, Side side);

  // A variable starts arbitrary, unless it is given a value here before it is first read.
  void start_with(uint32_t variable, Word value) { start_[variable] = value; }

  // Or unless this gives it one, when it is first read. An empty word is no value.
  std::function<Word(uint32_t variable)> late_start = [](uint32_t) { return Word(); };

  // The value of a variable after `writes`.
  Word read(const Writes& writes, uint32_t variable);

  // Runs from the start of `state`, with `bits` ahead of it, until every path is at rest.
  Outcomes run(int32_t state, Word bits, const DrawNoise& draw_noise);

 private:
  // Runs one state on `path`, and returns the path to each of its targets.
  std::map<int32_t, Path> step(const format::State& state, Path path, Word window, Word noise);

  // Adds `path` to those that have reached `point`.
  template <typename Point>
  void merge(std::map<Point, Path>& paths, const Point& point, Path path);

  Circuit& circuit_;
  const Certificate& certificate_;
  const format::Automaton& automaton_;
  Table<Word> start_;
};

// Both sides within one formula.
class MachinePair {
 public:
  MachinePair(Circuit& circuit, const WellFormed& checked);

  Machine& operator[](Side side) { return machines_[side]; }

  // For terms over both sides' variables after `paths`, and their buffers. The pair and the paths
  // must outlive the result.
  BitBlaster blaster(const Path& left, const Path& right, std::array<Word, 2> buffers = {});

  // Whether the claim holds of a packet that ends with the sides at rest in `templates`, after
  // these paths. On endless input: whether it is not yet broken there for good.
  Literal claim_holds(const TemplatePair& templates, const Path& left, const Path& right);

 private:
  Circuit& circuit_;
  const Certificate& certificate_;
  std::array<Machine, 2> machines_;
};

}  // namespace certchecker
