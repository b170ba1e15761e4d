#include <fmt/format.h>

#include <set>

#include "prover/base/text.h"
#include "prover/lang/api/term_text.h"
#include "prover/output/conformance/dossier_style.h"
#include "prover/output/conformance/forms.h"
#include "prover/output/conformance/pictures.h"

namespace leapcert::conform {
namespace {

constexpr size_t kOpenFindings = 3;

constexpr std::array<std::pair<Outcome, const char*>, 6> kMeanings = {{
    {Outcome::deviates,
     "The parser misreads or fails a well-formed frame. That frame is shown below."},
    {Outcome::conforms,
     "The parser does what is required, on every frame of that kind. “Up to” gives the depth, such "
     "as the number of tags, beyond which it stops."},
    {Outcome::stops, "The parser misreads nothing, but does not always read as far as the header."},
    {Outcome::unchecked,
     "The parser accepts a malformed frame. A later stage of the program may still drop it."},
    {Outcome::absent, "The parser does not read this protocol there, so nothing is claimed."},
    {Outcome::unknown, "There was no answer within a limit, so nothing is claimed."},
}};

Html badge(Outcome outcome, std::optional<uint32_t> up_to = {}) {
  return html("<span class=\"verdict {}\">{}</span>", name_of(outcome),
              verdict_words(outcome, up_to));
}

// A sentence may start with one of the program's names, whose case must stay.
std::string with_stop(const std::string& text) {
  return text.starts_with("the ") || text.starts_with("in ") ? sentence(text) : text + ".";
}

class DossierPage {
 public:
  explicit DossierPage(const Dossier& dossier)
      : dossier_(dossier), result_(dossier.result), palette_(dossier.result) {}

  std::string whole() const {
    Html body = banner();
    if (result_.starts_with_ethernet) {
      body += html(
          R"(<nav>{}<a href="#table">All requirements</a><a href="#protocols">Which header is which protocol</a><a href="#layouts">Field layouts</a><a href="#assumptions">Assumptions</a><a href="#recheck">How to check this</a></nav>)",
          result_.count(Outcome::deviates) > 0 ? html("<a href=\"#deviations\">Deviations</a>")
                                               : Html{});
      for (const Html& section : {key(), deviations(), requirements(), protocols(), layouts()}) {
        body += section;
      }
    }
    body += assumptions();
    body += recheck();
    return document(file_name() + " – " + headline(), body, kDossierStyle);
  }

 private:
  std::string file_name() const {
    const std::string path = path_of(dossier_.request.file);
    return dossier_.request.file.substr(path.rfind('/') + 1);
  }

  std::string headline() const {
    if (!result_.starts_with_ethernet) {
      return "Nothing is certified: the parser does not start with Ethernet";
    }
    const std::string all = counted(result_.rows.size(), "requirement");
    const size_t count = result_.count(result_.outcome());
    switch (result_.outcome()) {
      case Outcome::deviates:
        return fmt::format("The parser deviates from {} of {}", count, all);
      case Outcome::unknown:
        return fmt::format("Undecided: no answer for {} of {}", count, all);
      case Outcome::conforms:
        return fmt::format("No deviation: the parser conforms to {} of {}", count, all);
      default:
        return "Nothing is certified: the parser conforms to no requirement";
    }
  }

  Html banner() const {
    const Outcome outcome = result_.outcome();
    const char* tone = outcome == Outcome::deviates   ? "refuted"
                       : outcome == Outcome::conforms ? "proved"
                                                      : "unconfirmed";
    const ConformRequest& request = dossier_.request;
    return html(
        "<header class=\"banner {}\" id=\"verdict\"><h1>{}</h1>\n<p><b>{}</b>{}, judged as "
        "{}.</p>\n<p>{}</p>{}</header>\n",
        tone, headline(), file_name(), result_.parser.empty() ? "" : ", parser " + result_.parser,
        request.role == Role::transit ? "a device that forwards frames" : "an endpoint",
        sentence(counts_in_words(result_)),
        request.only.empty() ? Html{}
                             : html("<p><b>Only these requirements were asked: {}.</b></p>",
                                    fmt::format("{}", fmt::join(request.only, ", "))));
  }

  Html key() const {
    Html rows;
    for (const auto& [outcome, meaning] : kMeanings) {
      if (outcome != Outcome::unknown || result_.count(outcome) > 0) {
        rows += html("<tr><td>{}</td><td>{}</td><td>{}</td></tr>\n", badge(outcome),
                     result_.count(outcome), meaning);
      }
    }
    return html(
        R"(<section id="key"><p>The parser is the part of a packet program that finds the headers in a frame. Each
requirement is about one kind of frame. “Conforms” is proved for all frames of that kind, not tested on a few.</p>
{}</section>
)",
        table("key", html("<th>Verdict</th><th>Rows</th><th>Meaning</th>"), rows));
  }

