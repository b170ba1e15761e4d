#include "prover/output/export/export.h"

#include "prover/base/error.h"
#include "prover/base/files.h"
#include "prover/base/text.h"
#include "prover/output/export/formats.h"

namespace leapcert {
namespace {

std::string write_json(const ExportCommand& command, const Examined& subject) {
  if (command.output.empty()) {
    return certificate_json(subject.certificate);
  }
  std::error_code missing;
  if (std::filesystem::equivalent(command.output, command.certificate, missing)) {
    throw InputError({}, "will not write '{}': it is the certificate", command.output);
  }
  write_file(command.output, certificate_json(subject.certificate));
  return "";
}

std::string write_folder(const ExportCommand& command, const Examined& subject) {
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
  return fmt::format("{}: {} {}\n", printable(command.output),
                     subject.refusal ? "an INVALID" : "a valid",
                     is_proof ? "proof, which needs unsat for " + counted(obligations, "formula")
                              : "refutation, which needs sat for 1 formula");
}

}  // namespace

Exported export_certificate(const ExportCommand& command) {
  if (command.format != ExportFormat::json && command.output.empty()) {
    throw InputError({}, "this format makes a folder, so it needs -o DIR");
  }
  try {
    const Examined subject = examine_certificate(read_file(command.certificate));
    const std::string fault =
        fmt::format("'{}' is invalid: {}", command.certificate, subject.refusal.value_or(""));
    if (subject.refusal && !command.allow_invalid) {
      throw InputError({}, "{} (--allow-invalid exports it all the same)", fault);
    }
    return {(command.format == ExportFormat::json ? write_json : write_folder)(command, subject),
            subject.refusal ? std::optional(diagnostic({}, "warning", fault)) : std::nullopt};
  } catch (const certchecker::Rejected& rejected) {
    throw InputError({}, "cannot export '{}': {}", command.certificate, rejected.what());
  }
}

}  // namespace leapcert
