#include "prover/tasks/audit/dossier_audit.h"

#include <fmt/format.h>

#include <set>

#include "prover/base/error.h"
#include "prover/base/files.h"
#include "prover/tasks/audit/judging.h"

namespace leapcert {

struct Rederived {
  Audit audit;  // of the index and the sources
  conform::Index index;
  conform::ConformRequest request;
  std::optional<conform::Conformance> today;

  bool sources_hold() const { return today && audit.standing == Standing::current; }
  bool is_of_this_version() const { return index.origin.prover == version_text(); }
};

namespace {

namespace fs = std::filesystem;

void derive_again(Rederived& dossier, const std::string& folder, const AuditOptions& options) {
  dossier.request = request_of(dossier.index.origin, folder);
  conform::ConformRequest request = dossier.request;
  std::ranges::copy(options.include_dirs, std::back_inserter(request.source.read.include_dirs));
  if (const std::string path = path_of(request.file); !is_plain_file(path)) {
    throw InputError({}, "there is no file '{}'", path);
  }
  conform::ConformOptions asked;
  asked.prove.certificate_folder = folder;
  asked.prove.timeout_seconds = dossier.index.origin.timeout_seconds;
  asked.on_progress = options.on_progress;
  dossier.today = check_conformance(request, asked);
}

Rederived rederive(const std::string& folder, const AuditOptions& options) {
  Rederived dossier;
  Audit& audit = dossier.audit;
  try {
    dossier.index = conform::read_index(path_under(folder, conform::kIndexName));
  } catch (const InputError& damaged) {
    audit.findings.push_back(damaged.message);
    return dossier;
  }
  audit.standing = Standing::current;
  const std::vector<Provenance::Source>& recorded = dossier.index.origin.sources;
  for (const Provenance::Source& source : recorded) {
    add_source(audit, folder, source);
  }
  const std::string obstacle = obstacle_to([&] { derive_again(dossier, folder, options); });
  if (dossier.today) {
    match_files_read(audit, dossier.today->files_read, "dossier");
  }
  judge_sources(audit, "dossier");
  const auto hash = &Provenance::Source::sha256;
  if (!dossier.today && audit.standing != Standing::missing) {
    audit.find(audit.standing == Standing::current ? Standing::mismatch : audit.standing,
               "its table cannot be derived again: " + obstacle);
  } else if (dossier.today && audit.standing == Standing::current &&
             !std::ranges::equal(recorded, dossier.today->files_read.hashed, {}, hash, hash)) {
    audit.find(Standing::mismatch, "its index does not list the sources in the order of reading");
  }
  return dossier;
}

bool has_origin(const format::Provenance& provenance, const conform::Origin& origin) {
  const auto is_same = [](const format::Source& a, const Provenance::Source& b) {
    return a.path() == b.path && a.sha256() == b.sha256;
  };
  return provenance.prover() == origin.prover &&
         std::ranges::equal(provenance.arguments(), origin.arguments) &&
         std::ranges::equal(provenance.sources(), origin.sources, is_same);
}

// How a valid certificate differs from the one of its name that today's files give, or nothing.
std::string difference(const Rederived& dossier, const conform::Conformance& today,
                       const std::string& name, const certchecker::Valid& valid) {
  const auto evidence = today.certificates.find(name);
  if (evidence == today.certificates.end()) {
    return "is no certificate that today's files give";
  }
  certchecker::Certificate fresh;
  ensure(fresh.ParseFromString(evidence->second.bytes), "a checked certificate can be read");
  std::vector<std::string> parts;
  if (valid.certificate.SerializeAsString() != evidence->second.bytes) {
    parts = parts_that_differ(valid.certificate, fresh);
  }
  if (valid.refuted_at.has_value() == evidence->second.is_proof) {
    parts.emplace_back("kind of evidence");
  }
  const format::Provenance& provenance = valid.certificate.provenance();
  if (dossier.is_of_this_version() &&
      !std::ranges::equal(provenance.assumptions(), fresh.provenance().assumptions())) {
    parts.emplace_back("list of assumptions");
  }
  if (!parts.empty()) {
    return fmt::format("has another {} than today's files give", fmt::join(parts, " and another "));
  }
  return has_origin(provenance, dossier.index.origin)
             ? ""
             : "names another prover, other arguments or other sources than the index";
}

class DossierAuditor {
 public:
  DossierAuditor(Audit& audit, const Rederived& dossier) : audit_(audit), dossier_(dossier) {}

  void compare_certificates() {
    std::set<std::string> names(dossier_.index.certificates.begin(),
                                dossier_.index.certificates.end());
    if (dossier_.today && dossier_.sources_hold()) {
      for (const auto& named : dossier_.today->certificates) {
        if (names.insert(named.first).second) {
          audit_.find(Standing::mismatch, "its index does not list " + named.first);
        }
      }
    }
    for (const std::string& name : names) {
      if (const std::optional<std::string> bytes = content_of(name)) {
        compare_certificate(name, *bytes);
      }
    }
    for (const std::string& path : find_below(audit_.path, true)) {
      const std::string name = fs::path(path).lexically_relative(audit_.path);
      if (!names.contains(name) && !conform::is_dossier(path)) {
        audit_.find(Standing::mismatch, name + " is in its folder, and is no part of it");
      }
    }
  }

