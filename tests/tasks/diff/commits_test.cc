// Kinds of commit to one parser, switch.p4. Each file in commits/ has lines of these forms:
//
//   # TEXT           what the commit's author would write
//   - OLD, + NEW     text that occurs once, and what the new version has for it
//   * OLD, = NEW     the same for both versions, to set the scene
//   lines MIN MAX    how many changes are reported
//   says PATTERN     a regular expression that some "WHERE | WHAT" matches
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <map>
#include <set>
#include <sstream>

#include "prover/base/files.h"
#include "tests/tasks/diff/checking.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

std::filesystem::path own_folder() { return project_dir() / "tests/tasks/diff"; }

struct Replacement {
  bool is_for_both = false;
  std::vector<std::string> from;
  std::vector<std::string> to;
};

struct Commit {
  std::vector<Replacement> replacements;
  size_t fewest_lines = 0;
  size_t most_lines = 0;
  std::vector<std::string> patterns;
};

Commit read_commit(const std::string& path) {
  Commit commit;
  std::istringstream lines(read_file(path));
  std::string last_mark;
  for (std::string line; std::getline(lines, line);) {
    const std::string mark = line.substr(0, line.find(' '));
    const std::string rest = line.substr(std::min(line.size(), mark.size() + 1));
    if (mark == "-" || mark == "*") {
      if (mark != last_mark) {
        commit.replacements.push_back({mark == "*", {}, {}});
      }
      commit.replacements.back().from.push_back(rest);
    } else if (mark == "+" || mark == "=") {
      REQUIRE_FALSE(commit.replacements.empty());
      commit.replacements.back().to.push_back(rest);
    } else if (mark == "lines") {
      std::istringstream(rest) >> commit.fewest_lines >> commit.most_lines;
    } else if (mark == "says") {
      commit.patterns.push_back(rest);
    } else {
      REQUIRE(mark == "#");
    }
    last_mark = mark;
  }
  return commit;
}

void replace_once(std::map<std::string, std::string>& files, const Replacement& replacement) {
  const std::string from = fmt::format("{}", fmt::join(replacement.from, "\n"));
  CAPTURE(from);
  size_t files_with_it = 0;
  for (auto& [name, text] : files) {
    if (const size_t place = text.find(from); place != std::string::npos) {
      REQUIRE(place == text.rfind(from));
      text.replace(place, from.size(), fmt::format("{}", fmt::join(replacement.to, "\n")));
      ++files_with_it;
    }
  }
  REQUIRE(files_with_it == 1);
}

// Gives the path of the version's main file.
std::string write_version(const ScratchDir& scratch, const Commit& commit, bool is_new) {
  std::map<std::string, std::string> files;
  for (const char* name : {"switch.p4", "numbers.p4"}) {
    files[name] = read_file(own_folder() / name);
  }
  for (const Replacement& replacement : commit.replacements) {
    if (is_new || replacement.is_for_both) {
      replace_once(files, replacement);
    }
  }
  const std::string folder = is_new ? "new/" : "old/";
  for (const auto& [name, text] : files) {
    scratch.write(folder + name, text);
  }
  return scratch.path(folder + "switch.p4");
}

diff::DiffResult diff_of(const Commit& commit) {
  const ScratchDir scratch;
  return diff_or_give_up(
      diff_request({write_version(scratch, commit, false), write_version(scratch, commit, true)}));
}

std::string unexplained_in(const diff::DiffResult& result) {
  Random random(1);
  return run_random_packets(result, random, 10).unexplained;
}

void check_commit(const Commit& commit) {
  const diff::DiffResult result = diff_of(commit);
  INFO(text_of(result));
  CHECK(lines_of(result).size() >= commit.fewest_lines);
  CHECK(lines_of(result).size() <= commit.most_lines);
  CHECK(result.verdict() == (commit.most_lines == 0 ? Verdict::proved : Verdict::refuted));
  for (const std::string& pattern : commit.patterns) {
    CHECK_MESSAGE(mentions(result, pattern), pattern);
  }
  check_evidence(result);
  CHECK(unexplained_in(result) == "");
}

}  // namespace

TEST_CASE("each kind of commit gets about the lines that its author would write") {
  const std::filesystem::directory_iterator folder(own_folder() / "commits");
  const std::set<std::filesystem::path> paths(begin(folder), end(folder));
  REQUIRE_FALSE(paths.empty());
  for (const std::filesystem::path& path : paths) {
    SUBCASE(path.stem().c_str()) { check_commit(read_commit(path)); }
  }
}

TEST_CASE("random packets expose a list that lacks a change, or one of a change's outputs") {
  const diff::DiffResult whole =
      diff_of(read_commit(own_folder() / "commits/same_output_twice.txt"));
  REQUIRE(whole.parsers.at(0).changes.size() == 2);
  for (const size_t index : {0U, 1U}) {
    diff::DiffResult damaged = whole;
    diff::Change& change = damaged.parsers[0].changes[index];
    change.is_met_by = [](const BitVector&, const Store&) { return false; };
    CHECK(contains(unexplained_in(damaged), "meta.tenant"));
    change = whole.parsers[0].changes[index];
    change.outputs = {"meta.tunnel"};
    CHECK(contains(unexplained_in(damaged), "meta.tenant"));
  }
}

}  // namespace leapcert::testing
