#include "certchecker/summary.h"

#include "certchecker/core_text.h"

namespace certchecker {
namespace {

constexpr size_t kLongDetail = 400;

std::string detail(const std::string& lines, bool whole) {
  return whole || lines.size() <= kLongDetail ? lines : "  (long: --show prints it)\n";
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
  return "nothing about which parser accepts, or where";
}

std::string shared_text(const Certificate& certificate) {
  std::string lines;
  for (const format::SharedPair& pair : certificate.claim().shared()) {
    lines += "  left." + certificate.left().variables(static_cast<int>(pair.left())).name();
    lines += " == right." + certificate.right().variables(static_cast<int>(pair.right())).name();
    lines += "\n";
  }
  return lines;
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

std::string claim_text(const Certificate& certificate, bool whole) {
  const format::Claim& claim = certificate.claim();
  std::string text = "for every " + packets_text(claim) + ", whatever the variables start with,\n";
  if (!claim.shared().empty()) {
    text += "so long as these start equal:\n" + detail(shared_text(certificate), whole);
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

std::string refutation_text(const Certificate& certificate, const TemplatePair& ends) {
  const format::BitString& packet = certificate.refutation().packet();
  std::string text = std::to_string(packet.width()) + " bits";
  text += packet.width() == 0 ? "\n" : ": " + constant_text(packet.bits(), packet.width()) + "\n";
  for (const Side side : kSides) {
    text += kSideNames[side];
    text += ends[side].finished() ? " ends in " : " runs out of bits in state ";
    text += place_name(side_of(certificate, side), ends[side].place);
    text += " at bit " + std::to_string(packet.width() - ends[side].count) + "\n";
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
