#include "prover/lang/p4/syntax/late_directives.h"

#include "prover/base/error.h"

namespace leapcert::p4 {

void remove_late_directives(std::vector<Token>& tokens, std::span<const Position> places) {
  if (places.empty()) {
    return;
  }
  std::vector<Token> kept;
  size_t open = 0;  // brackets of an annotation, which may hold any token
  for (const Token& token : tokens) {
    if (!places.empty() && open == 0 && token.is("#") && token.position.file == places[0].file &&
        token.position.offset == places[0].offset) {
      places = places.subspan(1);
      continue;
    }
    const bool in_annotation = open > 0 || (kept.size() > 1 && kept[kept.size() - 2].is("@"));
    open += in_annotation && (token.is("(") || token.is("[")) ? 1 : 0;
    open -= open > 0 && (token.is(")") || token.is("]")) ? 1 : 0;
    kept.push_back(token);
  }
  if (!places.empty()) {
    throw InputError(places[0],
                     "p4c takes this directive for text, since a comment comes before it");
  }
  tokens = std::move(kept);
}

}  // namespace leapcert::p4
