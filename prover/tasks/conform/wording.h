// Parts of the sentence in a row.
#pragma once

#include "prover/tasks/conform/plan.h"

namespace leapcert::conform {

// "up to 3 words of options", or "1 word of options".
std::string depth_in_words(uint32_t depth, std::string nouns);

// "a is", or "a, b and c are".
std::string subject_and_verb(std::vector<std::string> names);

// How a run came to hold other bits in a header than those at byte `due` of the frame `about`.
std::string misreading_in_words(const Subject& subject, const Probe& probe, uint32_t due,
                                const std::string& about, const Device& device);

}  // namespace leapcert::conform
