#include <filesystem>

#include "certchecker/summary.h"
#include "prover/base/files.h"
#include "prover/base/text.h"
#include "prover/lang/api/term_text.h"
#include "prover/output/html/pages.h"
#include "prover/output/html/sections.h"
#include "prover/tasks/claim/restating.h"
#include "prover/tasks/prove/answer.h"

namespace leapcert {
namespace {

constexpr size_t kLongestExactClaim = 100'000;

std::string file_name(const Audit& audit) { return std::filesystem::path(audit.path).filename(); }

std::string about_text(const Subject& subject) {
  if (!subject.is_confirmed()) {
    return "";
  }
  // A name that the left's argument already ends in says nothing new.
  const std::string parser =
      subject.file(Side::left).ends_with("#" + subject.audit.parser) ? "" : subject.audit.parser;
  return fmt::format("{} against {}{}", subject.file(Side::left), subject.file(Side::right),
                     parser.empty() ? "" : ", parser " + parser);
}

Html diff_banner(const Audit& audit, const AuditedDiff& diff) {
  Html changes;
  for (const std::string& change : diff.changes) {
    changes += html("<li>{}</li>\n", change);
  }
  return html(
      "<div class=\"banner limited\" id=\"standing\"><b>Part of a diff.</b> {}{} The diff's own "
      "page "
      "says this in the program's names; this one uses those of the automata.</div>\n",
      sentence(audit.statement),
      changes.empty()
          ? changes
          : html(" <b>The parsers are not equivalent.</b> The changes are:<ol>\n{}</ol>", changes));
}

Html standing_banner(const Subject& subject) {
  if (const auto& diff = subject.audit.diff) {
    return diff_banner(subject.audit, *diff);
  }
  if (!subject.audit.statement.empty()) {
    return html(
        "<div class=\"banner limited\" id=\"standing\"><b>Part of a dossier.</b> {} The dossier's "
        "own page says this in the program's names; this one uses those of the automata.</div>\n",
        sentence(subject.audit.statement));
  }
  if (subject.audit.standing == Standing::current) {
    return {};
  }
  const char* problem = "A source has changed since this certificate was made.";
  if (subject.audit.standing == Standing::missing) {
    problem = "A source of this certificate is missing.";
  } else if (subject.audit.standing == Standing::mismatch) {
    problem = "This certificate is not about the sources that it names.";
  }
  return html("<div class=\"banner unconfirmed\" id=\"standing\"><b>{}</b> {}</div>\n", problem,
              subject.is_confirmed()
                  ? "Today's files still give the same automata and claim, so this page holds for "
                    "them."
                  : "This page is made from the certificate alone, and uses its core names. It "
                    "says nothing about any file as it is today.");
}

Html verdict_banner(const Subject& subject, const ClaimWords& words, const Html& gist) {
  return html(
      "<header class=\"banner {}\" id=\"verdict\"><h1>{}</h1>\n<p><b>{}</b></p>{}{}</header>\n",
      name_of(words.tone), words.headline,
      subject.is_confirmed() ? about_text(subject) : file_name(subject.audit), gist,
      words.tone == ClaimWords::Tone::limited ? bullets(words.limits) : Html{});
}

Html gist_of_refutation(const Subject& subject, const Explanation& explanation) {
  std::string reason = explanation.reason;
  for (const Side side : kSides) {
    const std::vector<TraceStep>& steps = explanation.traces[side].steps;
    const std::string place = steps.empty() ? "" : steps.back().place;
    if (reason.ends_with(place)) {
      reason.replace(reason.size() - place.size(), place.size(), without_folder(place));
    }
  }
  Html gist = explanation.text
                  ? html("<p>The {} below tells them apart: {}.</p>", subject.noun(), reason)
                  : html("<p>On the packet below, {}.</p>", reason);
  if (!explanation.without_bound.empty()) {
    gist += html("<p>{}</p>", sentence(explanation.without_bound));
  }
  return gist;
}

Html exact_claim(const Audit& audit) {
  const format::Certificate& certificate = audit.valid.value().certificate;
  std::string text;
  try {
    text = certchecker::claim_text(certificate, true);
  } catch (const certchecker::Rejected& too_large) {
    text = too_large.what();
  }
  if (text.size() > kLongestExactClaim) {
    text = "It is too long for this page. certchecker --show prints it.";
  }
  return html(
      "<details class=\"on-screen\"><summary>The claim in the checker's words</summary>{}"
      "</details>\n",
      listing(text));
}

Html claim_section(const Subject& subject, const ClaimWords& words) {
  const bool refuted = words.tone == ClaimWords::Tone::refuted;
  Html content = words.statements.empty()
                     ? html("<p>Nothing is claimed.</p>")
                     : html("<p>For {}:</p>{}", words.packets, bullets(words.statements));
  if (refuted && !words.limits.empty()) {
    content += html("<h3>Its limits</h3>{}", bullets(words.limits));
  } else if (!refuted) {
    std::vector<std::string> open = words.limits;
    open.insert(open.end(), words.not_covered.begin(), words.not_covered.end());
    content += html("<h3>What it does not cover</h3>{}", bullets(open));
  }
  std::vector<std::string> assumptions = words.assumptions;
  if (subject.is_confirmed()) {
    assumptions.emplace_back(
        "The checker judges two automata. That they mean what the sources mean is leapcert's "
        "word.");
  }
  if (!assumptions.empty()) {
    content += html("<h3>Assumptions</h3>{}", bullets(assumptions));
  }
  return html("<section id=\"claim\"><h2>{}</h2>\n{}{}</section>\n",
              refuted ? "The claim that fails" : "What is proved", content,
              exact_claim(subject.audit));
}

Html sources_section(const Subject& subject) {
  Html rows;
  for (const AuditedSource& source : subject.audit.sources) {
    const bool matches = source.state == AuditedSource::State::unchanged;
    rows += html(
        "<tr class=\"{}\"><td>{}</td><td><code>{}</code></td><td class=\"word\">{}</td></tr>\n",
        matches ? "" : "unconfirmed", source.recorded_path, source.sha256,
        matches ? html("unchanged") : html("<b>{}</b>", name_of(source.state)));
  }
  const Provenance& provenance = subject.decoded.provenance;
  std::vector<std::string> words;
  std::ranges::transform(provenance.arguments, std::back_inserter(words), shell_word);
  Html record = html("<p>It says that {} made it, with these arguments:</p>{}",
                     provenance.prover.empty() ? "an unnamed program" : provenance.prover,
                     listing(printable(list_text(words, " "))));
  if (!subject.is_confirmed() && !provenance.assumptions.empty()) {
    record += html("<p>It says that this was assumed:</p>{}", bullets(provenance.assumptions));
  }
  return html(
      R"(<section id="sources"><h2>Sources</h2><p>{}</p>
{}{}</section>
)",
      subject.is_confirmed() || !subject.audit.statement.empty()
          ? "These files were read again for this page, and give exactly the certificate's "
            "automata and claim. Paths start at the certificate."
          : "That it came from these files is the certificate's own word, and is not confirmed.",
      table("sources", html("<th>File</th><th>Recorded SHA-256</th><th>Today</th>"), rows), record);
}

Html recheck_section(const Audit& audit) {
  const std::string name = file_name(audit);
  const std::string bytes = audit.valid.value().certificate.SerializeAsString();
  const std::string word = printable(shell_word(name.starts_with('-') ? "./" + name : name));
  return html(R"(<section id="recheck"><h2>How to check this yourself</h2>
<p>This page is no evidence; the certificate is. It passed the checker before the page was made. It is
<b>{}</b>, of {}, with the SHA-256 <code>{}</code>. In its folder, run:</p>
{}<p>The first needs no solver, no network and no source. It should say “valid {}”. The second also
confirms that the certificate is about the source files.</p></section>
)",
              name, counted(bytes.size(), "byte"), sha256_hex(bytes),
              listing(fmt::format("certchecker {0}\nleapcert audit {0}\n", word)),
              audit.valid.value().refuted_at ? "refutation" : "proof");
}

