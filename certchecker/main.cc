// The command line of certchecker.
#include <algorithm>
#include <fstream>
#include <iostream>

#include "certchecker/check.h"
#include "certchecker/core_text.h"
#include "certchecker/limits.h"
#include "certchecker/summary.h"

namespace certchecker {
namespace {

constexpr const char* kHelp = R"(Re-checks leapcert certificates, with no solver.

Usage: certchecker CERT... [--left CORE] [--right CORE] [--claim FILE] [--show] [--json]

  --left CORE, --right CORE  also require that side's automaton, as core text, to equal this file
  --claim FILE               also require the whole claim, in words, to equal this file
  --show                     print the whole claim, both automata as core text, and any frame
  --json                     print one JSON object per certificate, each on a line
  --help, --version

Exit code: 0 a valid proof, 1 a valid refutation, 2 anything else. The highest wins.

Examples:
  certchecker parser.cert
  leapcert lower old.p4 new.p4 --side left > old.p4a && certchecker parser.cert --left old.p4a
)";

enum ExitCode { kValidProof = 0, kValidRefutation = 1, kInvalid = 2 };

struct Options {
  std::vector<std::string> certificates;
  std::array<std::optional<std::string>, 2> core_files;
  std::optional<std::string> claim_file;
  bool show = false;
  bool json = false;
};

// What there is to say about one certificate. Each text is printable ASCII, in lines.
struct Report {
  struct Section {
    std::string key;
    std::string heading;
    std::string text;
  };
  ExitCode code = kInvalid;
  std::vector<Section> sections;
};

Options parse_options(const std::vector<std::string>& arguments) {
  Options options;
  for (auto next = arguments.begin(); next != arguments.end(); ++next) {
    if (*next == "--show") {
      options.show = true;
    } else if (*next == "--json") {
      options.json = true;
    } else if (*next == "--left" || *next == "--right" || *next == "--claim") {
      std::optional<std::string>& file =
          *next == "--claim" ? options.claim_file
                             : options.core_files[*next == "--left" ? kLeft : kRight];
      require(!file && next + 1 != arguments.end(), *next, " takes one file");
      file = *++next;
    } else {
      require(!next->starts_with('-'), "unknown option ", printable(*next));
      options.certificates.push_back(*next);
    }
  }
  require(!options.certificates.empty(), "no certificate was given");
  return options;
}

// Stops reading once it is past the limit, which no valid file is.
std::string read_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::array<char, 16384> block{};
  while (file && bytes.size() <= kMaxFileBytes) {
    file.read(block.data(), block.size());
    bytes.append(block.data(), static_cast<size_t>(file.gcount()));
  }
  require(file.is_open() && !file.bad(), "cannot read ", printable(path));
  return bytes;
}

Report report_valid(const Valid& valid, const Options& options) {
  const Certificate& certificate = valid.certificate;
  const bool whole = options.show || options.json;
  Report report{valid.refuted_at ? kValidRefutation : kValidProof, {}};
  report.sections.push_back({"claim", valid.refuted_at ? "This claim is false" : "This claim holds",
                             claim_text(certificate, whole)});
  if (valid.refuted_at) {
    report.sections.push_back(
        {"counterexample", "It fails on", refutation_text(certificate, *valid.refuted_at, whole)});
  }
  if (const std::optional<std::string>& path = options.claim_file) {
    require(read_file(*path) == claim_text(certificate, true), "the claim is not the one in ",
            printable(*path));
    report.sections.push_back({"claim_file", "The claim is the one in", printable(*path) + "\n"});
  }
  for (const Side side : kSides) {
    const std::string name = kSideNames[side];
    if (const std::optional<std::string>& path = options.core_files[side]) {
      require(read_file(*path) == automaton_text(certificate, side), "the ", name,
              " automaton is not the one in ", printable(*path));
      report.sections.push_back(
          {name + "_file", "The " + name + " automaton is the one in", printable(*path) + "\n"});
    }
    if (options.show) {
      report.sections.push_back(
          {name, "The " + name + " automaton", automaton_text(certificate, side)});
    }
  }
  if (const Pairs& frame = certificate.proof().frame(); options.show && !frame.empty()) {
    report.sections.push_back({"frame", "The proof's frame", pairs_text(certificate, frame)});
  }
  report.sections.push_back(
      {"provenance", "The prover's word, not checked", provenance_text(certificate.provenance())});
  return report;
}

Report examine(const std::string& path, const Options& options) {
  try {
    return report_valid(check_certificate(read_file(path)), options);
  } catch (const std::bad_alloc&) {
    return {kInvalid, {{"error", "Refused", "out of memory\n"}}};
  } catch (const std::exception& failure) {
    return {kInvalid, {{"error", "Refused", std::string(failure.what()) + "\n"}}};
  }
}

// The verdict comes first, and no other line starts at the left margin.
void print_text(const std::string& path, const Report& report) {
  constexpr std::array kVerdicts = {"valid proof", "valid refutation", "INVALID"};
  std::cout << printable(path) << ": " << kVerdicts[report.code] << "\n";
  for (const Report::Section& section : report.sections) {
    std::cout << "  " << section.heading << ":\n";
    std::istringstream lines(section.text);
    for (std::string line; std::getline(lines, line);) {
      std::cout << (line.empty() ? "" : "    ") << line << "\n";
    }
  }
}

std::string json_string(const std::string& text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\' || c == '\n') {
      quoted += '\\';
    }
    quoted += c == '\n' ? 'n' : c;
  }
  return quoted + "\"";
}

void print_json(const std::string& path, const Report& report) {
  constexpr std::array kVerdicts = {"proved", "refuted", "invalid"};
  std::cout << "{\"file\":" << json_string(printable(path));
  std::cout << ",\"verdict\":" << json_string(kVerdicts[report.code]);
  for (const Report::Section& section : report.sections) {
    std::cout << "," << json_string(section.key) << ":" << json_string(section.text);
  }
  std::cout << "}\n";
}

ExitCode run(const std::vector<std::string>& arguments) {
  if (arguments == std::vector<std::string>{"--help"}) {
    std::cout << kHelp;
    return kValidProof;
  }
  if (arguments == std::vector<std::string>{"--version"}) {
    std::cout << "certchecker " LEAPCERT_VERSION " (certificate formats 1 and 2)\n";
    return kValidProof;
  }
  const Options options = parse_options(arguments);
  ExitCode highest = kValidProof;
  for (const std::string& path : options.certificates) {
    const Report report = examine(path, options);
    (options.json ? print_json : print_text)(path, report);
    highest = std::max(highest, report.code);
  }
  require(std::cout.flush().good(), "cannot write the result");
  return highest;
}

}  // namespace
}  // namespace certchecker

int main(int argc, char** argv) {
  try {
    return certchecker::run({argv + 1, argv + argc});
  } catch (const std::exception& failure) {
    std::cerr << "certchecker: error: " << failure.what() << " (try --help)\n";
    return certchecker::kInvalid;
  }
}
