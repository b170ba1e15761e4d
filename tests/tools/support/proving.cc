#include "tests/tools/support/proving.h"

#include <doctest/doctest.h>

#include "certchecker/check.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {

ProveResult prove_checked(const std::vector<std::string>& arguments) {
  std::vector<std::string> all = {"prove"};
  all.insert(all.end(), arguments.begin(), arguments.end());
  return prove_checked(parse_prove_command(all).value());
}

ProveResult prove_checked(const ProveCommand& command) {
  ProveResult result = prove(command.request, command.options);
  for (const ParserResult& parser : result.parsers) {
    if (parser.verdict != Verdict::unknown) {
      const bool refutes =
          certchecker::check_certificate(parser.certificate).refuted_at.has_value();
      CHECK(refutes == (parser.verdict == Verdict::refuted));
    }
  }
  return result;
}

ParserResult prove_texts(const std::string& ending, const std::string& left,
                         const std::string& right, std::vector<std::string> flags) {
  const ScratchDir scratch;
  flags.insert(flags.begin(),
               {scratch.write("left" + ending, left), scratch.write("right" + ending, right)});
  return prove_checked(flags).parsers.at(0);
}

size_t check_manifest(const std::string& path, const std::string& more_flags) {
  Sources sources;
  std::vector<ManifestRow> rows = read_manifest(sources, path);
  for (ManifestRow& row : rows) {
    CAPTURE(row.name);
    row.flags += " " + more_flags;
    Verdict verdict = Verdict::unknown;
    CHECK_NOTHROW(verdict = prove_checked(command_of(row)).verdict());
    CHECK(verdict != Verdict::unknown);
    CHECK(verdict == row.expected.value_or(verdict));
  }
  return rows.size();
}

std::string input_error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace leapcert::testing
