// The P4-16 front end. docs/p4.md says what it takes, and what it makes of it.
//
//   syntax/    text to tokens to a syntax tree
//   typing/    one parser of that tree, resolved and typed
//   lowering/  runs the typed parser on symbols
//   model/     what it runs on: storage, the packet and core states. It knows no syntax.
#pragma once

#include "prover/frontend/language.h"

namespace leapcert {

extern const Language kP4Language;

}  // namespace leapcert
