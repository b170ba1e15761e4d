// The two formats of parser-gen (github.com/grg/parser-gen): its input and its output.
#pragma once

#include "prover/frontend/language.h"

namespace leapcert {

extern const Language kParseGraphLanguage;
extern const Language kTcamLanguage;

}  // namespace leapcert