  size_t number_of(const Row& row) const {
    return static_cast<size_t>(&row - result_.rows.data()) + 1;
  }

  Html finding(const Row& row, size_t frame_number) const {
    Html content = html("<p>{} requires otherwise of {}.</p>", row.source, row.about);
    if (!row.place.empty()) {
      const auto line = dossier_.lines.find(row.place);
      content += html("<p>In the source, at <code>{}</code></p>{}", row.place,
                      line == dossier_.lines.end() ? Html{} : listing(line->second));
    }
    if (row.frame) {
      content += frame_picture(*row.frame, palette_);
      content += html(
          "<p class=\"aside\">This is frame {} of {}. To see the parser run on it, give "
          "<code>leapcert run</code> the program and:</p>{}",
          frame_number, kFramesName,
          listing("--hex " + hex_of(row.frame->prefix + row.frame->bytes)));
    }
    return html(
        "<details class=\"finding\"{}><summary><b>{}</b>: {}</summary><div "
        "id=\"row{}\">\n{}</div></details>\n",
        frame_number <= kOpenFindings ? " open" : "", row_name(row.requirement, row.within),
        with_stop(row.text), number_of(row), content);
  }

  Html deviations() const {
    Html findings;
    size_t frames = 0;
    for (const Row& row : result_.rows) {
      if (row.outcome == Outcome::deviates) {
        frames += row.frame ? 1 : 0;
        findings += finding(row, frames);
      }
    }
    return findings.empty() ? findings
                            : html(R"(<section id="deviations"><h2>Deviations</h2>
<p>Each frame is shown twice, in hex: cut into the specification's fields, and into the parser's. A header has
the colour of its protocol, so look for where the colours differ. Hatched bytes are in no field.</p>
{}</section>
)",
                                   findings);
  }

  Html evidence(const Row& row) const {
    Html items;
    for (const std::string& name : row.certificates) {
      items += html("<li>{} <code>{}</code></li>\n",
                    with_stop(result_.certificates.at(name).statement), name);
    }
    Html paths;
    for (const std::string& path : row.paths) {
      paths += html("<li><code>{}</code></li>\n", path);
    }
    return items.empty() ? items
                         : html(
                               "<details><summary>{}</summary>Frames:<ul>{}</ul>Evidence:<ul>{}</"
                               "ul></details>",
                               counted(row.certificates.size(), "certificate"), paths, items);
  }

  Html requirements_in(const std::string& tunnel) const {
    Html rows;
    std::vector<std::string> absent;
    for (const Row& row : result_.rows) {
      if (row.within == tunnel && row.outcome == Outcome::absent) {
        absent.push_back(row.requirement);
      } else if (row.within == tunnel) {
        const bool deviates = row.outcome == Outcome::deviates;
        rows += html(
            "<tr "
            "class=\"{}\"><td><b>{}</b><br><small>{}</small></td><td>{}</td><td>{}</td><td>{}{}{}</"
            "td></tr>\n",
            deviates ? "parted" : "", row.requirement, row.about, row.source,
            badge(row.outcome, row.up_to), with_stop(row.text),
            deviates ? html(" <a href=\"#row{}\">See the frame.</a>", number_of(row)) : Html{},
            evidence(row));
      }
    }
    if (!absent.empty()) {
      rows += html("<tr><td colspan=\"2\">{}</td><td>{}</td><td>{}</td></tr>\n",
                   counted(absent.size(), rows.empty() ? "requirement" : "more requirement"),
                   badge(Outcome::absent),
                   html("<details><summary>Their names</summary>{}</details>",
                        fmt::format("{}", fmt::join(absent, ", "))));
    }
    return table(
        "requirements",
        html("<th>Requirement</th><th>Source</th><th>Verdict</th><th>What the parser does</th>"),
        rows);
  }

  std::string title_of(const std::string& protocol) const {
    const auto match = std::ranges::find(result_.matches, protocol, &Match::protocol);
    return match == result_.matches.end() ? protocol : match->title;
  }