  // `fresh` is what today's files give, or null if the sources do not hold.
  void compare_files(const conform::Files* fresh) {
    const bool is_exact = fresh != nullptr && dossier_.is_of_this_version();
    for (const auto& [name, sha256] : dossier_.index.hashes) {
      const std::optional<std::string> bytes = content_of(name);
      if (bytes && sha256_hex(*bytes) != sha256) {
        audit_.find(Standing::mismatch, name + " is not the file that the index lists");
      } else if (bytes && is_exact && *bytes != fresh->at(name)) {
        audit_.find(Standing::mismatch, name + " is not what today's files give");
      }
    }
    if (fresh == nullptr) {
      return;
    }
    const conform::Index today = conform::parse_index(fresh->at(conform::kIndexName), "");
    compare_rows(today);
    if (is_exact ? today.text != dossier_.index.text : today.verdict != dossier_.index.verdict) {
      audit_.find(Standing::mismatch,
                  fmt::format("{} is not what today's files give", conform::kIndexName));
    }
  }

 private:
  std::optional<std::string> content_of(const std::string& name) {
    const std::string path = fs::path(audit_.path) / name;
    std::string bytes;
    if (is_plain_file(path) && obstacle_to([&] { bytes = read_file(path); }).empty()) {
      return bytes;
    }
    audit_.find(Standing::missing, name + " is missing, or cannot be read");
    return std::nullopt;
  }

  void compare_certificate(const std::string& name, const std::string& bytes) {
    try {
      const certchecker::Valid valid = certchecker::check_certificate(bytes);
      const std::string fault = dossier_.today && dossier_.sources_hold()
                                    ? difference(dossier_, *dossier_.today, name, valid)
                                    : "";
      if (!fault.empty()) {
        audit_.find(Standing::mismatch, name + " " + fault);
      }
    } catch (const certchecker::Rejected& rejected) {
      audit_.find(Standing::invalid, fmt::format("{} is invalid: {}", name, rejected.what()));
    }
  }

  void compare_rows(const conform::Index& today) {
    std::map<std::string, std::string> unseen = dossier_.index.rows;
    for (const auto& [name, row] : today.rows) {
      const auto recorded = unseen.extract(name);
      if (!recorded) {
        audit_.find(Standing::mismatch, "its index lacks the row " + name);
      } else if (recorded.mapped() != row) {
        const auto verdict = [](const std::string& words) {
          return words.substr(0, words.find(" ("));
        };
        audit_.find(
            Standing::mismatch,
            verdict(row) == verdict(recorded.mapped())
                ? fmt::format("its index gives {} another source or other certificates", name)
                : fmt::format("its index has {} as '{}', and today's files give '{}'", name,
                              verdict(recorded.mapped()), verdict(row)));
      }
    }
    for (const auto& named : unseen) {
      audit_.find(Standing::mismatch, "today's files give no row " + named.first);
    }
  }

  Audit& audit_;
  const Rederived& dossier_;
};

void take_findings(Audit& audit, const Rederived& dossier) {
  audit.standing = dossier.audit.standing;
  audit.findings = dossier.audit.findings;
  audit.sources = dossier.audit.sources;
}

}  // namespace

Audit audit_dossier(const std::string& folder, const AuditOptions& options) {
  const Rederived dossier = rederive(folder, options);
  Audit audit;
  audit.path = folder;
  AuditedDossier& summary = audit.dossier.emplace();
  take_findings(audit, dossier);
  if (audit.standing == Standing::invalid) {
    return audit;
  }
  summary.certificates = dossier.index.certificates.size();
  std::optional<conform::Files> fresh;
  if (const auto& today = dossier.today) {
    summary.outcome = today->outcome();
    summary.counts = counts_in_words(*today);
    summary.parser = today->parser;
    summary.arguments = arguments_of(dossier.request);
    summary.assumptions = today->assumptions;
    if (dossier.sources_hold()) {
      conform::Origin origin = dossier.index.origin;
      if (today->count(conform::Outcome::unknown) == 0) {
        origin.timeout_seconds.reset();
      }
      fresh = options.render(make_dossier(origin, *today));
    }
  }
  if (!dossier.is_of_this_version()) {
    summary.notes.push_back(fmt::format(
        "it was made by {}, so {} derives only its verdicts and certificates again, and not its "
        "sentences, frames or page",
        dossier.index.origin.prover, version_text()));
  }
  DossierAuditor auditor(audit, dossier);
  auditor.compare_files(fresh ? &*fresh : nullptr);
  auditor.compare_certificates();
  return audit;
}

void audit_in_dossier(Audit& audit, const AuditOptions& options, SharedWork& shared) {
  const fs::path path = fs::canonical(audit.path);
  fs::path folder = path.parent_path();
  while (!conform::is_dossier(folder) && folder.has_relative_path()) {
    folder = folder.parent_path();
  }
  if (!conform::is_dossier(folder)) {
    audit.standing = Standing::missing;
    audit.findings.push_back(
        fmt::format("it is part of a dossier, and no folder above it has the dossier's {}",
                    conform::kIndexName));
    return;
  }
  std::shared_ptr<const Rederived>& dossier = shared.dossiers[folder];
  if (!dossier) {
    dossier = std::make_shared<Rederived>(rederive(path_from("", folder), options));
  }
  take_findings(audit, *dossier);
  // The certificate itself is valid, whatever its index is.
  audit.standing = std::min(audit.standing, Standing::mismatch);
  if (const auto& today = dossier->today; today && audit.valid && dossier->sources_hold()) {
    const std::string name = path.lexically_relative(folder);
    if (const std::string fault = difference(*dossier, *today, name, *audit.valid);
        !fault.empty()) {
      audit.find(Standing::mismatch, "it " + fault);
    } else {
      audit.statement = today->certificates.at(name).statement;
    }
  }
}

}  // namespace leapcert
