// The result of `diff` in each of its forms. Text from inputs stays text in all of them.
#pragma once

#include "prover/tasks/review/command.h"

namespace leapcert {

std::string diff_text(const DiffReport& report);
std::string diff_json(const DiffReport& report);
std::string diff_markdown(const DiffReport& report);
std::string diff_page(const DiffReport& report);

// The part of the text below the list, which the Markdown quotes.
std::string details_text(const diff::ParserDiff& parser);

}  // namespace leapcert
