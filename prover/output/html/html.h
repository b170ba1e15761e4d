// HTML that is built so that no text can become markup.
#pragma once

#include <fmt/core.h>

#include <string>
#include <vector>

namespace leapcert {

// Markup. A plain string is text, and is escaped on its way in.
struct Html {
  std::string markup;

  bool empty() const { return markup.empty(); }
  Html& operator+=(const Html& more) {
    markup += more.markup;
    return *this;
  }
};

std::string markup_of(std::string_view text);
inline std::string markup_of(const Html& html) { return html.markup; }
inline std::string markup_of(std::integral auto number) { return std::to_string(number); }

// Fills each {} of the markup `pattern`. An attribute that takes text must be in double quotes.
template <size_t Size, typename... Parts>
Html html(const char (&pattern)[Size], const Parts&... parts) {
  return {fmt::format(fmt::runtime(pattern), markup_of(parts)...)};
}

// Nothing if there are no items.
Html bullets(const std::vector<std::string>& items);

// Preformatted lines.
Html listing(std::string_view lines);

// `headings` are the <th> cells, and `rows` the <tr> elements.
Html table(std::string_view style, const Html& headings, const Html& rows);

// A whole page, which forbids the browser to load or run anything.
std::string document(std::string_view title, const Html& body, const char* own_style = "");

// So that a reader can paste a command, whatever a file is called.
std::string shell_word(const std::string& word);

// `text` with its first letter a capital, and a full stop.
std::string sentence(std::string text);

}  // namespace leapcert
