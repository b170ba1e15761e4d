#include "prover/base/error.h"
#include "prover/tasks/claim/restating.h"
#include "prover/tasks/prove/answer.h"

namespace leapcert {
namespace {

const char* relation_in_words(ClaimKind claim) {
  switch (claim) {
    case ClaimKind::outputs:
      return "neither accepts, or both accept at one offset with the same outputs";
    case ClaimKind::errors:
      return "both accept or both fail, at one offset, with the same outputs and error";
    case ClaimKind::language:
      return "neither accepts, or both accept at one offset";
    case ClaimKind::inclusion:
      return "if the left accepts, the right accepts at the same offset";
    case ClaimKind::refines:
      return "neither accepts, or both accept at one offset and the right has each output that "
             "the left defines";
    case ClaimKind::none:
      break;
  }
  return "either may accept without the other";
}

std::string unconditional_claim(const Task& task) {
  const Claim& claim = task.lowered_problem().claim;
  const bool is_inclusion = task.claim == ClaimKind::inclusion;
  if (const Notation* notation = task.parsers.left->notation.get()) {
    return is_inclusion ? fmt::format("every {} of the left is one of the right", notation->noun())
                        : "both have the same " + notation->plural();
  }
  if (is_grammar_against_parser(task)) {
    const char* matches = "the grammar matches it";
    const char* accepts = "the parser accepts it and leaves no payload";
    const bool grammar_first = task.parsers.left->strings != nullptr;
    return fmt::format("on every string of {}, {} {} {}", claim.unit == 8 ? "bytes" : "bits",
                       grammar_first ? matches : accepts, is_inclusion ? "only if" : "exactly if",
                       grammar_first ? accepts : matches);
  }
  if (task.parsers.left->only_regular && task.claim != ClaimKind::none) {
    return fmt::format("on every regular packet of the left, both accept at one offset{}",
                       task.claim == ClaimKind::outputs ? " with the same outputs" : "");
  }
  const char* packets = claim.unit == 8 ? "packet of whole bytes" : "packet of any number of bits";
  return fmt::format("on every {}, {}", claim.endless ? "endless stream of bytes" : packets,
                     relation_in_words(task.claim));
}

}  // namespace

std::string claim_in_words(const Task& task) {
  std::string words = unconditional_claim(task);
  if (const auto depth = std::max(task.parsers.left->depth, task.parsers.right->depth)) {
    words += fmt::format(", with recursion bounded at depth {}", *depth);
  }
  for (const Side side : kSides) {
    for (const Task::Filter& filter : task.filters) {
      if (filter.side == side) {
        words += fmt::format("; the {} accepts only if {}", name_of(side), filter.text);
      }
    }
  }
  for (const Task::Requirement& requirement : task.requirements) {
    words += "; when both accept, " + requirement.text;
  }
  return words;
}

std::string vacuity_note(const Task& task) {
  const ClaimKind claim = task.claim;
  if (const Notation* notation = task.parsers.left->notation.get()) {
    return fmt::format("the claim holds only because {} {}",
                       claim == ClaimKind::inclusion ? "the left has no" : "neither has any",
                       notation->noun());
  }
  if (task.undefined_path) {
    return "the claim holds only because the left accepts no packet on a path that is defined";
  }
  if (claim == ClaimKind::errors) {
    return "no packet is accepted by either parser, so only their failures were compared";
  }
  const char* by_whom = claim == ClaimKind::inclusion ? "the left parser"
                        : claim == ClaimKind::none    ? "both parsers"
                                                      : "either parser";
  return fmt::format("the claim holds only because no packet is accepted by {}", by_whom);
}

}  // namespace leapcert
