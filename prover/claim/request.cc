#include "prover/claim/request.h"

#include <algorithm>

namespace leapcert {
namespace {

template <typename Value>
const std::string& name_in(const std::map<std::string, Value>& names, Value value) {
  return std::ranges::find(names, value, &std::pair<const std::string, Value>::second)->first;
}

}  // namespace

const std::map<std::string, ClaimKind>& claim_names() {
  static const std::map<std::string, ClaimKind> names = {
      {"outputs", ClaimKind::outputs},   {"errors", ClaimKind::errors},
      {"language", ClaimKind::language}, {"inclusion", ClaimKind::inclusion},
      {"refines", ClaimKind::refines},   {"none", ClaimKind::none}};
  return names;
}

const std::map<std::string, Undefined>& undefined_names() {
  static const std::map<std::string, Undefined> names = {{"arbitrary", Undefined::arbitrary},
                                                         {"initial", Undefined::initial},
                                                         {"zero", Undefined::zero}};
  return names;
}

const std::string& name_of(ClaimKind claim) { return name_in(claim_names(), claim); }
const std::string& name_of(Undefined undefined) { return name_in(undefined_names(), undefined); }

bool Request::names_fields() const {
  return !filters.left.empty() || !filters.right.empty() || !requirements.empty() ||
         !pairing.map.empty() || !pairing.ignore.empty();
}

std::vector<std::string> arguments_of(const Request& request) {
  std::vector<std::string> arguments = {"prove", request.files.left, request.files.right};
  const auto add = [&](const char* option, const std::vector<std::string>& values) {
    for (const std::string& value : values) {
      arguments.insert(arguments.end(), {option, value});
    }
  };
  if (request.claim) {
    add("--claim", {name_of(*request.claim)});
  }
  if (request.unit) {
    arguments.emplace_back(*request.unit == 1 ? "--bits" : "--bytes");
  }
  if (request.depth) {
    add("--depth", {std::to_string(*request.depth)});
  }
  if (request.regular) {
    arguments.emplace_back("--regular");
  }
  add("--left-filter", request.filters.left);
  add("--right-filter", request.filters.right);
  add("--require", request.requirements);
  for (const auto& [left, right] : request.pairing.map) {
    add("--map", {std::string(left).append("=").append(right)});
  }
  add("--ignore", request.pairing.ignore);
  if (request.source.undefined) {
    add("--undefined", {name_of(*request.source.undefined)});
  }
  if (!request.source.language.empty()) {
    add("--language", {request.source.language});
  }
  add("--left-include", request.own_include_dirs.left);
  add("--right-include", request.own_include_dirs.right);
  add("-I", request.source.read.include_dirs);
  add("-D", request.source.read.defines);
  return arguments;
}

}  // namespace leapcert
