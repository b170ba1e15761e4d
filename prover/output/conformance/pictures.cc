#include "prover/output/conformance/pictures.h"

#include <fmt/format.h>

#include "prover/base/text.h"
#include "prover/lang/api/term_text.h"
#include "prover/tasks/dossier/table.h"

namespace leapcert::conform {
namespace {

constexpr size_t kProtocolColours = 12;  // the classes p0, p1 and so on

// "hdr.vlan[1]" is an element of "hdr.vlan".
std::string without_element(const std::string& header) {
  return header.substr(0, header.find('['));
}

// Rows of bits, in which each field is a box.
class BitGrid {
 public:
  BitGrid(const std::vector<Span>& spans, size_t bits, size_t row_bits, const Palette& palette)
      : owners_(bits), row_bits_(row_bits), palette_(palette) {
    for (const Span& span : spans) {
      for (size_t bit = span.offset; bit < std::min(bits, size_t{span.offset} + span.width);
           ++bit) {
        owners_[bit] = &span;
      }
    }
  }

  // `hex` has the digits of all rows, or none.
  Html row(size_t start, std::string_view hex) const {
    const size_t end = std::min(start + row_bits_, owners_.size());
    Html cells;
    for (size_t bit = start; bit < end && !hex.empty(); bit += 4) {
      cells += html("<code class=\"{} {}\">{}</code>", colour(bit), bit % 8 == 0 ? "high" : "low",
                    hex.substr(bit / 4, 1));
    }
    for (size_t bit = start, stop = start; bit < end; bit = stop) {
      while (stop < end && owners_[stop] == owners_[bit]) {
        ++stop;
      }
      const Span* span = owners_[bit];
      const std::string name = span == nullptr ? "" : span->name.substr(span->name.rfind('.') + 1);
      const std::string hint = span == nullptr
                                   ? "in no field"
                                   : fmt::format("{}: {}, {} from bit {}", span->group, span->name,
                                                 counted(span->width, "bit"), span->offset);
      cells += html(R"(<span class="{}" style="grid-column:span {}" title="{}">{}</span>)",
                    colour(bit), stop - bit, hint, name);
    }
    return html("<div class=\"grid{}\">{}</div>", row_bits_, cells);
  }

  // The headers or protocols that start in a row.
  Html starts(size_t start) const {
    std::vector<std::string> names;
    const Span* last = nullptr;
    for (size_t bit = 0; bit < std::min(start + row_bits_, owners_.size()); ++bit) {
      const Span* span = owners_[bit];
      if (span != nullptr && bit >= start && (last == nullptr || last->group != span->group)) {
        names.push_back(fmt::format("{}, from byte {}", span->group, bit / 8));
      }
      last = span != nullptr ? span : last;
    }
    return names.empty() ? Html{} : html("<div class=\"starts\">{}</div>", list_text(names, "; "));
  }

 private:
  std::string colour(size_t bit) const {
    return owners_[bit] == nullptr ? "unread" : palette_.colour_of(owners_[bit]->group);
  }

  std::vector<const Span*> owners_;  // of each bit, or null
  size_t row_bits_;
  const Palette& palette_;
};

Html side_by_side(const std::vector<Span>& specified, const std::vector<Span>& parsed, size_t bits,
                  const std::string& hex, const Palette& palette) {
  const size_t row_bits = hex.empty() ? 32 : 64;
  const BitGrid left(specified, bits, row_bits, palette);
  const BitGrid right(parsed, bits, row_bits, palette);
  Html rows;
  for (size_t start = 0; start < bits; start += row_bits) {
    rows += html("<tr><td>{}</td><td>{}{}</td><td>{}{}</td></tr>\n", start / 8,
                 hex.empty() ? Html{} : left.starts(start), left.row(start, hex),
                 hex.empty() ? Html{} : right.starts(start), right.row(start, hex));
  }
  return table("packet", html("<th>Byte</th><th>By the specification</th><th>By the parser</th>"),
               rows);
}

size_t end_of_spans(const std::vector<Span>& specified, const std::vector<Span>& parsed) {
  size_t end = 0;
  for (const std::vector<Span>* spans : {&specified, &parsed}) {
    for (const Span& span : *spans) {
      end = std::max(end, size_t{span.offset} + span.width);
    }
  }
  return end;
}

struct ProtocolBox {
  const Match* match = nullptr;
  std::vector<std::string> lines;  // below its title
  size_t column = 0;
  size_t top = 0;

