// What a front end makes of one parser: a core automaton, and what it takes to speak about that
// automaton in the user's own terms.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "prover/base/deadline.h"
#include "prover/base/source.h"
#include "prover/core/evidence.h"

namespace leapcert {

// What the bits of a value stand for. The code of an error or of a plain enum's member is ours, and
// no number that the program could have written.
enum class Domain { number, error, enumeration };

// A value that the user knows by name.
struct Field {
  std::string name;
  Term value;
  Term present = kTrue;  // false, say, while the field's header is invalid
  Term defined = kTrue;
  std::optional<Term> length;  // of a variable-length field: how many leading bits of `value` count
  std::map<uint64_t, std::string> value_names;  // of errors, enums and Booleans

  // The rest serves to pair and compare outputs.
  std::vector<std::string> aliases = {};  // what a compiler may rename it to
  std::string header = {};                // that it belongs to; a header's validity bears its name
  Term written = kTrue;                   // false while the parser has left it alone
  // `defined` implies `present`, and `value` and `length` are zero unless it holds.
  bool is_canonical = false;
  Domain domain = Domain::number;
};

// Bits of a state's window that go into a header, or that are skipped or looked at.
struct Extraction {
  std::string name;
  uint32_t offset = 0;  // in the window
  uint32_t width = 0;
  Term when = kTrue;
};

// A read of an undefined value, which takes its bits from the state's noise.
struct UndefinedRead {
  std::string name;
  Position position;
  Term bits;
  Term when = kTrue;
};

// How to show a run of a core state. Its terms are read as the state's own are.
struct StateNotes {
  std::string label;  // the user's name for the state; empty to leave it out of traces
  bool continues =
      false;  // a later part of the user's state, shown as one step with the part before
  Position position;
  std::vector<Extraction> extractions;
  std::vector<Field> keys;  // the values on which it branches
  std::vector<UndefinedRead> undefined_reads;
  std::vector<std::string> case_labels;  // optional, one per case: "line 12", say
};

// A variable whose starting value comes from outside the parser, and so is the same on both sides.
struct Input {
  enum class Kind { parameter, control_plane, call_result, packet_length };

  std::string name;
  uint32_t variable = 0;
  Kind kind = Kind::parameter;  // a `packet_length` counts bytes, and a single run should set it
  std::vector<std::string> aliases = {};
  // Inputs of one bit that share a number here are the validities of one union: state 0 clears all
  // but the first that is set.
  std::optional<uint32_t> exclusive_group = {};
  Domain domain = Domain::number;
};

// The first part of the names of some fields and inputs.
struct Parameter {
  std::string name;
  bool is_input = false;
  bool is_output = false;
};

// A state that no packet should reach. If one does, the user should be shown it with the warning.
struct Hazard {
  uint32_t state = 0;
  std::string warning;  // a whole diagnostic
};

// An integer in a field of a network's packet.
struct FieldValue {
  std::string field;
  int32_t number = 0;
  std::string text;  // the user's name for the number, or else its digits
};
using FieldValues = std::vector<FieldValue>;

// For a language whose inputs are not packets but strings of symbols, each of the same bits.
class Notation {
 public:
  virtual ~Notation() = default;

  virtual const char* noun() const = 0;  // what the user calls an input
  virtual std::string plural() const { return std::string(noun()) + "s"; }
  virtual uint32_t symbol_bits() const = 0;
  virtual std::string spell(const BitVector& packet) const = 0;  // in one line or more
  // If an input stands for a path through a network: what was sent in, logged, and put out.
  virtual std::vector<FieldValues> history(const BitVector& /*packet*/) const { return {}; }
  // Whether the user compared one side with nothing at all, so that having no input is the point.
  virtual bool asks_for_none() const { return false; }
  // An input as the user types it. Throws `InputError`.
  virtual BitVector read(const SourceFile& text) const = 0;
};

// A search that a language brings along, for the two automata that it made of one comparison.
class OwnSearch {
 public:
  virtual ~OwnSearch() = default;

  // As untrusted as any search. Throws `Undecided` at a limit, or at the deadline of the lowering.
  virtual Decision decide(Terms& terms, const Problem& problem) = 0;
};

// What more can be asked of a parser that stands for a set of whole strings, as a grammar's rule
// does.
class StringSet {
 public:
  virtual ~StringSet() = default;

  // A shortest string that breaks the claim, if there is any, where this is the left side. Throws
  // `Undecided` at a limit.
  virtual std::optional<BitVector> shortest_difference(const StringSet& right, const Claim& claim,
                                                       const Deadline& deadline) const = 0;

  // Whether the source has the string, with no bound on recursion. Throws `InputError` at a limit.
  virtual bool has_at_any_depth(const BitVector& packet) const = 0;
};

// The lines of text on each arrow that leaves a state.
using Arrows = std::map<Target, std::vector<std::string>>;

struct LoweredParser {
  virtual ~LoweredParser() = default;

  // Reads `text` as a Boolean expression of the parser's language, and returns the condition on the
  // store that it is defined and true. With `right`, this parser is the left one, and names start
  // with `left.` or `right.`. Returns nothing if the language has no way to say that, so that the
  // common notation serves. Throws `InputError`.
  virtual std::optional<Term> condition(Terms& /*terms*/, const SourceFile& /*text*/,
                                        const LoweredParser* /*right*/) const {
    return std::nullopt;
  }

  std::string name;  // empty if the language has one parser per file
  Automaton automaton;
  std::vector<StateNotes> notes;  // one per state
  std::vector<Field> fields;      // the results of a run, over the store
  std::optional<Field> error;     // why a run failed, if the language says
  std::vector<Input> inputs;
  std::vector<Parameter> parameters;
  std::vector<Field> calls;  // a record of the calls to externs that have no model
  std::vector<Hazard> hazards;
  std::shared_ptr<const Notation> notation;  // if set, its symbol is the unit, on both sides
  std::shared_ptr<const StringSet> strings;  // if it is a rule of a grammar
  std::shared_ptr<OwnSearch> own_search;     // if the language has one
  // If each state reads one symbol, and the source has no states to draw.
  std::function<Arrows(const Terms&, const State&, uint32_t index)> arrows;
  const char* refusal_of_conditions = nullptr;  // if no filter or --require can be written
  bool only_regular = false;  // it accepts just the packets in question, so the claim is inclusion
  std::optional<uint32_t> depth;  // if recursion was cut off there, so that it lacks strings
  // Only if lowered for single runs: how far the offset of a failed run is past the true one.
  std::optional<Term> overrun;
  uint32_t prefix_bits = 0;  // of metadata, which the target puts before each frame from the wire
  bool failures_reach_pipeline = false;  // the target goes on to process a packet that failed
  std::vector<std::string> assumptions;
  std::vector<std::string> remarks;   // what else the reader of a verdict should know
  std::vector<std::string> warnings;  // whole diagnostics
};

}  // namespace leapcert
