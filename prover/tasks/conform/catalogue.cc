#include "prover/tasks/conform/catalogue.h"

#include <filesystem>

#include "prover/base/text.h"
#include "prover/tasks/conform/line_reader.h"

namespace leapcert::conform {
namespace {

constexpr size_t kMaxProtocolFileBytes = size_t{1} << 20U;
constexpr uint32_t kMaxFixedBits = 2048;
constexpr size_t kMaxPatterns = 32;
constexpr uint32_t kMaxLadder = 256;
constexpr uint32_t kMaxRepeats = 16;

struct Block {
  LineReader head;
  std::vector<LineReader> lines = {};
};

std::vector<Block> blocks_of(const SourceFile& file) {
  if (file.text.size() > kMaxProtocolFileBytes) {
    throw InputError({&file, 0}, "this file is over the limit of 1 MiB");
  }
  std::vector<Block> blocks;
  for (size_t start = 0; start < file.text.size();
       start = std::min(file.text.find('\n', start), file.text.size()) + 1) {
    const LineReader line({&file, static_cast<uint32_t>(start)});
    if (line.at_end()) {
      continue;
    }
    if (line.position().offset == start) {
      blocks.push_back({line});
    } else if (blocks.empty()) {
      throw InputError(line.position(), "this line is indented, but no block is open");
    } else {
      blocks.back().lines.push_back(line);
    }
  }
  if (blocks.empty()) {
    throw InputError({&file, 0}, "this file has no protocol and no requirement");
  }
  return blocks;
}

template <typename Value>
void set_once(std::optional<Value>& slot, Value value, Position position) {
  if (slot) {
    throw InputError(position, "this block has such a line already");
  }
  slot = std::move(value);
}

class CatalogueReader {
 public:
  explicit CatalogueReader(Catalogue& catalogue) : catalogue_(catalogue) {}

  // A block may name what a later one declares, so each pass reads one part of all blocks.
  void read(std::span<const SourceFile* const> files) {
    std::vector<Block> blocks;
    for (const SourceFile* file : files) {
      std::ranges::move(blocks_of(*file), std::back_inserter(blocks));
    }
    for (Block block : blocks) {
      if (block.head.take("protocol")) {
        read_protocol(block);
      }
    }
    for (Block block : blocks) {
      if (const bool extends = block.head.take("extend"); extends || block.head.take("protocol")) {
        read_links(block, extends);
      } else if (!block.head.take("require")) {
        throw InputError(block.head.position(), "expected 'protocol', 'extend' or 'require'");
      }
    }
    for (Block block : blocks) {
      if (block.head.take("require")) {
        read_requirement(block);
      }
    }
  }

 private:
  Protocol& named_protocol(LineReader& line) {
    const Position position = line.position();
    const std::string name = line.name("-");
    const auto found = std::ranges::find(catalogue_.protocols, name, &Protocol::name);
    if (found == catalogue_.protocols.end()) {
      throw InputError(position, "there is no protocol '{}'", name);
    }
    return *found;
  }

  void read_protocol(Block& block) {
    const Position position = block.head.position();
    Protocol protocol{block.head.name("-"), block.head.quoted(), block.head.quoted()};
    block.head.finish();
    if (std::ranges::count(catalogue_.protocols, protocol.name, &Protocol::name) > 0) {
      throw InputError(position, "protocol '{}' is declared twice", protocol.name);
    }
    for (LineReader line : block.lines) {
      if (line.take("field")) {
        read_field(line, protocol);
      }
    }
    if (protocol.bits() == 0 || protocol.bits() % 8 != 0) {
      throw InputError(position, "the fields of '{}' have {} bits, and must be whole bytes",
                       protocol.name, protocol.bits());
    }
    for (LineReader& line : block.lines) {
      if (!line.take("field") && !line.take("next")) {
        read_property(line, protocol);
        line.finish();
      }
    }
    catalogue_.protocols.push_back(std::move(protocol));
  }

  static void read_field(LineReader& line, Protocol& protocol) {
    const Position position = line.position();
    ProtocolField field{line.name(), protocol.bits(), line.number_in(1, kMaxFixedBits)};
    if (std::ranges::count(protocol.fields, field.name, &ProtocolField::name) > 0) {
      throw InputError(position, "field '{}' is declared twice", field.name);
    }
    if (field.offset + field.width > kMaxFixedBits) {
      throw InputError(position, "the header is over the limit of {} bits", kMaxFixedBits);
    }
    protocol.examples.push_back(line.take("=") ? line.number(field.width) : 0);
    field.spellings = {folded_name(field.name)};
    for (const bool has_more = line.take("also"); has_more && !line.at_end();) {
      field.spellings.insert(folded_name(line.name()));
    }
    line.finish();
    protocol.fields.push_back(std::move(field));
  }