  size_t height() const { return 26 + 14 * lines.size(); }
  size_t middle() const { return top + height() / 2; }
  bool follows(const ProtocolBox& other) const {
    return std::ranges::count(match->parents, other.match->protocol) > 0;
  }
};

// Each goes right of the earlier ones that it follows.
std::vector<ProtocolBox> boxes_in(const Conformance& result, const std::string& tunnel) {
  constexpr size_t kMostLines = 4;
  std::vector<ProtocolBox> boxes;
  for (const Match& match : result.matches) {
    if (match.within != tunnel) {
      continue;
    }
    ProtocolBox box{&match, match.headers};
    if (box.lines.size() > kMostLines) {
      box.lines.resize(kMostLines - 1);
      box.lines.push_back(fmt::format("and {} more", match.headers.size() - box.lines.size()));
    }
    for (const ProtocolBox& earlier : boxes) {
      box.column = box.follows(earlier) ? std::max(box.column, earlier.column + 1) : box.column;
    }
    boxes.push_back(std::move(box));
  }
  return boxes;
}

}  // namespace

Palette::Palette(const Conformance& result) {
  size_t protocols = 0;
  for (const Match& match : result.matches) {
    const auto [entry, is_new] = numbers_.emplace(match.protocol, protocols);
    protocols += is_new ? 1 : 0;
    numbers_.emplace(match.title, entry->second);
    for (const std::string& header : match.headers) {
      numbers_.emplace(without_element(header), entry->second);
    }
  }
}

std::string Palette::colour_of(const std::string& group) const {
  const auto found = numbers_.find(without_element(group));
  return found == numbers_.end() ? "other" : fmt::format("p{}", found->second % kProtocolColours);
}

Html protocols_picture(const Conformance& result, const std::string& tunnel,
                       const Palette& palette) {
  constexpr size_t kGap = 36;
  std::vector<ProtocolBox> boxes = boxes_in(result, tunnel);
  std::vector<size_t> widths;
  std::vector<size_t> heights;
  for (ProtocolBox& box : boxes) {
    widths.resize(std::max(widths.size(), box.column + 1));
    heights.resize(widths.size(), 1);
    widths[box.column] = std::max(widths[box.column], 16 + 8 * printable(box.match->title).size());
    for (const std::string& line : box.lines) {
      widths[box.column] = std::max(widths[box.column], 16 + 7 * printable(line).size());
    }
    box.top = heights[box.column];
    heights[box.column] += box.height() + 10;
  }
  if (boxes.empty()) {
    return {};
  }
  const size_t height = std::ranges::max(heights);
  std::vector<size_t> lefts = {1};
  for (const size_t width : widths) {
    lefts.push_back(lefts.back() + width + kGap);
  }
  for (ProtocolBox& box : boxes) {
    box.top += (height - heights[box.column]) / 2;
  }
  Html shapes;
  for (const ProtocolBox& box : boxes) {
    const size_t left = lefts[box.column];
    for (const ProtocolBox& parent : boxes) {
      if (parent.column + 1 == box.column && box.follows(parent)) {
        shapes += html("<path d=\"M{0} {1}C{2} {1} {2} {3} {4} {3}\"/>\n", left - kGap,
                       parent.middle(), left - kGap / 2, box.middle(), left);
      }
    }
    Html lines = html(R"(<text x="{}" y="{}" class="title">{}</text>)", left + 8, box.top + 17,
                      box.match->title);
    for (size_t index = 0; index < box.lines.size(); ++index) {
      lines += html(R"(<text x="{}" y="{}">{}</text>)", left + 8, box.top + 32 + 14 * index,
                    box.lines[index]);
    }
    shapes += html(
        "<g><rect class=\"{}\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" rx=\"5\"/>{}</g>\n",
        palette.colour_of(box.match->protocol), left, box.top, widths[box.column], box.height(),
        lines);
  }
  return html(
      "<div class=\"picture\"><svg role=\"img\" aria-label=\"Protocols and their headers\" "
      "width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\">\n{2}</svg></div>\n",
      lefts.back() - kGap + 1, height, shapes);
}

Html layout_picture(const Match& match, const Palette& palette) {
  constexpr size_t kMostBits = 4096;
  const size_t bits = end_of_spans(match.by_specification, match.by_parser);
  return side_by_side(match.by_specification, match.by_parser, std::min(bits, kMostBits), "",
                      palette);
}

Html frame_picture(const ShownFrame& frame, const Palette& palette) {
  // To the end of the row after the last field.
  const size_t rows = (end_of_spans(frame.by_specification, frame.by_parser) + 63) / 64 + 1;
  const size_t bytes = std::min(frame.bytes.size(), 8 * rows);
  Html picture = side_by_side(frame.by_specification, frame.by_parser, 8 * bytes,
                              hex_of(frame.bytes), palette);
  if (bytes < frame.bytes.size()) {
    picture += html("<p class=\"aside\">The frame has {}, in no field.</p>",
                    counted(frame.bytes.size() - bytes, "more byte"));
  }
  return picture;
}

}  // namespace leapcert::conform
