// `diff` on the corpus: its changes with known answers, and random edits to its real programs.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <sstream>

#include "prover/base/files.h"
#include "prover/lang/p4/syntax/preprocessor.h"
#include "tests/tasks/diff/checking.h"
#include "tests/tasks/diff/random_edits.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

std::vector<std::string> split_at(const std::string& text, const std::string& separator) {
  std::vector<std::string> parts;
  for (size_t start = 0; start < text.size();) {
    const size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(text.substr(start, end - start));
    start = end + separator.size();
  }
  return parts;
}

struct RealProgram {
  const char* file;
  unsigned commits;
  const char* define = "UNUSED";

  std::string preprocessed() const {
    const std::filesystem::path includes =
        corpus_dir() /
        (std::string_view(file).starts_with("production") ? "production/include" : "p4c/include");
    Sources sources;
    return std::string(p4::preprocess(sources, sources.read(corpus_dir() / file),
                                      {{includes, includes / "tofino"}, {define}})
                           .text);
  }
};

constexpr RealProgram kPrograms[] = {
    {"production/switch-2016/switch.p4", 3},
    {"production/switch-tofino2/switch_tofino2_y1_mod.p4", 4, "__TARGET_TOFINO__=2"},
    {"production/switchml/switchml.p4", 6, "__TARGET_TOFINO__=1"},
    {"production/tna-simple-switch/tna_simple_switch.p4", 6, "__TARGET_TOFINO__=1"},
    {"p4c/p4_16/fabric_20190420/fabric.p4", 8},
    {"p4c/p4_16/dash/dash-pipeline-v1model-bmv2.p4", 6},
    {"p4c/p4_16/omec/up4.p4", 8},
    {"p4c/p4_16/pins/pins_fabric.p4", 6},
    {"p4c/p4_16/issue982.p4", 6},
    {"p4c/p4_14/issue583.p4", 6},
    {"p4c/p4_14/parser2.p4", 6},
    {"octopus/p4-programs-survey/hula.p4", 6},
    {"octopus/p4-programs-survey/linearroad_16.p4", 6},
    {"octopus/p4-programs-survey/mri.p4", 8},
    {"octopus/p4-programs-survey/source_routing.p4", 6},
};

// Whether `prove` would take these files.
bool is_comparable(const Request& request) {
  try {
    FilePair files(request);
    for (size_t index = 0; index < files.parser_count(); ++index) {
      files.make_task(index, request);
    }
    return true;
  } catch (const InputError&) {
    return false;
  }
}

bool is_comparable_with_itself(const std::string& program) {
  const ScratchDir scratch;
  const std::string path = scratch.write("program.p4", program);
  return is_comparable(diff_request({path, path}));
}

struct RandomCommit {
  Request request;
  std::vector<std::string> edits;
};

RandomCommit random_commit(const std::string& program, const ScratchDir& scratch, Random& random) {
  const std::string old_path = scratch.write("old.p4", program);
  const uint32_t count = random.between(1, 3);
  while (true) {
    RandomCommit commit;
    std::string edited = program;
    while (commit.edits.size() < count) {
      commit.edits.push_back(edit_at_random(edited, random));
    }
    commit.request = diff_request({old_path, scratch.write("new.p4", edited)});
    if (is_comparable(commit.request)) {
      return commit;
    }
  }
}

TEST_SUITE("corpus") {
  TEST_CASE("each change of the corpus is mentioned, in few enough lines") {
    const std::filesystem::path folder = corpus_dir() / "changes";
    const std::vector<std::string> rows = split_at(read_file(folder / "changes.tsv"), "\n");
    REQUIRE(rows.size() > 1);
    REQUIRE(rows[0].starts_with("name\told\tnew\tmentions\tmost"));
    for (const std::string& row : std::span(rows).subspan(1)) {
      const std::vector<std::string> cells = split_at(row, "\t");
      const diff::DiffResult result =
          diff_or_give_up(diff_request({folder / cells.at(1), folder / cells.at(2)}));
      INFO(cells[0], " ", text_of(result));
      for (const std::string& pattern : split_at(cells.at(3), " ;; ")) {
        CHECK_MESSAGE(mentions(result, pattern), pattern);
      }
      CHECK(lines_of(result).size() <= std::stoul(cells.at(4)));
      check_evidence(result);
    }
  }

  TEST_CASE("random edits to real programs change only what is reported, and all of that") {
    for (const RealProgram& program : kPrograms) {
      SUBCASE(program.file) {
        const std::string text = program.preprocessed();
        REQUIRE(is_comparable_with_itself(text));
        Sampled all;
        for (uint32_t seed = 1; seed <= rounds(program.commits); ++seed) {
          Random random(seed + static_cast<uint32_t>(&program - kPrograms) * 100000);
          const ScratchDir scratch;
          const RandomCommit commit = random_commit(text, scratch, random);
          INFO(fmt::format("seed {}:\n{}", seed, fmt::join(commit.edits, "\n")));
          diff::DiffResult result;
          CHECK_NOTHROW(result = diff_or_give_up(commit.request));
          INFO(text_of(result));
          check_evidence(result);
          const Sampled sampled = run_random_packets(result, random, 20);
          CHECK(sampled.unexplained == "");
          all.differing += sampled.differing;
          all.states += sampled.states;
          all.states_reached += sampled.states_reached;
        }
        CHECK(all.differing > 0);
        CHECK(all.states_reached * 4 >= all.states * 3);
      }
    }
  }
}

}  // namespace
}  // namespace leapcert::testing
