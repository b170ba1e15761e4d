// The pictures of a dossier's page.
#pragma once

#include "prover/output/html/html.h"
#include "prover/tasks/conform/conformance.h"

namespace leapcert::conform {

// A header has the colour of the protocol that it holds, so that one that is read from the wrong
// place shows as a colour in the wrong place.
class Palette {
 public:
  explicit Palette(const Conformance& result);

  // A class of the style sheet. `group` is a protocol, its title, or a header.
  std::string colour_of(const std::string& group) const;

 private:
  std::map<std::string, size_t> numbers_;
};

// Which header is which protocol, among the matches inside `tunnel`.
Html protocols_picture(const Conformance& result, const std::string& tunnel,
                       const Palette& palette);

// The fields of a protocol by its specification and by the parser, side by side.
Html layout_picture(const Match& match, const Palette& palette);

// Likewise for a frame, with its bytes.
Html frame_picture(const ShownFrame& frame, const Palette& palette);

}  // namespace leapcert::conform