  static void read_property(LineReader& line, Protocol& protocol) {
    const Position position = line.position();
    if (line.take("length")) {
      set_once(protocol.length, line.expression(protocol), position);
    } else if (line.take("filler")) {
      protocol.filler = static_cast<uint8_t>(line.number_in(0, UINT8_MAX));
    } else if (line.take("number")) {
      protocol.number = static_cast<uint8_t>(line.number_in(0, UINT8_MAX));
    } else if (const bool is_sound = line.take("sound"); is_sound || line.take("plain")) {
      std::ranges::move(line.expression(protocol).conjuncts(),
                        std::back_inserter(is_sound ? protocol.sound : protocol.plain));
    } else if (line.take("extent")) {
      set_once(protocol.extent,
               {line.field_of(protocol), line.take("after") ? line.number_in(0, UINT16_MAX) : 0},
               position);
    } else if (line.take("addresses")) {
      set_once(protocol.addresses, {line.field_of(protocol), line.field_of(protocol)}, position);
    } else if (line.take("checksum")) {
      const size_t field = line.field_of(protocol);
      if (protocol.fields[field].width != 16) {
        throw InputError(position, "a checksum has 16 bits");
      }
      auto coverage = Protocol::Coverage::pseudo;
      if (const bool is_header = line.take("header"); is_header || line.take("payload")) {
        coverage = is_header ? Protocol::Coverage::header : Protocol::Coverage::payload;
      } else {
        line.expect("pseudo");
      }
      set_once(protocol.checksum, {field, coverage}, position);
      protocol.checksum_may_be_zero = line.take("optional");
    } else {
      throw InputError(position, "a protocol has no line '{}'", line.name());
    }
  }

  void read_links(Block& block, bool is_extension) {
    Protocol& protocol = named_protocol(block.head);
    for (LineReader& line : block.lines) {
      if (is_extension) {
        block.head.finish();
        line.expect("next");
      } else if (!line.take("next")) {
        continue;
      }
      const Protocol* to = &named_protocol(line);
      line.expect("when");
      Link link{to, line.expression(protocol).conjuncts()};
      link.first_nibble = line.take("starts") ? std::optional(line.number_in(0, 15)) : std::nullopt;
      link.tunnel = line.take("tunnel") ? line.name("-") : "";
      line.finish();
      protocol.links.push_back(std::move(link));
    }
  }

  Pattern read_pattern(LineReader& line) {
    Pattern pattern;
    if (line.take("*")) {
      return pattern;
    }
    const bool is_list = line.take("(");
    do {
      pattern.choices.push_back({&named_protocol(line), {}});
    } while (is_list && line.take("|"));
    if (is_list) {
      line.expect(")");
    }
    pattern.repeats = line.take("+");
    if (line.take("(")) {
      const LineReader start = line;
      for (Pattern::Choice& choice : pattern.choices) {
        line = start;
        choice.conditions = line.expression(*choice.protocol).conjuncts();
      }
      pattern.condition_text = line.text_since(start.position());
      line.expect(")");
    }
    pattern.repeats |= line.take("+");
    return pattern;
  }

  std::vector<Pattern> read_path(LineReader& line) {
    std::vector<Pattern> path;
    do {
      const Position position = line.position();
      path.push_back(read_pattern(line));
      if (path.size() > kMaxPatterns || path[0].choices.empty()) {
        throw InputError(position, "a path starts with a protocol, and has at most {} layers",
                         kMaxPatterns);
      }
      if (path.size() > 1 && !may_follow(path[path.size() - 2], path.back())) {
        throw InputError(position, "no 'next' line leads here from the layer before");
      }
    } while (line.take("/"));
    return path;
  }

  static bool may_follow(const Pattern& before, const Pattern& after) {
    bool follows = before.choices.empty();
    for (const Pattern::Choice& from : before.choices) {
      for (const Link& link : from.protocol->links) {
        follows |= after.choices.empty() ||
                   std::ranges::count(after.choices, link.to, &Pattern::Choice::protocol) > 0;
      }
    }
    return follows;
  }

  static Ladder read_ladder(LineReader& line, const Requirement& requirement) {
    const Position position = line.position();
    Ladder ladder;
    const LineReader start = line;
    for (const std::vector<Pattern>& path : requirement.paths) {
      if (std::ranges::any_of(path, &Pattern::repeats)) {
        continue;
      }
      const auto measured = std::ranges::find_if(
          path, [](const Pattern& pattern) { return !pattern.condition_text.empty(); });
      if (measured == path.end()) {
        throw InputError(position, "a ladder needs a layer with a condition or a + in each path");
      }
      for (const Pattern::Choice& choice : measured->choices) {
        line = start;
        ladder.depth.insert_or_assign(choice.protocol, line.expression(*choice.protocol));
      }
    }
    ladder.most = line.number_in(1, ladder.depth.empty() ? kMaxRepeats : kMaxLadder);
    ladder.nouns = line.quoted();
    return ladder;
  }

