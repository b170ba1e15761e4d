#include "prover/base/text.h"
#include "prover/output/html/sections.h"

namespace leapcert {
namespace {

constexpr uint32_t kMostBitsShown = 1U << 16U;

}  // namespace

Html input_section(std::string_view noun, const Explanation& explanation) {
  const BitVector& packet = explanation.packet;
  Html encoded;
  if (packet.width() > 0 && packet.width() <= kMostBitsShown) {
    encoded = html(
        "<details class=\"on-screen\"><summary>As the certificate encodes it, in {}</summary>{}"
        "</details>",
        counted(packet.width(), "bit"), listing(packet.to_packet_hex()));
  }
  return html("<section id=\"input\"><h2>The {}</h2>\n{}{}</section>\n", noun,
              listing(explanation.text.value_or("")), encoded);
}

}  // namespace leapcert
