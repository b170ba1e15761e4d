// Writes a certificate in forms that other tools can confirm.
#pragma once

#include <optional>
#include <string>

namespace leapcert {

enum class ExportFormat { json, smtlib, dimacs };

struct ExportCommand {
  std::string certificate;
  ExportFormat format = ExportFormat::json;
  std::string output;  // a file for JSON, and otherwise a folder
  bool allow_invalid = false;
};

struct Exported {
  std::string text;                    // for standard output
  std::optional<std::string> warning;  // if the certificate is invalid
};

// Throws `InputError`.
Exported export_certificate(const ExportCommand& command);

}  // namespace leapcert