Page invalid_page(const Audit& audit) {
  const std::string headline = "Invalid: this certificate shows nothing";
  const Html body = html(
      "<header class=\"banner invalid\" id=\"verdict\"><h1>{}</h1><p><b>{}</b></p>{}</header>\n",
      headline, file_name(audit), bullets(audit.findings));
  return {document(headline, body), {Standing::invalid, "invalid", headline, ""}};
}

}  // namespace

Page certificate_page(Audit& audit) {
  if (!audit.valid) {
    return invalid_page(audit);
  }
  const Subject subject(audit);
  const auto* example = std::get_if<Counterexample>(&subject.decoded.evidence);
  const Explanation explanation =
      example != nullptr ? explain(subject.task, *example) : Explanation();
  const ClaimWords words = claim_words(subject, example != nullptr ? &explanation : nullptr);
  Html body = standing_banner(subject);
  if (example != nullptr) {
    body += verdict_banner(subject, words, gist_of_refutation(subject, explanation));
    body += differences_section(explanation);
    body += explanation.text
                ? input_section(subject.noun(), explanation)
                : packet_section(subject, as_lowered(subject.task, *example), explanation);
    body += graphs_section(subject);
    body += paths_section(subject, explanation);
    body += claim_section(subject, words);
  } else {
    // With a notation, the headline is the whole claim.
    const Html gist = subject.is_confirmed() && subject.notation() == nullptr
                          ? html("<p>{}</p>", sentence(claim_in_words(subject.task)))
                          : Html{};
    body += verdict_banner(subject, words, gist);
    body += claim_section(subject, words);
    body += graphs_section(subject);
    body += relation_section(subject, std::get<ProofRelation>(subject.decoded.evidence));
  }
  body += sources_section(subject);
  body += recheck_section(audit);
  return {document(file_name(audit) + " – " + words.headline, body),
          {audit.standing, name_of(words.tone), words.headline, about_text(subject)}};
}

}  // namespace leapcert
