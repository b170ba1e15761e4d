#include <doctest/doctest.h>

#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

using Words = std::vector<std::string>;

struct Manifests : ScratchDir {
  std::vector<ManifestRow> read(const std::string& text) {
    return read_manifest(sources.emplace_back(), write("list/pairs.tsv", text));
  }
  ProveCommand with_flags(const std::string& flags) {
    return command_of(read("name\tleft\tright\texpect\tflags\nn\ta\tb\tdifferent\t" + flags).at(0));
  }
  std::deque<Sources> sources;
};

std::string utf16(std::string_view ascii) {
  std::string bytes = "\xff\xfe";
  for (const char character : ascii) {
    bytes += {character, '\0'};
  }
  return bytes;
}

}  // namespace

TEST_CASE_FIXTURE(Manifests, "a manifest means the same however it was saved") {
  const std::string plain =
      "name\tleft\tright\texpect\tflags\nn\ta b\tc\tdifferent\t--require \"x\"\n";
  for (const std::string& text : Words{
           plain,
           utf16(plain),
           "\xef\xbb\xbfname\tleft\tright\texpect\tflags\r\nn\ta b\tc\tdifferent\t--require \"x\"",
           "Flags\tEXPECT\towner\tright\tleft\tname\n--require \"x\"\tDifferent\tme\tc\ta b\tn\n",
           "# a comment\n\n\t\t\t\n" + plain + "#m\tx\ty\tequivalent\n\n",
           "name\tleft\tright\texpect\tflags\t\n n \t a b \tc\t different\t--require \"x\" \t\t\n",
           "name\tleft\tright\texpect\tflags\nn\t\"a b\"\tc\tdifferent\t\"--require \"\"x\"\"\"",
       }) {
    CAPTURE(text);
    const std::vector<ManifestRow> rows = read(text);
    REQUIRE(rows.size() == 1);
    CHECK(rows[0].name == "n");
    CHECK(rows[0].files.left == "a b");
    CHECK(rows[0].files.right == "c");
    CHECK(rows[0].expected == Verdict::refuted);
    CHECK(rows[0].flags == "--require \"x\"");
  }
}

TEST_CASE_FIXTURE(Manifests, "a row expects a verdict or either, and may lack its last cells") {
  const std::vector<ManifestRow> rows = read(
      "name\tleft\tright\texpect\tflags\tnote\n"
      "one\ta\tb\tequivalent\ntwo\ta\tb\tunspecified\t\t\"an open quote\nthree\ta\tb\tdifferent\n");
  REQUIRE(rows.size() == 3);
  CHECK(rows[0].expected == Verdict::proved);
  CHECK(rows[0].flags.empty());
  CHECK(!rows[1].expected.has_value());
}

TEST_CASE_FIXTURE(Manifests, "a quoted cell may span lines, but never hides a row") {
  const std::vector<ManifestRow> rows = read(
      "name\tleft\tright\texpect\tnote\n"
      "one\ta\tb\tdifferent\t\"two \"\"long\"\"\nlines\"\n"
      "two\ta\tb\tdifferent\t\"\n"
      "three\ta\tb\tdifferent\t\"\n");
  REQUIRE(rows.size() == 3);
  CHECK(rows[2].name == "three");
  CHECK(with_flags("\"--require\nx\"").request.requirements == Words{"x"});
}

TEST_CASE_FIXTURE(Manifests, "a bad table is refused with its place and cause") {
  const std::string header = "name\tleft\tright\texpect\n";
  const std::pair<std::string, const char*> cases[] = {
      {"\n# nothing\n", ":1:1: error: the manifest is empty"},
      {header, ":1:1: error: no pair follows the names of the columns"},
      {"name,left,right,expect\n", ":1:1: error: the first row has no column 'name'"},
      {"name\tleft\tright\n", ":1:1: error: the first row has no column 'expect'"},
      {"name\tleft\tLeft\n", ":1:11: error: there are two columns 'left'"},
      {"name\tleft\tright\texpect\tflag\n", ":1:24: error: this column must be named 'flags'"},
      {header + "n\ta\tb\n", ":2:1: error: this row has no 'expect'"},
      {header + "n\t\tb\tdifferent\n", ":2:3: error: this row has no 'left'"},
      {header + "\ta\tb\tdifferent\n", ":2:1: error: this row has no 'name'"},
      {header + "n\ta\tb\tsame\n", ":2:7: error: expected 'equivalent', 'different' or"},
      {header + "n\ta\tb\tdifferent\t--bits\n", ":2:17: error: this cell is past the last column"},
      {header + "n\ta\tb\tdifferent\nn\ta\tb\tdifferent\n", ":3:1: error: an earlier row is also"},
  };
  for (const auto& bad : cases) {
    const std::string error = input_error_of([&] { read(bad.first); });
    CAPTURE(error);
    CHECK(contains(error, bad.second));
  }
}

TEST_CASE_FIXTURE(Manifests, "paths, those in the flags too, are relative to the manifest") {
  const ProveCommand command = with_flags("-I include -I/usr/share -Iother");
  CHECK(command.request.files.left == path("list/a"));
  CHECK(command.request.files.right == path("list/b"));
  CHECK(command.request.source.read.include_dirs ==
        Words{path("list/include"), "/usr/share", path("list/other")});
}

TEST_CASE_FIXTURE(Manifests, "flags are split as a shell would, and nothing is expanded") {
  const std::pair<const char*, const char*> cases[] = {
      {"  --require   x", "x"},
      {"--require 'a \"b\" \\ $c'", "a \"b\" \\ $c"},
      {R"(--require "a 'b' \" \\ \n")", R"(a 'b' " \ \n)"},
      {R"(--require a\ b'c d'"e")", "a bc de"},
      {"--require $(date)*", "$(date)*"},
  };
  for (const auto& [flags, word] : cases) {
    CHECK(with_flags(flags).request.requirements == Words{word});
  }
}

TEST_CASE_FIXTURE(Manifests, "bad flags are refused at their cell") {
  const std::pair<const char*, const char*> cases[] = {
      {"--require 'x", "a quote in the flags is never closed"},
      {"--claim most", "in the flags: --claim"},
      {"third.p4", "in the flags: "},
      {"-o x.cert", "the flags of a row say what to compare"},
      {"--pcap x.pcap", "the flags of a row say what to compare"},
      {"--json", "the flags of a row say what to compare"},
      {"--stats", "the flags of a row say what to compare"},
      {"--help", "the flags of a row say what to compare"},
  };
  for (const auto& bad : cases) {
    const std::string error = input_error_of([&] { with_flags(bad.first); });
    CAPTURE(error);
    CHECK(contains(error, std::string(":2:17: error: ") + bad.second));
  }
}

}  // namespace leapcert::testing