  bool read_paths(LineReader& line, Requirement& requirement) {
    constexpr std::string_view kKinds[] = {"find", "layout", "never", "refuse", "pass"};
    const Position position = line.position();
    const auto* word = std::ranges::find_if(kKinds, [&](auto kind) { return line.take(kind); });
    if (word == std::end(kKinds)) {
      return false;
    }
    const auto kind = static_cast<Requirement::Kind>(word - kKinds);
    if (!requirement.paths.empty() && kind != requirement.kind) {
      throw InputError(position, "all paths of a requirement are of one kind");
    }
    requirement.kind = kind;
    do {
      const std::vector<Pattern>& path = requirement.paths.emplace_back(read_path(line));
      const auto is_plain = [](const Pattern& pattern) { return pattern.condition_text.empty(); };
      if ((kind == Requirement::Kind::never || kind == Requirement::Kind::refuse) &&
          std::ranges::all_of(path, is_plain)) {
        throw InputError(position, "a path of '{}' needs a condition", *word);
      }
    } while (line.take("or"));
    line.finish();
    return true;
  }

  void read_requirement(Block& block) {
    const Position position = block.head.position();
    Requirement requirement{block.head.name(".-"), block.head.quoted(), position};
    block.head.finish();
    std::erase_if(block.lines, [&](LineReader line) { return read_paths(line, requirement); });
    for (LineReader& line : block.lines) {
      const Position start = line.position();
      if (line.take("about")) {
        requirement.about = line.quoted();
      } else if (line.take("ladder")) {
        set_once(requirement.ladder, read_ladder(line, requirement), start);
      } else if (line.take("field")) {
        requirement.field = line.name();
      } else if (line.take("role")) {
        requirement.role = line.name();
        if (requirement.role != "transit" && requirement.role != "endpoint") {
          throw InputError(start, "the role is 'transit' or 'endpoint'");
        }
      } else {
        throw InputError(start, "a requirement has no line '{}'", line.name());
      }
      line.finish();
    }
    check(requirement);
    catalogue_.requirements.push_back(std::move(requirement));
  }

  void check(const Requirement& requirement) const {
    const auto refuse_if = [&](bool is_wrong, const char* reason) {
      if (is_wrong) {
        throw InputError(requirement.position, "requirement '{}' {}", requirement.name, reason);
      }
    };
    refuse_if(requirement.paths.empty(), "has no line find, layout, never, refuse or pass");
    refuse_if(requirement.about.empty(), "has no line 'about'");
    refuse_if(requirement.ladder && requirement.kind != Requirement::Kind::find,
              "has a ladder, which only 'find' takes");
    refuse_if(!requirement.field.empty() && requirement.kind != Requirement::Kind::never,
              "has a line 'field', which only 'never' takes");
    for (const std::vector<Pattern>& path : requirement.paths) {
      const bool counts = requirement.ladder && requirement.ladder->depth.empty();
      refuse_if(std::ranges::count_if(path, &Pattern::repeats) != (counts ? 1 : 0),
                "needs one + in each path if its ladder counts layers, and otherwise none");
      for (const Pattern::Choice& target : path.back().choices) {
        refuse_if(!requirement.field.empty() &&
                      std::ranges::count(target.protocol->fields, requirement.field,
                                         &ProtocolField::name) == 0,
                  "names a field that its target lacks");
      }
    }
    for (const Requirement& earlier : catalogue_.requirements) {
      refuse_if(
          earlier.name == requirement.name && (earlier.role.empty() || requirement.role.empty() ||
                                               earlier.role == requirement.role),
          "is declared twice");
    }
  }

  Catalogue& catalogue_;
};

}  // namespace

const Protocol& Catalogue::root() const {
  const auto found = std::ranges::find(protocols, "ethernet", &Protocol::name);
  if (found == protocols.end()) {
    throw InputError({}, "no .protocol file declares 'ethernet', with which frames start");
  }
  return *found;
}

std::string folded_name(std::string_view name) {
  std::string folded = lower_case(name.substr(name.rfind('.') + 1));
  std::erase(folded, '_');
  return folded;
}

std::unique_ptr<Catalogue> read_catalogue(std::span<const SourceFile* const> files) {
  auto catalogue = std::make_unique<Catalogue>();
  CatalogueReader(*catalogue).read(files);
  return catalogue;
}

std::vector<const SourceFile*> protocol_files(Sources& sources,
                                              const std::vector<std::string>& folders) {
  std::map<std::string, const char*> built_in = {
#include <builtin_protocols.inc>
  };
  std::vector<const SourceFile*> own;
  for (const std::string& folder : folders) {
    std::error_code failure;
    std::set<std::filesystem::path> paths;
    for (const auto& entry : std::filesystem::directory_iterator(folder, failure)) {
      if (lower_case(entry.path().extension().string()) == ".protocol") {
        paths.insert(entry.path());
      }
    }
    if (paths.empty()) {
      throw InputError({}, "--protocols {}: {}", folder,
                       failure ? failure.message() : "it has no .protocol file");
    }
    for (const std::filesystem::path& path : paths) {
      built_in.erase(path.filename());
      own.push_back(&sources.read(path));
    }
  }
  std::vector<const SourceFile*> files;
  files.reserve(built_in.size() + own.size());
  for (const auto& [name, text] : built_in) {
    files.push_back(&sources.add("<built-in>/" + name, text));
  }
  files.insert(files.end(), own.begin(), own.end());
  return files;
}

}  // namespace leapcert::conform
