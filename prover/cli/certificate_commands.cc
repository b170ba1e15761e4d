#include "prover/cli/commands.h"
#include "prover/cli/terminal.h"
#include "prover/output/conformance/forms.h"
#include "prover/output/export/export.h"
#include "prover/output/html/pages.h"
#include "prover/output/json/json.h"
#include "prover/output/text/text.h"

namespace leapcert {
namespace {

Option include_option(std::vector<std::string>& folders) {
  return list_option("-I", "DIR", "Look for included files here too", folders);
}

Options report_options(ReportCommand& command) {
  return {argument("CERT", "A certificate, or a folder that holds some", command.path),
          text_option("-o,--output", "PATH", "The page to write, or the folder for the pages",
                      command.output),
          include_option(command.include_dirs)};
}

ExitCode execute_report(const ReportCommand& command) {
  const WrittenPages written = write_report(command, print_diagnostic);
  print(written.line);
  return written.are_valid ? kExitSuccess : kExitBadInput;
}

Options export_options(ExportCommand& command) {
  const std::map<std::string, ExportFormat> formats = {{"json", ExportFormat::json},
                                                       {"smtlib", ExportFormat::smtlib},
                                                       {"dimacs", ExportFormat::dimacs}};
  return {argument("CERT", "A certificate", command.certificate),
          choice_option("--format", "What to write", command.format, formats),
          text_option("-o,--output", "PATH", "The file for JSON, or the folder to make",
                      command.output),
          flag_option("--allow-invalid",
                      "Export a well-formed certificate even if its evidence is wrong",
                      command.allow_invalid)};
}

ExitCode execute_export(const ExportCommand& command) {
  const Exported exported = export_certificate(command);
  print(exported.text);
  if (exported.warning) {
    print_diagnostic(*exported.warning);
  }
  return exported.warning ? kExitRefuted : kExitSuccess;
}

struct AuditCommand {
  std::vector<std::string> paths;  // of certificates, or of folders that hold them
  AuditOptions options;
  bool quiet = false;
  bool json = false;
};

Options audit_options(AuditCommand& command) {
  return {list_option("CERT", "TEXT", "Certificates, dossiers, or folders that hold them",
                      command.paths),
          include_option(command.options.include_dirs),
          flag_option("-q,--quiet", "List only the certificates that fail", command.quiet),
          flag_option("--json", "Print a line of JSON for each certificate", command.json)};
}

ExitCode execute_audit(const AuditCommand& command) {
  ProgressCounter counter;
  AuditOptions options = command.options;
  options.render = conform::dossier_files;
  options.on_progress = [&](size_t done, size_t all) { counter.show(done, all, "requirements"); };
  const AuditTally tally = audit_all(command.paths, options, [&](const Audit& audit) {
    counter.hide();
    if (!command.quiet || audit.standing != Standing::current) {
      print(command.json ? audit_json(audit) : audit_text(audit));
    }
  });
  const Standing worst = tally.counts.rbegin()->first;
  const std::string summary = command.json ? "" : summary_text(tally);
  print(command.quiet && worst == Standing::current && !summary.empty() ? summary.substr(1)
                                                                        : summary);
  if (worst == Standing::current) {
    return kExitSuccess;
  }
  return worst == Standing::invalid ? kExitBadInput : kExitRefuted;
}

}  // namespace

Command report_command() { return make_command(report_options, execute_report); }
Command export_command() { return make_command(export_options, execute_export); }
Command audit_command() { return make_command(audit_options, execute_audit); }

}  // namespace leapcert