  Html requirements() const {
    Html tables;
    std::vector<std::string> unread;
    for (const std::string& tunnel : tunnels_of(result_)) {
      if (is_unread(result_, tunnel)) {
        unread.push_back(tunnel);
        continue;
      }
      Conformance part;
      std::ranges::copy_if(result_.rows, std::back_inserter(part.rows),
                           [&](const Row& row) { return row.within == tunnel; });
      tables += tunnel.empty()
                    ? requirements_in(tunnel)
                    : html("<details><summary><b>Inside {}</b>: {}</summary>\n{}</details>\n",
                           tunnel, counts_in_words(part), requirements_in(tunnel));
    }
    if (!unread.empty()) {
      tables += html("<p>{} The parser reads nothing inside these tunnels: {}.</p>\n",
                     badge(Outcome::absent), fmt::format("{}", fmt::join(unread, ", ")));
    }
    return html("<section id=\"table\"><h2>All requirements</h2>\n{}</section>\n", tables);
  }

  Html protocols() const {
    std::vector<std::string> tunnels;
    for (const Match& match : result_.matches) {
      add_once(tunnels, match.within);
    }
    Html pictures;
    for (const std::string& tunnel : tunnels) {
      pictures += html("<figure class=\"{}\">{}{}</figure>\n", tunnel.empty() ? "wide" : "",
                       tunnel.empty() ? Html{} : html("<figcaption>Inside {}</figcaption>", tunnel),
                       protocols_picture(result_, tunnel, palette_));
    }
    return html(R"(<section id="protocols"><h2>Which header is which protocol</h2>
<p>Headers are found by where the parser reads them from, whatever their names. Each box is a protocol, with
the headers that hold it. Lines join it to the nearest protocols that it follows; its layout below lists them all.</p>
<div class="pair">{}</div></section>
)",
                pictures);
  }

  Html layouts() const {
    Html all;
    std::set<std::pair<std::string, std::vector<std::string>>> shown;
    for (const Match& match : result_.matches) {
      if (shown.emplace(match.protocol, match.headers).second) {
        std::vector<std::string> parents;
        for (const std::string& parent : match.parents) {
          add_once(parents, title_of(parent));
        }
        all += html("<details{}><summary><b>{}</b>{}: {}</summary>{}{}</details>\n",
                    match.within.empty() ? " open" : "", match.title,
                    match.within.empty() ? "" : " inside " + match.within, list_text(match.headers),
                    parents.empty() ? Html{}
                                    : html("<p class=\"aside\">Found behind {}.</p>",
                                           fmt::format("{}", fmt::join(parents, ", "))),
                    layout_picture(match, palette_));
      }
    }
    return html(
        "<section id=\"layouts\"><h2>Field layouts</h2>\n<p>Each line is 32 bits. Point at a field "
        "for its full name.</p>\n{}</section>\n",
        all);
  }

  Html assumptions() const {
    std::vector<std::string> all = result_.assumptions;
    all.emplace_back(
        "Only the parser is judged, and not what the rest of the program does with a frame.");
    all.emplace_back(
        "The certificates are about automata. That these mean what the program and the "
        "specifications mean is leapcert's word.");
    return html("<section id=\"assumptions\"><h2>Assumptions</h2>\n{}{}</section>\n", bullets(all),
                result_.notes.empty() ? Html{} : html("<h3>Notes</h3>{}", bullets(result_.notes)));
  }

  Html recheck() const {
    const Origin& origin = dossier_.origin;
    Html rows;
    for (const Provenance::Source& source : origin.sources) {
      rows += html("<tr><td>{}</td><td><code>{}</code></td></tr>\n", source.path, source.sha256);
    }
    std::string command = "leapcert";
    for (const std::string& argument : origin.arguments) {
      command += " " + shell_word(argument);
    }
    return html(R"(<section id="recheck"><h2>How to check this yourself</h2>
<p>This page is no evidence; the dossier's {} are. In its folder, run:</p>
{}<p>It derives the table, this page and the frames again from the sources, and fails if any file was changed or
lost. To check the certificates alone, with a small program that needs no solver and no source:</p>
{}<p>Each should be a “valid proof” or a “valid refutation”, as {} lists it. A refutation is no fault in
itself: many only show that a kind of frame exists.</p>
<p>{} made the dossier from these files, whose paths start at its folder:</p>
{}{}</section>
)",
                counted(result_.certificates.size(), "certificate"), listing("leapcert audit ."),
                listing("find . -name '*.cert' -exec certchecker {} +"), kIndexName, origin.prover,
                listing(printable(command)),
                table("sources", html("<th>File</th><th>SHA-256</th>"), rows));
  }

  const Dossier& dossier_;
  const Conformance& result_;
  const Palette palette_;
};

}  // namespace

std::string dossier_page(const Dossier& dossier) { return DossierPage(dossier).whole(); }

}  // namespace leapcert::conform
