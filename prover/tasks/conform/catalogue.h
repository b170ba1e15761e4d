// Protocols and requirements, as `.protocol` files state them. docs/requirements.md has the format.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>

#include "prover/base/source.h"
#include "prover/tasks/conform/expression.h"

namespace leapcert::conform {

struct Protocol;

struct ProtocolField {
  std::string name;
  uint32_t offset = 0;
  uint32_t width = 0;
  std::set<std::string> spellings = {};  // folded
};

// One way in which a protocol leads to another.
struct Link {
  const Protocol* to = nullptr;
  Conditions when;
  std::optional<uint32_t> first_nibble = {};
  std::string tunnel = {};
};

struct Protocol {
  enum class Coverage { header, payload, pseudo };

  uint32_t bits() const { return fields.empty() ? 0 : fields.back().offset + fields.back().width; }
  uint32_t fixed_bytes() const { return bits() / 8; }

  std::string name;
  std::string title;
  std::string source;
  std::vector<ProtocolField> fields = {};
  Values examples = {};
  std::optional<Expression> length = {};  // in bytes
  uint8_t filler = 0;
  Conditions sound = {};
  Conditions plain = {};
  std::optional<std::pair<size_t, uint32_t>> extent = {};  // the field, and the bytes it leaves out
  std::optional<std::pair<size_t, Coverage>> checksum = {};
  bool checksum_may_be_zero = false;
  std::optional<std::pair<size_t, size_t>> addresses = {};
  uint8_t number = 0;
  std::deque<Link> links = {};
};

// One layer of a requirement's path.
struct Pattern {
  struct Choice {
    const Protocol* protocol = nullptr;
    Conditions conditions;
  };
  std::vector<Choice> choices;  // none for whatever may come next
  std::string condition_text = {};
  bool repeats = false;
};

struct Ladder {
  uint32_t most = 0;
  std::string nouns;
  // For each protocol of the first layer with a condition. If it has none, the depth is a count.
  std::map<const Protocol*, Expression> depth = {};
};

struct Requirement {
  enum class Kind { find, layout, never, refuse, pass };

  std::string name;
  std::string source;
  Position position;
  Kind kind = Kind::find;
  std::vector<std::vector<Pattern>> paths = {};
  std::string about = {};
  std::optional<Ladder> ladder = {};
  std::string role = {};   // empty for any
  std::string field = {};  // that a header must have as its own
};

// It points into itself, and into the sources.
struct Catalogue {
  const Protocol& root() const;

  std::deque<Protocol> protocols;
  std::vector<Requirement> requirements;
};

// The last part of a name, in lower case and without `_`.
std::string folded_name(std::string_view name);

// Throws `InputError`.
std::unique_ptr<Catalogue> read_catalogue(std::span<const SourceFile* const> files);

// The built-in files, but for those that a folder has too, and then the folders' files.
std::vector<const SourceFile*> protocol_files(Sources& sources,
                                              const std::vector<std::string>& folders);

}  // namespace leapcert::conform
