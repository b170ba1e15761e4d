#include "prover/tasks/request/request.h"

#include <algorithm>

#include "prover/lang/registry.h"

namespace leapcert {
namespace {

template <typename Value>
const std::string& name_in(const std::map<std::string, Value>& names, Value value) {
  return std::ranges::find(names, value, &std::pair<const std::string, Value>::second)->first;
}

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

Option map_option(PairingOptions& pairing) {
  const Option::Text add = [&pairing](const std::string& text) {
    const size_t equals = text.find('=');
    if (equals == 0 || equals == std::string::npos || equals + 1 == text.size()) {
      throw InputError({}, "--map takes LEFT=RIGHT, not '{}'", text);
    }
    pairing.map.emplace_back(text.substr(0, equals), text.substr(equals + 1));
  };
  const auto get = [&pairing] {
    std::vector<std::string> rows;
    for (const auto& [left, right] : pairing.map) {
      rows.push_back(fmt::format("{}={}", left, right));
    }
    return rows;
  };
  return {"--map", "LEFT=RIGHT", "Compare these two outputs with each other", add, get,
          false,   true};
}

Options reading_options(SourceOptions& source) {
  std::map<std::string, std::string> languages;
  for (const Language* language : all_languages()) {
    languages[language->name] = language->name;
  }
  return {choice_option("--undefined", "What a read of something never written gives",
                        source.undefined, undefined_names()),
          choice_option("--language", "The language, where a file's ending and content do not tell",
                        source.language, languages)};
}

Options preprocessor_options(ReadOptions& read) {
  return {list_option("-I", "DIR", "Look for included files here too", read.include_dirs),
          list_option("-D", "NAME[=V]", "Define a macro", read.defines)};
}

}  // namespace

const std::string& name_of(ClaimKind claim) { return name_in(claim_names(), claim); }
const std::string& name_of(Undefined undefined) { return name_in(undefined_names(), undefined); }

bool Request::names_fields() const {
  return !filters.left.empty() || !filters.right.empty() || !requirements.empty() ||
         !pairing.map.empty() || !pairing.ignore.empty();
}

Options source_options(SourceOptions& source) {
  return preprocessor_options(source.read) + reading_options(source);
}

Options unit_options(std::optional<uint32_t>& unit, const char* bits_help, const char* bytes_help) {
  const auto row = [&unit](const char* name, const char* help, uint32_t bits) {
    return Option{name, "", help, Option::Flag([&unit, bits] { unit = bits; }),
                  [&unit, bits] { return std::vector<std::string>(unit == bits ? 1 : 0); }};
  };
  return {row("--bits", bits_help, 1), excluding({"--bits"}, row("--bytes", bytes_help, 8))};
}

Options language_options(LanguageOptions& given, bool has_two_files) {
  Options options;
  for (const Language* language : all_languages()) {
    for (const LanguageOption& own : language->options) {
      const auto set = [&given, &own](uint32_t number = 1) { given[own.name] = number; };
      const auto get = [&given, &own] {
        return given.contains(own.name) ? std::vector{std::to_string(given[own.name])}
                                        : std::vector<std::string>();
      };
      if (own.most && (has_two_files || !own.is_for_left)) {
        options.push_back({own.name, "N", own.help, Option::Number{set, 0, *own.most}, get});
      } else if (has_two_files || !own.is_for_left) {
        options.push_back({own.name, "", own.help, Option::Flag(set), get});
      }
    }
  }
  return options;
}

// Certificates record the options in this order.
Options request_options(Request& request) {
  return Options{choice_option("--claim", "What to compare", request.claim, claim_names())} +
         unit_options(request.unit, "Packets have any number of bits; a grammar's symbol is a bit",
                      "Packets are whole bytes; a grammar's symbol is a byte") +
         language_options(request.language_options, true) +
         Options{list_option("--left-filter", "E", "LEFT accepts only if this holds at its end",
                             request.filters.left),
                 list_option("--right-filter", "E", "RIGHT accepts only if this holds at its end",
                             request.filters.right),
                 list_option("--require", "E",
                             "Must hold when both accept; names start with left. or right.",
                             request.requirements),
                 map_option(request.pairing),
                 list_option("--ignore", "NAME", "Do not compare this output",
                             request.pairing.ignore)} +
         reading_options(request.source) +
         Options{list_option("--left-include", "DIR", "As -I, for LEFT alone",
                             request.own_include_dirs.left),
                 list_option("--right-include", "DIR", "As -I, for RIGHT alone",
                             request.own_include_dirs.right)} +
         preprocessor_options(request.source.read);
}

std::vector<std::string> arguments_of(Request request) {
  std::vector<std::string> arguments = arguments_for(request_options(request));
  arguments.insert(arguments.begin(), {"prove", request.files.left, request.files.right});
  return arguments;
}

}  // namespace leapcert
