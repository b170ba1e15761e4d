#include "certchecker/summary.h"

#include "certchecker/core_text.h"

namespace certchecker {
namespace {

constexpr size_t kLongDetail = 400;

std::string detail(const std::string& lines, bool whole) {
  return whole || lines.size() <= kLongDetail
             ? lines
             : "  (" + std::to_string(lines.size()) + " characters: --show prints them)\n";
}

std::string packets_text(const format::Claim& claim) {
  if (claim.endless()) {
    return "endless stream of bits";
  }
  if (claim.unit() == 1) {
    return "packet of any number of bits";
  }
  return claim.unit() == 8 ? "packet of whole bytes"
                           : "packet of whole " + std::to_string(claim.unit()) + "-bit units";
}

std::string relation_text(format::Claim::Relation relation) {
  if (relation == format::Claim::EQUIVALENT) {
    return "if either parser accepts, both do, at the same offset";
  }
  if (relation == format::Claim::INCLUDED) {
    return "if the left parser accepts, the right one does, at the same offset";
  }
  return "NOTHING is claimed about which parser accepts, or where";
}

std::string bits_text(const format::BitString& string) {
  const std::string size = std::to_string(string.width()) + " bits";
  return size + (string.width() == 0 ? "" : ": " + constant_text(string.bits(), string.width())) +
         "\n";
}

// The starting values that are not zero, and the noise.
std::string start_text(const format::Automaton& automaton, const format::Start& start) {
  std::string lines;
  for (int index = 0; index < automaton.variables_size(); ++index) {
    if (start.store(index).find_first_not_of('\0') != std::string::npos) {
      const format::Variable& variable = automaton.variables(index);
      lines += "  " + variable.name() + " = " +
               constant_text(start.store(index), variable.width()) + "\n";
    }
  }
  return start.noise().width() == 0 ? lines : lines + "  noise of " + bits_text(start.noise());
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  for (const char byte : text) {
    if (byte >= ' ' && byte <= '~' && byte != '\\') {
      result += byte;
    } else {
      result += "\\" + constant_text(std::string(1, byte), 8).substr(1);
    }
  }
  return result;
}

std::string pairs_text(const Certificate& certificate, const Pairs& pairs) {
  std::string lines;
  for (const format::SharedPair& pair : pairs) {
    lines += "  left." + certificate.left().variables(static_cast<int>(pair.left())).name();
    lines += " == right." + certificate.right().variables(static_cast<int>(pair.right())).name();
    lines += "\n";
  }
  return lines;
}

std::string claim_text(const Certificate& certificate, bool whole) {
  const format::Claim& claim = certificate.claim();
  std::string text = "for every " + packets_text(claim) + ", all starting values and all noise,\n";
  if (!claim.shared().empty()) {
    text +=
        "so long as these start equal:\n" + detail(pairs_text(certificate, claim.shared()), whole);
  }
  text += relation_text(claim.relation()) + "\n";
  if (const std::string condition = condition_text(certificate, claim.on_accept());
      condition != "  1\n") {
    text += "and when both accept:\n" + detail(condition, whole);
  }
  if (claim.has_on_failure()) {
    text += "and when neither accepts, their offsets are equal and:\n";
    text += detail(condition_text(certificate, claim.on_failure()), whole);
  }
  return text;
}

std::string refutation_text(const Certificate& certificate, const TemplatePair& ends, bool whole) {
  const format::Refutation& refutation = certificate.refutation();
  std::string text =
      certificate.claim().endless() ? "any stream that starts with " : "the packet of ";
  text += bits_text(refutation.packet());
  for (const Side side : kSides) {
    const format::Automaton& automaton = side_of(certificate, side);
    const int32_t place = ends[side].place;
    text += std::string("the ") + kSideNames[side] + " is at " + place_name(automaton, place);
    text += " after " + std::to_string(refutation.packet().width() - ends[side].count) + " bits";
    if (place >= 0 && !certificate.claim().endless()) {
      text +=
          automaton.states(place).accepts_at_end() ? ", stops and accepts" : ", stops and fails";
    }
    const std::string start = start_text(automaton, side_of(refutation, side));
    text += start.empty() ? "\n" : "; it starts from zeros, but for:\n" + detail(start, whole);
  }
  return text;
}

std::string provenance_text(const format::Provenance& provenance) {
  std::string text = "made by " + printable(provenance.prover()) + ":";
  for (const std::string& argument : provenance.arguments()) {
    text += " " + printable(argument);
  }
  text += "\n";
  for (const format::Source& source : provenance.sources()) {
    text += "sha256 " + printable(source.sha256()) + " " + printable(source.path()) + "\n";
  }
  for (const std::string& assumption : provenance.assumptions()) {
    text += "assumed: " + printable(assumption) + "\n";
  }
  return text;
}

}  // namespace certchecker
