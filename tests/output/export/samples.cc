#include "tests/output/export/samples.h"

#include "certchecker/check.h"
#include "prover/base/files.h"
#include "prover/core/frame.h"
#include "prover/engine/certificate/decoder.h"
#include "prover/engine/certificate/encoder.h"
#include "tests/tools/support/frames.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"
#include "tests/tools/support/random_problems.h"

namespace leapcert::testing {
namespace {

Sample sample_of(const std::string& name, const std::string& bytes) {
  return {name, certchecker::check_certificate(bytes).certificate};
}

std::vector<Sample> make_real_samples() {
  std::vector<Sample> samples;
  Sources sources;
  for (const ManifestRow& row :
       read_manifest(sources, project_dir() / "certs/case-studies/pairs.tsv")) {
    samples.push_back(
        sample_of(row.name, prove_checked(command_of(row)).parsers.at(0).certificate));
  }
  const std::filesystem::path examples = project_dir() / "certs/examples";
  for (const char* right : {"optimised.p4", "faulty.p4"}) {
    const ProveResult result =
        prove_checked(std::vector<std::string>{examples / "reference.p4", examples / right});
    samples.push_back(sample_of(right, result.parsers.at(0).certificate));
  }
  return samples;
}

template <typename Item>
void drop_one(Random& random, std::vector<Item>& items) {
  if (!items.empty()) {
    items.erase(items.begin() + random.below(items.size()));
  }
}

// Every variable, dead or live, and every buffer.
std::vector<Term> locations_in(Terms& terms, const Problem& problem, const Pair& pair) {
  std::vector<Term> leaves;
  for (const Side side : kSides) {
    for (uint32_t index = 0; index < problem.automata[side].variables.size(); ++index) {
      leaves.push_back(problem.automata[side].read(terms, index));
    }
    if (pair[side].has_buffer()) {
      leaves.push_back(terms.leaf(Symbol::buffer(side), 0, pair[side].count));
    }
  }
  return leaves;
}

// Makes two entries of one, for a condition and its negation. No obligation changes its truth.
void split_entry(Terms& terms, ProofRelation& relation, uint32_t index, Term condition) {
  const auto twin = static_cast<uint32_t>(relation.entries.size());
  relation.entries.push_back(relation.entries[index]);
  relation.entries[index].conjuncts.push_back(condition);
  relation.entries[twin].conjuncts.push_back(terms.bit_not(condition));
  const auto list_twin = [&](std::vector<uint32_t>& targets) {
    if (std::ranges::count(targets, index) > 0) {
      targets.push_back(twin);
    }
  };
  list_twin(relation.initial_entries);
  for (RelationEntry& entry : relation.entries) {
    list_twin(entry.successors);
  }
}

void redefine(Random& random, Terms& terms, RelationEntry& entry, std::vector<Term> leaves) {
  if (!leaves.empty()) {
    const Term defined = leaves[random.below(leaves.size())];
    std::erase(leaves, defined);
    entry.definitions = {
        {terms[defined].symbol, random_term(random, terms, leaves, terms.width(defined), 1)}};
  }
}

void recount_finished_side(Random& random, Pair& pair) {
  for (const Side side : kSides) {
    if (is_finished(pair[side].place)) {
      pair[side].count = random.below(pair[other(side)].count + 2);
    }
  }
  pair = cut(pair);
}

void damage(Random& random, Terms& terms, const Problem& problem, ProofRelation& relation) {
  const uint32_t index = random.below(relation.entries.size());
  RelationEntry& entry = relation.entries[index];
  const std::vector<Term> leaves = locations_in(terms, problem, entry.pair);
  switch (random.below(9)) {
    case 0:
      return drop_one(random, entry.conjuncts);
    case 1:
      return drop_one(random, entry.definitions);
    case 2:
      return drop_one(random, entry.successors);
    case 3:
      return recount_finished_side(random, entry.pair);
    case 4:
    case 5:
      return redefine(random, terms, entry, leaves);
    case 6:
    case 7:
      return entry.conjuncts.push_back(random_term(random, terms, leaves, 1, 2));
    default:
      return split_entry(terms, relation, index, random_term(random, terms, leaves, 1, 2));
  }
}

void damage(Random& random, const Problem& problem, Counterexample& example) {
  const Side side = kSides[random.below(2)];
  if (random.one_in(2)) {
    example.packet = random.bits(example.packet.width() + random.below(2));
  } else if (random.one_in(3)) {
    example.noise[side] = random.bits(random.below(3));
  } else {
    example.stores[side].clear();
    for (const Variable& variable : problem.automata[side].variables) {
      example.stores[side].push_back(random.bits(variable.width));
    }
  }
}

}  // namespace

std::vector<Sample> stored_samples() {
  std::vector<Sample> samples;
  for (const char* folder : {"certs", "tests/format"}) {
    for (const std::filesystem::path& path :
         std::filesystem::recursive_directory_iterator(project_dir() / folder)) {
      if (path.extension() == ".cert") {
        std::string name = path.lexically_relative(project_dir()).replace_extension();
        std::ranges::replace(name, '/', '-');
        samples.push_back(sample_of(name, read_file(path)));
      }
    }
  }
  return samples;
}

const std::vector<Sample>& real_samples() {
  static const std::vector<Sample> samples = make_real_samples();
  return samples;
}

Sample random_sample(uint32_t seed) {
  Random random(seed);
  Terms terms;
  const Problem problem = random_problem(random, terms);
  const Decision decision = decide(terms, problem, Engine::automatic, {});
  const Provenance provenance{"leapcert", {"prove", ""}, {{"left.p4a", "00"}}, {"an assumption"}};
  return sample_of("seed-" + std::to_string(seed),
                   certify(terms, problem, decision, provenance, {}));
}

std::vector<Sample> honest_samples(uint32_t seeds) {
  std::vector<Sample> samples = real_samples();
  std::ranges::move(stored_samples(), std::back_inserter(samples));
  for (uint32_t seed = 0; seed < seeds; ++seed) {
    samples.push_back(random_sample(seed));
  }
  return samples;
}

Sample damaged_sample(uint32_t seed) {
  const Sample honest = random_sample(seed);
  Random random(seed);
  Terms terms;
  Decoded decoded = decode(certchecker::WellFormed(honest.certificate), terms);
  Encoder encoder(terms);
  encoder.add_problem(decoded.problem);
  if (auto* relation = std::get_if<ProofRelation>(&decoded.evidence)) {
    *relation = without_frame(terms, decoded.problem, *relation);
    for (uint32_t count = random.between(1, 4); count > 0; --count) {
      damage(random, terms, decoded.problem, *relation);
    }
    if (random.one_in(2)) {
      *relation = with_frame(random, terms, decoded.problem, *relation);
      for (uint32_t count = random.below(6); count > 0; --count) {
        toggle_pair(random, terms, *relation, random.below(relation->entries.size()));
      }
    }
    encoder.add_relation(*relation);
  } else {
    damage(random, decoded.problem, std::get<Counterexample>(decoded.evidence));
    encoder.add_counterexample(std::get<Counterexample>(decoded.evidence));
  }
  return {"damaged-" + honest.name, encoder.certificate()};
}

}  // namespace leapcert::testing
