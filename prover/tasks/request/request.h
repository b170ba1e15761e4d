// What the user asks to have compared: everything that decides the automata and the claim.
#pragma once

#include <array>
#include <map>
#include <optional>

#include "prover/base/command_line.h"
#include "prover/lang/api/language.h"
#include "prover/lang/api/pairing.h"

namespace leapcert {

// How to read a source file. What is not set takes the language's default.
struct SourceOptions {
  ReadOptions read;
  std::string language;
  std::optional<Undefined> undefined;
};

struct Request {
  std::array<std::vector<std::string>*, 3> include_lists() {
    return {&own_include_dirs.left, &own_include_dirs.right, &source.read.include_dirs};
  }
  // Whether it has a filter, --require, --map or --ignore.
  bool names_fields() const;

  Sided<std::string> files;
  SourceOptions source;
  Sided<std::vector<std::string>> own_include_dirs;  // tried before those of `source`
  std::optional<ClaimKind> claim;
  std::optional<uint32_t> unit;
  LanguageOptions language_options;
  Sided<std::vector<std::string>> filters;
  std::vector<std::string> requirements;
  PairingOptions pairing;
};

// The spellings on the command line.
const std::string& name_of(ClaimKind claim);
const std::string& name_of(Undefined undefined);

// The one table of a request's options, and its parts. The rows point into their argument.
Options request_options(Request& request);
Options source_options(SourceOptions& source);
Options unit_options(std::optional<uint32_t>& unit, const char* bits_help, const char* bytes_help);
Options language_options(LanguageOptions& given, bool has_two_files);

// Arguments of `leapcert prove` that make this request.
std::vector<std::string> arguments_of(Request request);

// The folder that really holds a file, which may be a link.
std::string folder_of_file(const std::string& path);

// The way to `path` from `folder`. Both are given from the working folder.
std::string path_from(const std::string& folder, const std::string& path);

// The inverse: `path` is given from `folder`, and the result holds from the working folder.
std::string path_under(const std::string& folder, const std::string& path);

// The request with each of its paths changed likewise.
Request request_from(const std::string& folder, Request request);
Request request_under(const std::string& folder, Request request);

}  // namespace leapcert
