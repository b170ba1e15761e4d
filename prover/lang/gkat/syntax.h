// GKAT programs as s-expressions. docs/gkat.md has the grammar.
#pragma once

#include <optional>

#include "prover/base/source.h"

namespace leapcert::gkat {

using NodeIndex = uint32_t;

// A guard or a program. Its parts come before it in `File::nodes`.
struct Node {
  enum class Kind : uint8_t {
    never,
    always,
    primitive,
    negation,
    conjunction,
    disjunction,  // guards
    action,
    test,
    sequence,
    branch,
    loop,  // programs
  };
  Kind kind = Kind::never;
  uint32_t offset = 0;  // in the text
  uint32_t name = 0;    // of a primitive test or an action: its index in the file's list
  uint32_t first_part = 0;
  uint32_t part_count = 0;
};

// It points into the `SourceFile` that it was read from.
struct File {
  struct Mark {
    bool equivalent = false;
    Position position;
  };

  NodeIndex part(const Node& node, uint32_t index) const { return parts[node.first_part + index]; }
  Position position(const Node& node) const { return {source, node.offset}; }

  const SourceFile* source = nullptr;
  std::vector<Node> nodes;
  std::vector<NodeIndex> parts;
  std::vector<std::string_view> tests;  // in the order of their first use, as are the actions
  std::vector<std::string_view> actions;
  std::vector<NodeIndex> programs;  // one or two
  std::optional<Mark> mark;
};

// Throws `InputError`.
File parse_file(const SourceFile& source);

}  // namespace leapcert::gkat
