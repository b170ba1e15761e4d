#include "prover/tasks/prove/prove.h"

#include "prover/base/files.h"
#include "prover/tasks/request/request.h"

namespace leapcert {
namespace {

ProveResult prove_pairs(const Request& request, const ProveOptions& options, TaskProver& prover,
                        FilePair& files, const FilesRead& files_read) {
  prover.clock.begin(Stage::lower);
  ProveResult result;
  result.files_read = files_read.names;
  const Provenance provenance{version_text(),
                              arguments_of(request_from(options.certificate_folder, request)),
                              files_read.hashed,
                              {}};
  // Every parser is lowered first, so that bad input is reported before any time goes to a search.
  std::vector<std::unique_ptr<Task>> tasks(files.parser_count());
  result.parsers.resize(tasks.size());
  for (size_t index = 0; index < tasks.size(); ++index) {
    try {
      tasks[index] = files.make_task(index, request, prover.deadline);
    } catch (const Undecided& undecided) {
      result.parsers[index].claim = files.claim_of(request);
      result.parsers[index].claim_in_words = "the automata were not finished";
      result.parsers[index].reason = undecided.what();
    }
  }
  for (size_t index = 0; index < tasks.size(); ++index) {
    const Variation variation = [&](ClaimKind claim, std::optional<Undefined> undefined) {
      Request varied = request;
      varied.claim = claim;
      varied.source.undefined = undefined ? undefined : request.source.undefined;
      return files.make_task(index, varied);
    };
    if (tasks[index]) {
      result.parsers[index] = prover.answer(*tasks[index], provenance, variation);
    }
    result.parsers[index].name = files.parser_name(index);
  }
  result.proof_size = prover.proof_size;
  result.seconds = prover.clock.seconds();
  return result;
}

}  // namespace

Verdict ProveResult::verdict() const {
  return std::ranges::max_element(parsers, {}, &ParserResult::verdict)->verdict;
}

ProveResult prove(const Request& request, const ProveOptions& options) {
  TaskProver prover(options);
  FilePair files(request, options.already_read != nullptr ? *options.already_read : Sources());
  return prove_pairs(request, options, prover, files,
                     files_read_by(files.sources(), options.certificate_folder));
}

FilesRead files_read_by(const Sources& sources, const std::string& certificate_folder) {
  FilesRead read;
  for (const SourceFile& file : sources.files()) {
    if (file.on_disk) {
      read.names.push_back(file.name);
      read.hashed.push_back({path_from(certificate_folder, file.name), sha256_hex(file.bytes)});
    }
  }
  return read;
}

ProveResult prove_opened(const Request& request, const ProveOptions& options,
                         Sided<OpenedFile> files, const FilesRead& files_read) {
  TaskProver prover(options);
  FilePair pair(std::move(files));
  return prove_pairs(request, options, prover, pair, files_read);
}

std::string version_text() { return "leapcert " LEAPCERT_VERSION; }

std::vector<std::pair<const char*, size_t>> work_counts(const ProveResult& result) {
  SearchStatistics search;
  for (const ParserResult& parser : result.parsers) {
    search.leaps += parser.statistics.leaps;
    search.sat_calls += parser.statistics.sat_calls;
    search.smt_calls += parser.statistics.smt_calls;
  }
  const ProofSize& size = result.proof_size;
  return {{"leaps", search.leaps},
          {"sat_calls", search.sat_calls},
          {"smt_calls", search.smt_calls},
          {"entries", size.entries},
          {"definitions", size.definitions},
          {"conjuncts", size.conjuncts},
          {"witnesses", size.witnesses},
          {"lemmas", size.lemmas},
          {"witness_bytes", size.witness_bytes}};
}

}  // namespace leapcert
