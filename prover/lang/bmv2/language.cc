// The BMv2 front end: the parsers in the JSON that p4c compiles for the behavioral-model switch.
#include "prover/lang/api/language.h"

#include <algorithm>

#include "prover/lang/bmv2/naming.h"
#include "prover/lang/bmv2/states.h"

namespace leapcert {
namespace bmv2 {
namespace {

constexpr uint32_t kMajorVersion = 2;

const Json& checked_program(const Json& root) {
  for (const char* section : {"parsers", "header_types", "headers"}) {
    if (root.kind() != Json::Kind::object || root.find(section) == nullptr) {
      throw InputError(root.position(), "this JSON is not a BMv2 program: it has no '{}'", section);
    }
  }
  const Json* meta = root.find("__meta__");
  if (const Json* version = meta != nullptr ? meta->find("version") : nullptr) {
    if (const uint32_t major = version->tuple(2)[0]->number(); major != kMajorVersion) {
      version->refuse("format version {} is not supported, only {}", major, kMajorVersion);
    }
  }
  return root;
}

// The switch finds a parser by its name, wherever it stands in the file.
int stage_of(const Json* parser) {
  const std::string& name = (*parser)["name"].string();
  if (name == "parser" || name == "ingress_parser" || name == "main_parser") {
    return 0;
  }
  return name == "egress_parser" ? 2 : 1;
}

class Bmv2Program : public Program {
 public:
  Bmv2Program(const SourceFile& file, const std::string& selector)
      : document_(file), declarations_(checked_program(document_.root())) {
    const Json& all = document_.root()["parsers"];
    std::ranges::copy_if(all.elements(), std::back_inserter(parsers_), [&](const Json* parser) {
      return selector.empty() || (*parser)["name"].string() == selector;
    });
    if (parsers_.empty()) {
      all.refuse("there is no parser{}", selector.empty() ? "" : " '" + selector + "'");
    }
    std::ranges::stable_sort(parsers_, {}, stage_of);
  }

  std::vector<ParserName> parsers() const override {
    std::vector<ParserName> names;
    names.reserve(parsers_.size());
    for (const Json* parser : parsers_) {
      names.push_back({(*parser)["name"].string(), true});
    }
    return names;
  }

  std::unique_ptr<LoweredParser> lower(size_t index, const LowerContext& context) override {
    const Json& parser = *parsers_.at(index);
    auto lowered = std::make_unique<CompiledParser>();
    lowered->name = parser["name"].string();
    lower_parser(document_.root(), parser, declarations_, context, *lowered);
    return lowered;
  }

 private:
  JsonDocument document_;
  Declarations declarations_;
  std::vector<const Json*> parsers_;
};

bool recognises(std::string_view text) {
  const size_t first = text.find_first_not_of(" \t\n");
  return first != std::string_view::npos && text[first] == '{' &&
         text.find("\"header_types\"") != std::string_view::npos;
}

std::unique_ptr<Program> read(Sources& /*sources*/, const SourceFile& file,
                              const std::string& selector, const ReadOptions& /*options*/) {
  return std::make_unique<Bmv2Program>(file, selector);
}

}  // namespace
}  // namespace bmv2

extern const Language kBmv2Language = {
    "bmv2", ".json", bmv2::recognises, bmv2::read, ClaimKind::outputs, 8, Undefined::zero, true};

}  // namespace leapcert
