#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <sstream>

#include "certchecker/check.h"
#include "prover/base/files.h"
#include "prover/tasks/check/file_questions.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

namespace fs = std::filesystem;

struct Listed {
  std::string name;
  size_t checks = 0;
  bool is_network = false;
};

std::vector<Listed> listed_files() {
  std::istringstream index(read_file(corpus_dir() / "netkat/index.tsv"));
  std::string rest;
  std::getline(index, rest);
  std::vector<Listed> files;
  for (Listed file; index >> file.name >> file.checks && std::getline(index, rest);) {
    file.is_network = file.name.starts_with("fig09") || file.name.starts_with("fig10");
    files.push_back(file);
  }
  REQUIRE(files.size() == 67);
  return files;
}

// Its one path has more steps than a certificate has room for.
bool is_long_count(const std::string& name) {
  return contains(name, "/inc20.") || contains(name, "/inc50.") || contains(name, "/inc100.");
}

// Where the sign of each check is. Comments have none.
std::vector<size_t> signs_in(const std::string& text) {
  std::vector<size_t> signs;
  for (size_t at = text.find("check"); at != std::string::npos; at = text.find("check", at + 1)) {
    const size_t line = text.rfind('\n', at) + 1;
    if (text.compare(text.find_first_not_of(" \t", line), 2, "--") != 0) {
      const std::string check = text.substr(at, text.find("check", at + 1) - at);
      signs.push_back(
          at + std::min({check.find("≡"), check.find("≢"), check.find("=="), check.find("!==")}));
    }
  }
  return signs;
}

std::string swapped_at(std::string text, size_t sign) {
  using Swap = std::pair<std::string_view, std::string_view>;
  for (const auto& [from, to] : {Swap("≡", "≢"), {"≢", "≡"}, {"==", "!=="}, {"!==", "=="}}) {
    if (text.compare(sign, from.size(), from) == 0) {
      return text.replace(sign, from.size(), to);
    }
  }
  return text;
}

void check_fails_only_at(const std::string& path, const std::string& text, size_t sign,
                         const char* flag) {
  write_file(path, swapped_at(text, sign));
  const Finished finished = run_program({"leapcert", "check", path, flag});
  CHECK(finished.code == 1);
  const auto line = 1 + std::ranges::count(text.substr(0, text.rfind("check", sign)), '\n');
  CAPTURE(line);
  std::istringstream printed(finished.out);
  for (std::string remark; std::getline(printed, remark);) {
    if (contains(remark, ": failed: ")) {
      CHECK(remark.starts_with(fmt::format("{}:{}:", path, line)));
    }
  }
  write_file(path, text);
}

}  // namespace

TEST_SUITE("corpus") {
  TEST_CASE("every file of KATch passes on the search's word") {
    for (const Listed& file : listed_files()) {
      const Finished finished = run_program(
          {"leapcert", "check", corpus_dir() / "netkat" / file.name, "--no-certificate"});
      CHECK_MESSAGE(finished.code == 0, file.name);
      CHECK(contains(finished.out, fmt::format("{0} of {0} expectation", file.checks)));
    }
  }

  TEST_CASE("the checks of KATch get their verdicts, with certificates") {
    std::mt19937 random(1);
    for (const Listed& file : listed_files()) {
      CAPTURE(file.name);
      FileQuestions questions({corpus_dir() / "netkat" / file.name, {}, {}, {}});
      std::vector<Expectation> expectations = questions.program().review().expectations;
      if (contains(file.name, "naive") && expectations.size() > 100) {
        std::ranges::shuffle(expectations, random);
        expectations.resize(100);
      }
      for (const Expectation& expectation : expectations) {
        const ParserResult result = questions.ask(expectation.selectors, "", std::nullopt)
                                        .report.value()
                                        .result.parsers.at(0);
        if (is_long_count(file.name)) {
          CHECK(contains(result.reason, "a path is over the limit"));
          continue;
        }
        CHECK(result.verdict == (expectation.equivalent ? Verdict::proved : Verdict::refuted));
        CHECK(certchecker::check_certificate(result.certificate).refuted_at.has_value() !=
              expectation.equivalent);
      }
    }
  }

  TEST_CASE("a check with its sign swapped fails, at its line") {
    const ScratchDir scratch;
    fs::copy(corpus_dir() / "netkat", scratch.dir(), fs::copy_options::recursive);
    fs::permissions(scratch.dir(), fs::perms::owner_write, fs::perm_options::add);
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(scratch.dir())) {
      fs::permissions(entry, fs::perms::owner_write, fs::perm_options::add);
    }
    size_t swaps = 0;
    for (const Listed& file : listed_files()) {
      CAPTURE(file.name);
      const std::string path = scratch.path(file.name);
      const std::string text = read_file(path);
      std::vector<size_t> signs = signs_in(text);
      if (file.is_network) {
        signs = {signs.at(signs.size() / 2)};
      }
      for (const size_t sign : signs) {
        const bool is_large = file.is_network || is_long_count(file.name);
        check_fails_only_at(path, text, sign, is_large ? "--no-certificate" : "-j1");
        ++swaps;
      }
    }
    CHECK(swaps == 85 + 63);
  }
}

}  // namespace leapcert::testing
