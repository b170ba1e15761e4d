// Says in words what a valid certificate shows.
#pragma once

#include "certchecker/check.h"

namespace certchecker {

// `text` with the backslash and every byte outside printable ASCII written as \xNN.
std::string printable(std::string_view text);

// A line for each pair.
std::string pairs_text(const Certificate& certificate, const Pairs& pairs);

// Lines that state the claim. Long conditions and lists are left out unless `whole` is set.
std::string claim_text(const Certificate& certificate, bool whole);

// Lines that give the packet of a refutation, and how each side ends on it.
std::string refutation_text(const Certificate& certificate, const TemplatePair& ends, bool whole);

// Lines that repeat the provenance.
std::string provenance_text(const format::Provenance& provenance);

}  // namespace certchecker
