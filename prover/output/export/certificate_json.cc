// Protobuf's own JSON printer needs reflection, which protobuf-lite lacks. So each field is listed
// here, and a test holds the list to the schema.
#include <fmt/core.h>
#include <nettle/base64.h>

#include <nlohmann/json.hpp>

#include "prover/output/export/formats.h"

namespace leapcert {
namespace {

struct Bytes {
  std::string_view content;
};

std::vector<Bytes> as_bytes(const google::protobuf::RepeatedPtrField<std::string>& strings) {
  std::vector<Bytes> all;
  for (const std::string& content : strings) {
    all.push_back({content});
  }
  return all;
}

// Writes as it goes: a tree of a large proof's hints would take many times its size.
class Writer {
 public:
  std::string text_of(const format::Certificate& certificate) && {
    write(certificate);
    text_ += '\n';
    return std::move(text_);
  }

 private:
  void write(bool value) { text_ += value ? "true" : "false"; }
  void write(uint32_t value) { text_ += std::to_string(value); }
  void write(int32_t value) { text_ += std::to_string(value); }

  // The checker admits only ASCII in names.
  void write(const std::string& name) { text_ += nlohmann::json(name).dump(); }

  void write(Bytes bytes) {
    std::string digits(BASE64_ENCODE_RAW_LENGTH(bytes.content.size()), '\0');
    base64_encode_raw(digits.data(), bytes.content.size(),
                      reinterpret_cast<const uint8_t*>(bytes.content.data()));
    text_ += '"' + digits + '"';
  }

  template <std::derived_from<google::protobuf::MessageLite> Message>
  void write(const Message& message) {
    text_ += '{';
    ++depth_;
    write_fields(message);
    --depth_;
    text_ += '}';
  }

  void separate() {
    if (text_.back() != '{' && text_.back() != '[') {
      text_ += ',';
    }
  }

  void write_key(const char* name) {
    separate();
    text_ += fmt::format("\"{}\":", name);
  }

  template <typename Value>
  void field(const char* name, bool is_set, const Value& value) {
    if (is_set) {
      write_key(name);
      write(value);
    }
  }

  // All but numbers get a line each.
  template <typename List>
  void list(const char* name, const List& items) {
    if (items.empty()) {
      return;
    }
    write_key(name);
    text_ += '[';
    for (const auto& item : items) {
      separate();
      if (!std::is_integral_v<typename List::value_type>) {
        text_ += '\n' + std::string(depth_, ' ');
      }
      write(item);
    }
    text_ += ']';
  }

  void write_fields(const format::Certificate& certificate) {
    field("formatVersion", certificate.has_format_version(), certificate.format_version());
    list("terms", certificate.terms());
    field("left", certificate.has_left(), certificate.left());
    field("right", certificate.has_right(), certificate.right());
    field("claim", certificate.has_claim(), certificate.claim());
    field("provenance", certificate.has_provenance(), certificate.provenance());
    field("proof", certificate.has_proof(), certificate.proof());
    field("refutation", certificate.has_refutation(), certificate.refutation());
  }

  void write_fields(const format::Term& term) {
    field("op", term.has_op(), format::Term::Operator_Name(term.op()));
    field("width", term.has_width(), term.width());
    list("operands", term.operands());
    field("index", term.has_index(), term.index());
    field("value", term.has_value(), Bytes{term.value()});
  }

  void write_fields(const format::Automaton& automaton) {
    list("variables", automaton.variables());
    list("states", automaton.states());
  }

  void write_fields(const format::Variable& variable) {
    field("name", variable.has_name(), variable.name());
    field("width", variable.has_width(), variable.width());
  }

  void write_fields(const format::State& state) {
    field("name", state.has_name(), state.name());
    field("need", state.has_need(), state.need());
    field("consume", state.has_consume(), state.consume());
    field("noise", state.has_noise(), state.noise());
    field("acceptsAtEnd", state.has_accepts_at_end(), state.accepts_at_end());
    list("assignments", state.assignments());
    list("cases", state.cases());
    field("rank", state.has_rank(), state.rank());
  }

  void write_fields(const format::Assignment& assignment) {
    field("variable", assignment.has_variable(), assignment.variable());
    field("value", assignment.has_value(), assignment.value());
  }

  void write_fields(const format::Case& option) {
    field("guard", option.has_guard(), option.guard());
    field("target", option.has_target(), option.target());
  }

  void write_fields(const format::Claim& claim) {
    field("unit", claim.has_unit(), claim.unit());
    field("endless", claim.has_endless(), claim.endless());
    list("shared", claim.shared());
    field("relation", claim.has_relation(), format::Claim::Relation_Name(claim.relation()));
    field("onAccept", claim.has_on_accept(), claim.on_accept());
    field("onFailure", claim.has_on_failure(), claim.on_failure());
  }

  void write_fields(const format::SharedPair& pair) {
    field("left", pair.has_left(), pair.left());
    field("right", pair.has_right(), pair.right());
  }

  void write_fields(const format::Provenance& provenance) {
    field("prover", provenance.has_prover(), Bytes{provenance.prover()});
    list("arguments", as_bytes(provenance.arguments()));
    list("sources", provenance.sources());
    list("assumptions", as_bytes(provenance.assumptions()));
  }

  void write_fields(const format::Source& source) {
    field("path", source.has_path(), Bytes{source.path()});
    field("sha256", source.has_sha256(), Bytes{source.sha256()});
  }

  void write_fields(const format::Proof& proof) {
    list("entries", proof.entries());
    list("initialEntries", proof.initial_entries());
    field("initialWitness", proof.has_initial_witness(), proof.initial_witness());
    list("frame", proof.frame());
  }

  void write_fields(const format::Template& rest) {
    field("place", rest.has_place(), rest.place());
    field("count", rest.has_count(), rest.count());
  }

  void write_fields(const format::Entry& entry) {
    field("left", entry.has_left(), entry.left());
    field("right", entry.has_right(), entry.right());
    list("definitions", entry.definitions());
    list("conjuncts", entry.conjuncts());
    list("successors", entry.successors());
    field("closureWitness", entry.has_closure_witness(), entry.closure_witness());
    field("claimWitness", entry.has_claim_witness(), entry.claim_witness());
    list("suspended", entry.suspended());
  }

  void write_fields(const format::Witness& witness) { list("lemmas", witness.lemmas()); }

  void write_fields(const format::Lemma& lemma) {
    list("literals", lemma.literals());
    list("hints", lemma.hints());
  }

  void write_fields(const format::Refutation& refutation) {
    field("packet", refutation.has_packet(), refutation.packet());
    field("left", refutation.has_left(), refutation.left());
    field("right", refutation.has_right(), refutation.right());
  }

  void write_fields(const format::Start& start) {
    list("store", as_bytes(start.store()));
    field("noise", start.has_noise(), start.noise());
  }

  void write_fields(const format::BitString& string) {
    field("width", string.has_width(), string.width());
    field("bits", string.has_bits(), Bytes{string.bits()});
  }

  std::string text_;
  size_t depth_ = 0;
};

}  // namespace

std::string certificate_json(const format::Certificate& certificate) {
  return Writer().text_of(certificate);
}

}  // namespace leapcert
