#include "prover/output/html/html.h"

#include "prover/base/text.h"
#include "prover/output/html/style.h"

namespace leapcert {

std::string markup_of(std::string_view text) { return xml_escaped(printable(text)); }

Html bullets(const std::vector<std::string>& items) {
  Html list;
  for (const std::string& item : items) {
    list += html("<li>{}</li>\n", item);
  }
  return items.empty() ? list : html("<ul>\n{}</ul>\n", list);
}

Html listing(std::string_view lines) {
  Html content;
  while (!lines.empty()) {
    const std::string_view line = lines.substr(0, lines.find('\n'));
    content += html("{}\n", line);
    lines.remove_prefix(std::min(lines.size(), line.size() + 1));
  }
  return html("<pre>{}</pre>\n", content);
}

Html table(std::string_view style, const Html& headings, const Html& rows) {
  return html("<table class=\"{}\">\n<thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody></table>\n",
              style, headings, rows);
}

std::string document(std::string_view title, const Html& body, const char* own_style) {
  return html(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{}</title>
<style>{}{}</style>
</head>
<body>
{}</body>
</html>
)",
              title, Html{kStyle}, Html{own_style}, body)
      .markup;
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("_-+./=,:").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) {
    return word;
  }
  std::string quoted = "'";
  for (const char c : word) {
    quoted += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  }
  return quoted + "'";
}

std::string sentence(std::string text) {
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') {
    text[0] = static_cast<char>(text[0] - 'a' + 'A');
  }
  return text + ".";
}

}  // namespace leapcert
