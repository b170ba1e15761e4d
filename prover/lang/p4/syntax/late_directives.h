// A directive after a comment, as in `/* note */ #define X`, is valid by the specification. But p4c
// keeps comments, so that it meets a `#` there and refuses the program. Since such a program has no
// other meaning, the directive is obeyed.
#pragma once

#include <span>
#include <vector>

#include "prover/lang/p4/syntax/token.h"

namespace leapcert::p4 {

// Removes the `#` at each of `places`, which are in order. Throws `InputError` if p4c would put up
// with one, as in a string or an annotation, and so read the program without that directive.
void remove_late_directives(std::vector<Token>& tokens, std::span<const Position> places);

}  // namespace leapcert::p4
