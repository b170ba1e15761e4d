#include "prover/tasks/batch/batch.h"

#include <filesystem>

#include "prover/base/files.h"

namespace leapcert {
namespace {

// Percent-encodes all that could name another folder, hide the file or trouble a shell.
std::string file_name_part(std::string_view name) {
  std::string part;
  for (const char character : name) {
    const auto byte = static_cast<unsigned char>(character);
    const bool is_plain = std::isalnum(byte) != 0 || byte >= 0x80 || byte == '_' ||
                          (!part.empty() && (byte == '-' || byte == '.'));
    part += is_plain ? std::string(1, character) : fmt::format("%{:02X}", byte);
  }
  return part;
}

std::string certificate_path(const std::string& folder, const ManifestRow& row,
                             const ProveResult& result, const ParserResult& parser) {
  if (folder.empty() || parser.certificate.empty()) {
    return "";
  }
  const std::string which = result.parsers.size() > 1 ? "@" + file_name_part(parser.name) : "";
  return std::filesystem::path(folder) / (file_name_part(row.name) + which + ".cert");
}

ProveCommand command_with(const SourceOptions& common, const ManifestRow& row) {
  ProveCommand command = command_of(row);
  command.options.threads = 1;
  command.options.follow_up = false;
  SourceOptions& source = command.request.source;
  // The first folder that has a file wins, and the last definition of a macro.
  std::ranges::copy(common.read.include_dirs, std::back_inserter(source.read.include_dirs));
  source.read.defines.insert(source.read.defines.begin(), common.read.defines.begin(),
                             common.read.defines.end());
  if (!source.undefined) {
    source.undefined = common.undefined;
  }
  if (source.language.empty()) {
    source.language = common.language;
  }
  return command;
}

RowOutcome judge(const ManifestRow& row, const ProveReport& report, const BatchListener& listener) {
  const std::vector<ParserResult>& parsers = report.result.parsers;
  const Verdict verdict = report.result.verdict();
  RowOutcome outcome;
  outcome.json = listener.json_of(report);
  outcome.message = name_of(verdict);
  if (verdict == Verdict::unknown) {
    outcome.message = std::ranges::find(parsers, verdict, &ParserResult::verdict)->reason;
  } else if (verdict != row.expected.value_or(verdict)) {
    outcome.status = RowStatus::failed;
    outcome.message += fmt::format(", but expected to be {}", expectation_word(row.expected));
    outcome.details = listener.text_of(report);
  } else {
    outcome.status = RowStatus::passed;
    if (std::ranges::all_of(parsers, &ParserResult::vacuous)) {
      outcome.message += ", vacuously";
    }
    if (const auto depth = std::ranges::max_element(parsers, {}, &ParserResult::depth)->depth) {
      outcome.message += fmt::format(", up to depth {}", *depth);
    }
  }
  return outcome;
}

RowOutcome failure(RowStatus status, const InputError& error, const BatchListener& listener) {
  const std::string details = error.file.empty() ? "" : std::string(error.what()) + "\n";
  return {status, error.message, details, listener.json_of_error(error)};
}

// Proves a row on one thread. Returns the parts of its outcome, and then the path and content of
// each certificate, which the parent saves.
std::vector<std::string> prove_row(const ManifestRow& row, const BatchCommand& batch,
                                   const BatchListener& listener) {
  RowOutcome outcome;
  std::vector<std::string> parts;
  try {
    ProveCommand command = command_with(batch.source, row);
    command.options.certificate_folder = batch.certificate_folder;
    ProveReport report{command.request.files, prove(command.request, command.options), {}, {}};
    for (const ParserResult& parser : report.result.parsers) {
      const std::string path =
          certificate_path(batch.certificate_folder, row, report.result, parser);
      report.certificate_paths.push_back(path);
      if (!path.empty()) {
        parts.insert(parts.end(), {path, parser.certificate});
      }
    }
    outcome = judge(row, report, listener);
  } catch (const InputError& error) {
    outcome = failure(RowStatus::error, error, listener);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& fault) {
    outcome = failure(RowStatus::undecided, error_for(fault), listener);
  }
  parts.insert(parts.begin(), {std::to_string(static_cast<int>(outcome.status)), outcome.message,
                               outcome.details, outcome.json});
  return parts;
}

RowOutcome settle(const JobEnd& end, const BatchListener& listener) {
  constexpr size_t kOutcomeParts = 4;
  const std::vector<std::string>& parts = end.answer;
  if (!end.failure.empty()) {
    return failure(RowStatus::undecided, InputError({}, "{}", end.failure), listener);
  }
  try {
    for (size_t index = kOutcomeParts; index < parts.size(); index += 2) {
      write_file(parts[index], parts.at(index + 1));
    }
  } catch (const InputError& error) {
    return failure(RowStatus::error, error, listener);
  }
  return {static_cast<RowStatus>(std::stoi(parts.at(0))), parts.at(1), parts.at(2), parts.at(3)};
}

// A mistake in these paths should show before the work, and not after it.
void prepare_outputs(const BatchCommand& command) {
  if (!command.certificate_folder.empty()) {
    make_folder(command.certificate_folder);
  }
  std::error_code missing;
  const std::filesystem::path folder = std::filesystem::path(command.junit_path).parent_path();
  if (!folder.empty() && !std::filesystem::is_directory(folder, missing)) {
    throw InputError({}, "cannot write '{}': there is no such folder", command.junit_path);
  }
  if (std::filesystem::equivalent(command.junit_path, command.manifest, missing)) {
    throw InputError({}, "will not write '{}': it is the manifest", command.junit_path);
  }
}

}  // namespace

const char* name_of(RowStatus status) {
  constexpr std::array kNames = {"passed", "failed", "error", "undecided"};
  return kNames.at(static_cast<size_t>(status));
}

std::vector<FinishedRow> run_batch(const BatchCommand& command, Sources& sources,
                                   const BatchListener& listener) {
  const std::vector<ManifestRow> manifest = read_manifest(sources, command.manifest);
  // Rows are dealt out in turn, since neighbours tend to cost alike.
  std::vector<FinishedRow> rows;
  for (size_t index = command.shard.number - 1; index < manifest.size();
       index += command.shard.count) {
    rows.push_back({manifest[index], {}});
  }
  prepare_outputs(command);
  std::vector<bool> has_ended(rows.size());
  size_t ended = 0;
  size_t told = 0;
  const auto run = [&](size_t index) { return prove_row(rows[index].row, command, listener); };
  const auto on_end = [&](size_t index, const JobEnd& end) {
    rows[index].outcome = settle(end, listener);
    rows[index].outcome.seconds = end.seconds;
    has_ended[index] = true;
    ++ended;
    for (; told < rows.size() && has_ended[told]; ++told) {
      listener.on_row(rows[told]);
      // Every later child starts with this process's memory, and within its own limit.
      std::string().swap(rows[told].outcome.json);
    }
  };
  const auto on_wait = [&] { listener.on_wait(ended, rows.size()); };
  run_isolated({rows.size(), command.jobs, command.limits, run, on_end, on_wait});
  return rows;
}

size_t count_of(RowStatus status, const std::vector<FinishedRow>& rows) {
  return static_cast<size_t>(std::ranges::count_if(
      rows, [status](const FinishedRow& row) { return row.outcome.status == status; }));
}

}  // namespace leapcert
