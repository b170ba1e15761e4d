// The packet is drawn as in an RFC, 32 bits to a row, once for each side.
#include <set>

#include "prover/base/text.h"
#include "prover/lang/api/term_text.h"
#include "prover/output/html/sections.h"
#include "prover/output/html/style.h"

namespace leapcert {
namespace {

constexpr uint32_t kRowBits = 32;
constexpr uint32_t kRowsAtEachEnd = 64;
constexpr size_t kMostFields = 400;
constexpr size_t kLongestValue = 70;

class PacketWriter {
 public:
  PacketWriter(const Subject& subject, const Counterexample& example,
               const Explanation& explanation)
      : subject_(subject), packet_(example.packet) {
    for (const Side side : kSides) {
      fields_[side] = packet_fields(subject.task.terms, *subject.task.parsers[side],
                                    subject.names[side], example, explanation.traces[side]);
      for (const PacketField& field : fields_[side]) {
        if (!field.header.empty()) {
          colours_.try_emplace(field.header, colours_.size() % kHeaderColours);
        }
      }
      for (const Difference& difference : explanation.differences) {
        differing_[side].insert(difference[side].name);
      }
      differing_[side].erase("");
    }
  }

  Html write() const {
    const uint32_t bits = packet_.width();
    if (bits == 0) {
      return html("<section id=\"packet\"><h2>The packet</h2><p>It is empty.</p></section>\n");
    }
    const bool any_differs = !differing_.left.empty() || !differing_.right.empty();
    return html(
        R"(<section id="packet"><h2>The packet: {}</h2>
<p class="aside">In hex, four bytes to a row, as each side reads it. A colour is a header. A field
is <b><u>underlined</u></b> if that side branched on it{}.</p>
{}<details><summary>All bytes, and each field's value</summary>{}<div class="pair">{}{}</div></details>
</section>
)",
        bits % 8 == 0 ? counted(bits / 8, "byte") : counted(bits, "bit"),
        any_differs ? ", and marked ≠ if it is an output that differs" : "",
        table("packet",
              html("<th>Byte</th><th>{}</th><th>{}</th>", subject_.heading(Side::left),
                   subject_.heading(Side::right)),
              rows()),
        listing(packet_.to_packet_hex()), values_of(Side::left), values_of(Side::right));
  }

 private:
  Html rows() const {
    const uint32_t count = (packet_.width() + kRowBits - 1) / kRowBits;
    Html body;
    for (uint32_t row = 0; row < count; ++row) {
      if (row == kRowsAtEachEnd && count > 2 * kRowsAtEachEnd) {
        row = count - kRowsAtEachEnd;
        body += html("<tr><td>…</td><td colspan=\"2\">{} are not drawn.</td></tr>\n",
                     counted((row - kRowsAtEachEnd) * kRowBits / 8, "byte"));
      }
      const uint32_t from = row * kRowBits;
      const uint32_t to = std::min(from + kRowBits, packet_.width());
      const Sided<std::string> starts{headers_starting(Side::left, from, to),
                                      headers_starting(Side::right, from, to)};
      if (!starts.left.empty() || !starts.right.empty()) {
        body += html("<tr class=\"starts\"><td></td><td>{}</td><td>{}</td></tr>\n", starts.left,
                     starts.right);
      }
      body += html("<tr><td>{}</td><td>{}</td><td>{}</td></tr>\n", from / 8,
                   row_of(Side::left, from, to), row_of(Side::right, from, to));
    }
    return body;
  }

  std::span<const PacketField> fields_in(Side side, uint32_t from, uint32_t to) const {
    const std::vector<PacketField>& fields = fields_[side];
    return {std::ranges::upper_bound(fields, from, {}, &PacketField::offset) - 1,
            std::ranges::lower_bound(fields, to, {}, &PacketField::offset)};
  }

  std::string headers_starting(Side side, uint32_t from, uint32_t to) const {
    std::vector<std::string> starts;
    for (const PacketField& field : fields_in(side, from, to)) {
      if (field.offset >= from && !field.header.empty() &&
          (field.offset == 0 || (&field - 1)->header != field.header)) {
        starts.push_back(field.offset % 8 == 0
                             ? fmt::format("{}, from byte {}", field.header, field.offset / 8)
                             : fmt::format("{}, from bit {}", field.header, field.offset));
      }
    }
    return list_text(starts, "; ");
  }

  std::string classes_of(Side side, const PacketField& field) const {
    return (field.header.empty() ? "unread" : fmt::format("c{}", colours_.at(field.header))) +
           (differing_[side].contains(field.name) ? " differs" : "") +
           (field.is_tested ? " tested" : "");
  }

  static std::string whole_name(const PacketField& field) {
    if (field.name.empty()) {
      return field.header.empty() ? "not read" : field.header;
    }
    return field.name;
  }

  Html row_of(Side side, uint32_t from, uint32_t to) const {
    Html cells;
    for (uint32_t bit = from; bit < to; bit += 4) {
      const uint32_t width = std::min(4U, to - bit);
      const std::string digit = packet_.slice(bit, width).followed_by({4 - width, 0}).to_number();
      cells += html(R"(<code class="{} {}" style="grid-column: span {}">{}</code>)",
                    classes_of(side, fields_in(side, bit, bit + 1)[0]),
                    bit % 8 == 0 ? "high" : "low", width, digit.substr(2));
    }
    for (const PacketField& field : fields_in(side, from, to)) {
      const uint32_t width =
          std::min(to, field.offset + field.width) - std::max(from, field.offset);
      const std::string name = whole_name(field);
      const size_t dot = field.name.rfind('.');
      cells += html(R"(<span class="{}" style="grid-column: span {}" title="{}">{}{}</span>)",
                    classes_of(side, field), width, name + " = " + value_of(field),
                    differing_[side].contains(field.name) ? "≠ " : "",
                    dot == std::string::npos ? name : name.substr(dot + 1));
    }
    return html("<div class=\"bits\">{}</div>", cells);
  }

  std::string value_of(const PacketField& field) const {
    return shortened(packet_.slice(field.offset, field.width).to_number(), kLongestValue);
  }

  Html values_of(Side side) const {
    const std::vector<PacketField>& fields = fields_[side];
    Html body;
    for (const PacketField& field : std::span(fields).first(std::min(fields.size(), kMostFields))) {
      body +=
          html("<tr><td>{}</td><td class=\"word\">{}&#8209;{}</td><td><code>{}</code></td></tr>\n",
               whole_name(field), field.offset, field.offset + field.width - 1, value_of(field));
    }
    if (fields.size() > kMostFields) {
      body += html("<tr><td colspan=\"3\">and {} more</td></tr>\n", fields.size() - kMostFields);
    }
    return html(
        "<div>{}</div>",
        table("values", html("<th>{}</th><th>Bits</th><th>Value</th>", subject_.heading(side)),
              body));
  }

  const Subject& subject_;
  const BitVector& packet_;
  Sided<std::vector<PacketField>> fields_;
  std::map<std::string, size_t> colours_;  // the same header has the same colour on both sides
  Sided<std::set<std::string>> differing_;
};

}  // namespace

Html packet_section(const Subject& subject, const Counterexample& example,
                    const Explanation& explanation) {
  return PacketWriter(subject, example, explanation).write();
}

}  // namespace leapcert
