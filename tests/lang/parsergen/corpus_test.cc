#include <doctest/doctest.h>

#include <fstream>
#include <sstream>

#include "prover/base/files.h"
#include "prover/lang/parsergen/table.h"
#include "prover/tasks/claim/task.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

using parsergen::TableRow;
using parsergen::TcamTable;

std::string folder() { return corpus_dir() / "parser-gen/"; }

std::string list_text(const std::vector<uint32_t>& numbers, bool hex = false) {
  std::string text;
  for (const uint32_t number : numbers) {
    text +=
        (text.empty() ? "" : ", ") + (hex ? fmt::format("{:02x}", number) : std::to_string(number));
  }
  return "[" + text + "]";
}

std::string table_text(const TcamTable& table) {
  std::string text = "First-Lookup: " + list_text(table.first_lookups) + "\n";
  for (const TableRow& row : table.rows) {
    text += fmt::format(
        "Match: ({}, {}) Next-State: {}/{} Adv: {} Next-Lookup: {} Hdr-Starts: [(0, 0, 0)",
        list_text(row.mask, true), list_text(row.value, true), row.next_state, row.next_state_mask,
        row.advance, list_text(row.next_lookups));
    for (const parsergen::HeaderStart& start : row.starts) {
      text += fmt::format(", ({}, {}, 0)", start.offset, start.number);
    }
    text += "]\n";
  }
  return text;
}

void mutate(Random& random, TcamTable& table) {
  TableRow& row = table.rows[random.below(table.rows.size())];
  const uint32_t choice = random.below(table.rows.size());
  const uint32_t bit = 1U << random.below(8);
  switch (random.below(5)) {
    case 0:
      row.mask[random.below(row.mask.size())] ^= bit;
      break;
    case 1:
      row.advance ^= 1U << random.below(3);
      break;
    case 2:
      row.next_state = table.rows[choice].next_state;
      break;
    case 3:
      std::swap(row, table.rows[choice]);
      break;
    default:
      row.starts.resize(row.starts.empty() ? 0 : row.starts.size() - 1);
  }
}

// Random bytes, bent so that the table matches one row after another.
BitVector steered_packet(Random& random, const TcamTable& table) {
  std::string bytes = random.bits(8 * 400).to_bytes();
  uint32_t state = 0;
  size_t position = 0;
  std::vector<uint32_t> lookups = table.first_lookups;
  for (int step = 0; step < 20 && position < 250; ++step) {
    std::vector<const TableRow*> rows;
    for (const TableRow& row : table.rows) {
      if (((state ^ row.value[0]) & row.mask[0]) == 0) {
        rows.push_back(&row);
      }
    }
    if (rows.empty()) {
      break;
    }
    const TableRow& row = *rows[random.below(rows.size())];
    for (size_t index = 1; index < row.mask.size(); ++index) {
      char& byte = bytes.at(position + lookups[(index - 1) / table.lookup_width] +
                            (index - 1) % table.lookup_width);
      byte = static_cast<char>((byte & ~row.mask[index]) | (row.value[index] & row.mask[index]));
    }
    state = (state & ~row.next_state_mask) | (row.next_state & row.next_state_mask);
    position += row.advance;
    lookups = row.next_lookups;
  }
  return BitVector::from_bytes(bytes);
}

bool interpreter_finds_difference(Random& random, const Sided<std::string>& files,
                                  const TcamTable& table) {
  Request request;
  request.files = files;
  FilePair pair(request);
  const std::unique_ptr<Task> task = pair.make_task(0, request);
  const Problem& problem = task->problem;
  for (int trial = 0; trial < 300; ++trial) {
    const Sided<Store> stores = {zero_store(problem.automata.left),
                                 zero_store(problem.automata.right)};
    const Sided<Run> runs =
        replay(task->terms, problem, {steered_packet(random, table), stores, {}});
    if (find_breach(task->terms, problem.claim, runs.left, runs.right) != Breach::none) {
      return true;
    }
  }
  return false;
}

}  // namespace

TEST_SUITE("corpus") {
  TEST_CASE("every table gets its verdict") { CHECK(check_manifest(folder() + "pairs.tsv") == 41); }

  TEST_CASE("on regular packets every table gets its verdict, with names from its comments alone") {
    std::map<std::string, std::string> regular;
    std::ifstream tables(folder() + "tables.tsv");
    for (std::string line, name, rows; std::getline(tables, line);) {
      std::istringstream cells(line);
      cells >> name >> rows;
      cells >> regular[name];
    }
    const ScratchDir scratch;
    Sources sources;
    for (const ManifestRow& row : read_manifest(sources, folder() + "pairs.tsv")) {
      CAPTURE(row.name);
      const std::string table = scratch.write("table.tcam", read_file(folder() + row.files.right));
      CHECK(prove_checked({folder() + row.files.left, table, "--regular"}).verdict() ==
            (regular.at(row.name) == "agree" ? Verdict::proved : Verdict::refuted));
    }
  }

  TEST_CASE("a mutant of a table is refuted, or the interpreter finds no difference") {
    const std::string tables[] = {"simple.default", "enterprise.hw", "edge.l4",
                                  "service_provider-prog.nomerge"};
    std::map<Verdict, unsigned> counts;
    unsigned seen_by_interpreter = 0;
    const ScratchDir scratch;
    for (uint32_t seed = 0; seed < rounds(100); ++seed) {
      CAPTURE(seed);
      Random random(seed);
      const std::string& name = tables[seed % std::size(tables)];
      Sources sources;
      TcamTable table = parsergen::read_table(sources.read(folder() + "tables/" + name + ".tcam"));
      mutate(random, table);
      scratch.write("mutant.hdrs", read_file(folder() + "tables/" + name + ".hdrs"));
      const Sided<std::string> files = {
          folder() + "graphs/" + name.substr(0, name.find('.')) + ".txt",
          scratch.write("mutant.tcam", table_text(table))};
      const Verdict verdict = prove_checked({files.left, files.right, "--bytes"}).verdict();
      ++counts[verdict];
      if (interpreter_finds_difference(random, files, table)) {
        ++seen_by_interpreter;
        CHECK(verdict == Verdict::refuted);
      }
    }
    MESSAGE(counts[Verdict::proved], " proved, ", counts[Verdict::refuted], " refuted, ",
            seen_by_interpreter, " seen by the interpreter");
    CHECK(counts[Verdict::unknown] == 0);
    CHECK(counts[Verdict::proved] > 0);
    CHECK(seen_by_interpreter > counts[Verdict::refuted] / 2);
  }
}

}  // namespace leapcert::testing
