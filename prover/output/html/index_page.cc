#include "prover/base/text.h"
#include "prover/output/html/html.h"
#include "prover/output/html/pages.h"

namespace leapcert {
namespace {

// With a colon or a hash left in it, a file's name could pass for another kind of address.
std::string link_to(const std::string& path) {
  std::string link;
  for (const char c : path) {
    const bool is_plain = std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '/' ||
                          c == '.' || c == '-' || c == '_';
    link += is_plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return link;
}

const char* standing_words(Standing standing) {
  constexpr std::array kWords = {"valid, sources unchanged", "STALE: a source has changed",
                                 "MISSING a source", "NOT ABOUT its sources", "INVALID"};
  return kWords.at(static_cast<size_t>(standing));
}

Html row_of(const IndexEntry& entry) {
  const PageSummary& summary = entry.summary;
  const bool is_current = summary.standing == Standing::current;
  const char* alarm = summary.standing == Standing::invalid ? "invalid" : "unconfirmed";
  const Html standing = html("{}", standing_words(summary.standing));
  return html(
      "<tr class=\"{}\"><td><a href=\"{}\">{}</a></td><td class=\"{}\">{}<br><small>{}</small></td>"
      "<td>{}</td></tr>\n",
      is_current ? "" : alarm, link_to(entry.page), entry.certificate,
      is_current ? summary.tone : "", summary.headline, summary.about,
      is_current ? standing : html("<b>{}</b>", standing));
}

}  // namespace

std::string index_page(std::vector<IndexEntry> entries) {
  std::ranges::stable_sort(entries, std::greater(),
                           [](const IndexEntry& entry) { return entry.summary.standing; });
  Html rows;
  size_t invalid = 0;
  size_t doubtful = 0;
  size_t refutations = 0;
  for (const IndexEntry& entry : entries) {
    rows += row_of(entry);
    invalid += entry.summary.standing == Standing::invalid ? 1 : 0;
    doubtful += entry.summary.standing != Standing::current ? 1 : 0;
    refutations += entry.summary.tone == "refuted" ? 1 : 0;
  }
  const std::string total = counted(entries.size(), "certificate");
  const std::string headline = doubtful > 0 ? fmt::format("{} of {} {} attention", doubtful, total,
                                                          doubtful == 1 ? "needs" : "need")
                                            : total + ", valid and about today's sources";
  const char* tone = invalid > 0 ? "invalid" : doubtful > 0 ? "unconfirmed" : "limited";
  return document(
      headline,
      html(R"(<header class="banner {}" id="verdict"><h1>{}</h1>
<p>{}, {}, {} invalid. Each page says exactly what is claimed.</p></header>
{}<p>To check them all yourself, run <code>leapcert audit</code> on their folder.</p>
)",
           tone, headline, counted(entries.size() - invalid - refutations, "valid proof"),
           counted(refutations, "valid refutation"), invalid,
           table("index", html("<th>Certificate</th><th>What it shows</th><th>Standing</th>"),
                 rows)));
}

}  // namespace leapcert
