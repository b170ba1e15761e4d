// What an input language gives the rest of the prover.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "prover/base/deadline.h"
#include "prover/lang/api/lowered.h"

namespace leapcert {

enum class ClaimKind { outputs, errors, language, inclusion, none, refines };

inline bool compares_outputs(ClaimKind claim) {
  return claim == ClaimKind::outputs || claim == ClaimKind::errors || claim == ClaimKind::refines;
}

// What a read of storage that holds no value gives.
enum class Undefined {
  arbitrary,  // fresh bits each time
  initial,    // what was last written, or else the arbitrary bits that it started with
  zero,       // what was last written, or else zero
};

struct ReadOptions {
  std::vector<std::string> include_dirs;
  std::vector<std::string> defines;  // NAME or NAME=VALUE
};

// Numbers that both sides of a comparison must give to the same names, such as error codes.
class SharedCodes {
 public:
  // Numbers the names of each `family` from 0, in the order in which they are first asked for.
  uint32_t code(const std::string& family, const std::string& name) {
    auto& codes = families_[family];
    return codes.try_emplace(name, static_cast<uint32_t>(codes.size())).first->second;
  }

 private:
  std::map<std::string, std::map<std::string, uint32_t>> families_;
};

// An option that only one language knows. It is a flag, or takes a number.
struct LanguageOption {
  const char* name;
  const char* help;
  const char* refusal;                // if no file is in that language
  std::optional<uint32_t> most = {};  // of its number
  bool is_for_left = false;           // of two files, and for no other
};
using LanguageOptions = std::map<std::string, uint32_t>;  // those that were given, by name

class Matcher;
class Network;
class Program;

struct LowerContext {
  Terms& terms;
  SharedCodes& codes;
  Side side = Side::left;
  Undefined undefined = Undefined::arbitrary;
  ClaimKind claim = ClaimKind::errors;         // what will be observed; `errors` sees the most
  bool for_single_runs = false;                // it will be run, never compared: see `overrun`
  const LoweredParser* counterpart = nullptr;  // the other side, if that was lowered first
  const Program* other_program = nullptr;      // the file of the other side, if there is one
  std::optional<uint32_t> unit = {};           // if the user chose one
  LanguageOptions options = {};
  Deadline deadline = {};  // for a front end that has to reason
};

struct ParserName {
  std::string name;
  // Whether the file gives its parsers an order, as a P4 `main` does. If not, they pair by name.
  bool positional = true;
  // The package that `main` is, and the positions of the parameters that lead from it to this
  // parser, as "0.1". Both are empty if there is no `main`, or the user picked the parser.
  std::string package = {};
  std::string slot = {};
};

// Something amiss in a file that can still be read.
struct Finding {
  Position position;
  std::string message;
  bool is_error = true;  // or else a warning
};

// A verdict that a file expects for two of its own parsers.
struct Expectation {
  Position position;
  Sided<std::string> selectors;
  bool equivalent = true;
  std::string counters = {};  // of the loops that it is in, as "i = 3"
};

// What `check` has to report and to test.
struct Review {
  std::vector<Finding> findings;
  std::vector<Expectation> expectations;
  std::vector<std::pair<Position, std::string>> printed = {};  // what the file asks to have shown
};

// A file that has been read. It may point into the `Sources` that it was read from.
class Program {
 public:
  virtual ~Program() = default;

  // The parsers that the file stands for, or the one that `FILE#name` picked. Never empty.
  virtual std::vector<ParserName> parsers() const = 0;

  // What runs a text without an automaton, and what answers questions about a network, if any.
  virtual const Matcher* matcher() const { return nullptr; }
  virtual const Network* network() const { return nullptr; }

  // Throws `InputError` if the file has nothing to check.
  virtual Review review() const {
    throw InputError({},
                     "this file's language states nothing to check; compare two files with prove");
  }

  // What `FILE#selector` gives, without reading the file again; or null if the language cannot do
  // that. Throws `InputError`.
  virtual std::unique_ptr<Program> pick(const std::string& /*selector*/) const { return nullptr; }

  // The language's own word on two picked parsers, if it can give one without making automata.
  // Throws `Undecided` at a limit.
  virtual std::optional<bool> quick_equivalence(const Program& /*right*/,
                                                const Deadline& /*deadline*/) const {
    return std::nullopt;
  }

  // Lowers `parsers()[index]`. The result may point into this object. Throws `InputError`, or
  // `Undecided` at a limit on reasoning.
  virtual std::unique_ptr<LoweredParser> lower(size_t index, const LowerContext& context) = 0;
};

// For a language with one parser per file: throws `InputError` unless `selector` is empty.
inline void refuse_selector(const SourceFile& file, const std::string& selector) {
  if (!selector.empty()) {
    throw InputError({}, "'{}' holds a single parser, so '#{}' picks nothing", file.name, selector);
  }
}

// One row of the table in registry.cc.
struct Language {
  const char* name;  // for --language
  const char* ending;
  bool (*recognises)(std::string_view text);
  // `selector` is what follows the # in `FILE#name`, or empty. Throws `InputError`.
  std::unique_ptr<Program> (*read)(Sources& sources, const SourceFile& file,
                                   const std::string& selector, const ReadOptions& options);
  ClaimKind default_claim;
  uint32_t default_unit;
  Undefined default_undefined;
  // A compiler's output has lost names and types. It is lowered second, to take them from its
  // source.
  bool is_compiled = false;
  // It reads a stream that never ends, as hardware looks past the end of a packet, and its outputs
  // are the sequence of headers.
  bool is_stream = false;
  // Two whole files are compared rule by rule, and the names of rules have no case.
  bool has_rules = false;
  std::span<const LanguageOption> options = {};
};

}  // namespace leapcert
