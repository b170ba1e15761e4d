// The words that all forms of a list of changes share. None is escaped yet.
#pragma once

#include "prover/tasks/review/command.h"

namespace leapcert {

// The parser's name or, if it has none, the new file's.
std::string title_of(const DiffReport& report, const diff::ParserDiff& parser);

// How many changes there are, and what is known of all other packets.
std::string headline_of(const diff::ParserDiff& parser);

// Whether the list is complete by a certificate.
bool is_rest_proved(const diff::ParserDiff& parser);

// "change 1", "changes 1, 3".
std::string numbered_changes(const std::vector<size_t>& numbers);

// What follows a condition: " (coarse)", " (behind another)", or nothing.
std::string marks_text(const diff::Change& change);

// What an example needs beside its packet: "port = 7".
std::vector<std::string> inputs_of(const diff::Change& change);

// "14 bytes", "5 bits".
std::string size_text(const BitVector& packet);

// What stands below a list: the meaning of its marks, what is proved, and what that leaves out.
struct Remarks {
  const char* label;
  std::vector<std::string> sentences;  // never none
};
std::vector<Remarks> remarks_of(const diff::ParserDiff& parser);

}  // namespace leapcert
