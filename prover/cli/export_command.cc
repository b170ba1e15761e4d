#include "prover/cli/commands.h"
#include "prover/cli/terminal.h"
#include "prover/export/certificate_json.h"
#include "prover/export/new_folder.h"
#include "prover/export/solver_files.h"
#include "prover/support/files.h"
#include "prover/support/text.h"

namespace leapcert {
namespace {

void write_json(const ExportCommand& command, const Examined& subject) {
  if (command.output.empty()) {
    print(certificate_json(subject.certificate));
    return;
  }
  std::error_code missing;
  if (std::filesystem::equivalent(command.output, command.certificate, missing)) {
    throw InputError({}, "will not write '{}': it is the certificate", command.output);
  }
  write_file(command.output, certificate_json(subject.certificate));
}

void write_folder(const ExportCommand& command, const Examined& subject) {
  const bool is_proof = subject.certificate.has_proof();
  if (command.format == ExportFormat::dimacs && !is_proof) {
    throw InputError({}, "'{}' is a refutation, which has no clauses; try --format smtlib",
                     command.certificate);
  }
  NewFolder folder(command.output);
  const auto export_files = command.format == ExportFormat::smtlib ? export_smtlib : export_dimacs;
  export_files(subject, std::bind_front(&NewFolder::add, &folder));
  folder.publish();

  const size_t obligations = certchecker::list_obligations(subject.certificate.proof()).size();
  print(fmt::format("{}: {} {}\n", printable(command.output),
                    subject.refusal ? "an INVALID" : "a valid",
                    is_proof ? "proof, which needs unsat for " + counted(obligations, "formula")
                             : "refutation, which needs sat for 1 formula"));
}

ExitCode export_subject(const ExportCommand& command, const Examined& subject) {
  if (subject.refusal && !command.allow_invalid) {
    throw InputError({}, "'{}' is invalid: {} (--allow-invalid exports it all the same)",
                     command.certificate, *subject.refusal);
  }
  (command.format == ExportFormat::json ? write_json : write_folder)(command, subject);
  if (!subject.refusal) {
    return kExitSuccess;
  }
  print_diagnostic(diagnostic(
      {}, "warning", fmt::format("'{}' is invalid: {}", command.certificate, *subject.refusal)));
  return kExitRefuted;
}

}  // namespace

ExitCode execute(const ExportCommand& command) {
  if (command.format != ExportFormat::json && command.output.empty()) {
    throw InputError({}, "this format makes a folder, so it needs -o DIR");
  }
  try {
    return export_subject(command, examine_certificate(read_file(command.certificate)));
  } catch (const certchecker::Rejected& rejected) {
    throw InputError({}, "cannot export '{}': {}", command.certificate, rejected.what());
  }
}

}  // namespace leapcert
