#include "prover/lang/p4/syntax/include_search.h"

#include <sys/stat.h>

#include <set>

#include "prover/base/error.h"
#include "prover/base/source.h"
#include "prover/lang/p4/syntax/builtin_includes.h"
#include "prover/lang/p4/syntax/old_dialect.h"

namespace leapcert::p4 {
namespace {

constexpr const char* kInstalledIncludeDirs[] = {
    "/usr/local/share/p4c/p4include", "/usr/local/share/p4c/p4include/bmv2",
    "/usr/share/p4c/p4include", "/usr/share/p4c/p4include/bmv2"};

struct KnownInclude {
  std::string_view names;  // each between spaces
  std::string_view origin;
  std::string_view definition;
};

constexpr std::string_view kTofinoOrigin =
    "Intel's Tofino SDE, and with p4c in backends/tofino/bf-p4c/p4include";
constexpr KnownInclude kKnownIncludes[] = {
    {" tna.p4 tofino.p4 tofino1arch.p4 tofino1_arch.p4 tofino1_base.p4 tofino1_specs.p4 ",
     kTofinoOrigin, "__TARGET_TOFINO__=1"},
    {" t2na.p4 tofino2.p4 tofino2arch.p4 tofino2_arch.p4 tofino2_base.p4 tofino2_specs.p4 ",
     kTofinoOrigin, "__TARGET_TOFINO__=2"},
    {" t3na.p4 ", "Intel's Tofino SDE", "__TARGET_TOFINO__=3"},
    {" xsa.p4 ", "AMD's Vitis Networking P4, which is part of Vivado", ""},
    {" xilinx.p4 xilinx_core.p4 ", "Xilinx SDNet", ""},
    {" sume_switch.p4 ", "P4-NetFPGA", ""},
    {" very_simple_model.p4 very_simple_switch_model.p4 ",
     "the P4-16 specification, as its example of an architecture", ""},
    {" tc/pna.p4 bmv2/pna.p4 ", "p4c, in p4include", ""},
};

// Only P4-14 programs for Tofino include these.
constexpr std::string_view kOldIncludes =
    " tofino/intrinsic_metadata.p4 tofino/constants.p4 tofino/primitives.p4"
    " tofino/stateful_alu_blackbox.p4 tofino/pktgen_headers.p4 ";

std::optional<struct stat> status_of(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? std::optional(status) : std::nullopt;
}

}  // namespace

IncludeName IncludeName::read(std::span<const CppToken> operand, Position directive) {
  std::string text;
  Position position;
  for (const CppToken& token : operand) {
    position = text.empty() ? token.position : position;
    text.append(token.follows_space && !text.empty() ? " " : "").append(token.text);
  }
  const bool is_quoted = text.starts_with('"');
  const size_t end = text.find(is_quoted ? '"' : '>', 1);
  if ((!is_quoted && !text.starts_with('<')) || end == std::string::npos || end == 1) {
    throw InputError(directive, "expected \"file\" or <file> after #include");
  }
  return {text.substr(1, end - 1), is_quoted, position};
}

IncludeSearch::IncludeSearch(Sources& sources, const SourceFile& main, const ReadOptions& options)
    : sources_(sources), is_on_disk_(main.on_disk) {
  if (!is_on_disk_) {
    return;
  }
  folders_ = options.include_dirs;
  folders_.insert(folders_.end(), std::begin(kInstalledIncludeDirs),
                  std::end(kInstalledIncludeDirs));
  // A folder that is named twice counts once, or `#include_next` would find a file again.
  std::set<std::pair<dev_t, ino_t>> seen;
  std::erase_if(folders_, [&](const std::string& folder) {
    const auto status = status_of(folder.empty() ? "." : folder);
    return !status || !seen.emplace(status->st_dev, status->st_ino).second;
  });
}

const SourceFile* IncludeSearch::read_from(std::string_view folder, const IncludeName& name) {
  const bool needs_slash = !folder.empty() && !folder.ends_with('/');
  const std::string path = fmt::format("{}{}{}", folder, needs_slash ? "/" : "", name.text);
  const auto status = status_of(path);
  return status && S_ISREG(status->st_mode) ? &sources_.read(path, name.position) : nullptr;
}

std::optional<IncludedFile> IncludeSearch::find(const IncludeName& name,
                                                const IncludedFile& includer, bool is_next) {
  const bool goes_on = is_next && includer.next_folder.has_value();
  if (!is_on_disk_) {
    if (const SourceFile* file = goes_on ? nullptr : sources_.find_added(name.text)) {
      return IncludedFile{file, 0};
    }
  } else if (name.text.starts_with('/')) {
    const SourceFile* file = read_from("", name);
    return file != nullptr ? std::optional(IncludedFile{file, std::nullopt}) : std::nullopt;
  } else if (name.is_quoted && !goes_on) {
    const std::string_view path = includer.file->name;
    if (const SourceFile* file = read_from(path.substr(0, path.rfind('/') + 1), name)) {
      return IncludedFile{file, 0};
    }
  }
  for (size_t index = is_next ? includer.next_folder.value_or(0) : 0; index < folders_.size();
       ++index) {
    if (const SourceFile* file = read_from(folders_[index], name)) {
      return IncludedFile{file, index + 1};
    }
  }
  std::optional<std::string> text = builtin_include(name.text);
  if (!text) {
    return std::nullopt;
  }
  std::string title = fmt::format("<built-in {}>", name.text);
  const SourceFile* file = sources_.find_added(title);
  return IncludedFile{file != nullptr ? file : &sources_.add(std::move(title), std::move(*text)),
                      std::nullopt};
}

bool is_same_include(const SourceFile& a, const SourceFile& b) {
  if (&a == &b || !a.on_disk || !b.on_disk || a.bytes != b.bytes) {
    return &a == &b;
  }
  const auto first = status_of(a.name);
  const auto second = status_of(b.name);
  return first && second && first->st_mtime == second->st_mtime;
}

std::string missing_include_message(std::string_view name) {
  const auto is_among = [](std::string_view names, std::string_view wanted) {
    return names.find(fmt::format(" {} ", wanted)) != std::string_view::npos;
  };
  if (is_among(kOldIncludes, name)) {
    return fmt::format("cannot find '{}', which shows that {}", name, kOldDialectAdvice);
  }
  for (const auto& [names, origin, definition] : kKnownIncludes) {
    if (is_among(names, name) || is_among(names, name.substr(name.rfind('/') + 1))) {
      return fmt::format("cannot find '{}', which comes with {}: name its folder with -I{}{}", name,
                         origin, definition.empty() ? "" : ", and give -D ", definition);
    }
  }
  return fmt::format("cannot find '{}': name its folder with -I", name);
}

}  // namespace leapcert::p4
