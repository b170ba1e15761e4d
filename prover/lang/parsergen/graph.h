// A parser-gen parse graph, read and resolved. All widths and lengths are in bits.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "prover/base/source.h"

namespace leapcert::parsergen {

struct GraphField {
  std::string name;
  uint32_t offset = 0;  // in its header; a pseudo-field lies past the fixed fields
  uint32_t width = 0;
};

struct MapEntry {
  std::string pattern;  // one of 0, 1 and x for each bit of the key
  size_t successor = 0;
  Position position;
};

struct GraphHeader {
  std::string name;
  Position position;
  uint32_t fixed_width = 0;

  // For each valid length, the values of `length_fields`, one after the other, that give it. A
  // header with no `*` field has no such fields, and one length.
  std::vector<GraphField> length_fields;
  std::map<uint32_t, std::vector<uint32_t>> lengths;

  std::optional<size_t> fixed_successor;
  std::vector<GraphField> key;
  std::vector<MapEntry> map;  // entries that overlap have one successor
  bool map_is_complete = false;

  std::string counter;  // empty if the header is not counted
  std::optional<uint32_t> max;
};

// The first header starts. Never empty.
using ParseGraph = std::vector<GraphHeader>;

// Throws `InputError`.
ParseGraph read_graph(const SourceFile& file);

bool looks_like_graph(std::string_view text);

}  // namespace leapcert::parsergen
