#include "prover/lang/registry.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "prover/base/error.h"
#include "prover/base/text.h"
#include "prover/lang/p4a/language.h"

namespace leapcert {

extern const Language kNetkatLanguage, kAbnfLanguage, kBmv2Language, kTcamLanguage,
    kParseGraphLanguage, kP4Language, kP4aLanguage, kGkatLanguage;

namespace {

// Where the content decides, the first that recognises it wins.
constexpr std::array kLanguages = {&kNetkatLanguage, &kAbnfLanguage,       &kBmv2Language,
                                   &kTcamLanguage,   &kParseGraphLanguage, &kP4Language,
                                   &kP4aLanguage,    &kGkatLanguage};

template <typename Test>
const Language* first_language(const Test& test) {
  const auto found = std::ranges::find_if(kLanguages, test);
  return found != kLanguages.end() ? *found : nullptr;
}

}  // namespace

const Language& language_of(const SourceFile& file, const std::string& language_name) {
  const std::string path = lower_case(file.name);
  const Language* language = first_language([&](const Language* candidate) {
    return language_name.empty() ? path.ends_with(candidate->ending)
                                 : language_name == candidate->name;
  });
  if (language == nullptr && language_name.empty()) {
    language =
        first_language([&](const Language* candidate) { return candidate->recognises(file.text); });
  }
  if (language == nullptr) {
    std::string names;
    for (const Language* known : kLanguages) {
      names += fmt::format("{}{}", names.empty() ? "" : ", ", known->name);
    }
    throw InputError({}, "cannot tell the language of '{}': give --language, one of {}", file.name,
                     names);
  }
  return *language;
}

std::span<const Language* const> all_languages() { return kLanguages; }

Term condition_on(Terms& terms, const SourceFile& text, const LoweredParser& parser,
                  const LoweredParser* right) {
  if (parser.refusal_of_conditions != nullptr) {
    throw InputError({&text, 0}, "{}", parser.refusal_of_conditions);
  }
  if (const std::optional<Term> own = parser.condition(terms, text, right)) {
    return *own;
  }
  return right == nullptr ? p4a_condition(terms, text, {{"", &parser}})
                          : p4a_condition(terms, text, {{"left.", &parser}, {"right.", right}});
}

void refuse_foreign_options(const LanguageOptions& given, const Language& left,
                            const Language* right) {
  for (const Language* owner : kLanguages) {
    for (const LanguageOption& option : owner->options) {
      const bool fits = option.is_for_left ? owner == &left && right != nullptr
                                           : owner == &left || owner == right;
      if (given.contains(option.name) && !fits) {
        throw InputError({}, "{}", option.refusal);
      }
    }
  }
}

std::string path_of(const std::string& argument) {
  const size_t hash = argument.rfind('#');
  if (hash == std::string::npos || argument.find('/', hash) != std::string::npos) {
    return argument;
  }
  // A # that is part of a real file's name picks nothing.
  std::string path = argument.substr(0, hash);
  if (access(argument.c_str(), F_OK) != 0) {
    return path;
  }
  if (access(path.c_str(), F_OK) == 0) {
    throw InputError({}, "'{}' could be a file, or a part of the file '{}'; rename one", argument,
                     path);
  }
  return argument;
}

std::string selector_of(const std::string& argument) {
  return argument.substr(std::min(path_of(argument).size() + 1, argument.size()));
}

OpenedFile open_file(Sources& sources, const std::string& argument,
                     const std::string& language_name, const ReadOptions& options) {
  const SourceFile& file = sources.read(path_of(argument));
  const Language& language = language_of(file, language_name);
  return {argument, &language, language.read(sources, file, selector_of(argument), options)};
}

}  // namespace leapcert
