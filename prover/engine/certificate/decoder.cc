#include "prover/engine/certificate/decoder.h"

namespace leapcert {
namespace {

using Format = format::Term;

template <typename Message>
const auto& part_for(const Message& message, Side side) {
  return side == Side::left ? message.left() : message.right();
}

Target decode_place(int32_t place) {
  if (place < 0) {
    return place == certchecker::kAccept ? kAccept : kReject;
  }
  return static_cast<Target>(place);
}

Relation decode_relation(format::Claim::Relation relation) {
  if (relation == format::Claim::EQUIVALENT) {
    return Relation::equivalent;
  }
  return relation == format::Claim::INCLUDED ? Relation::included : Relation::unconstrained;
}

// The variable or buffer that `term` reads.
Symbol location_of(const Format& term) {
  const Side side = certchecker::side_of(term) == certchecker::kLeft ? Side::left : Side::right;
  return certchecker::is_buffer(term) ? Symbol::buffer(side) : Symbol::variable(side, term.index());
}

BitVector decode_bits(const format::BitString& string) {
  return BitVector::from_bytes(string.bits(), string.width());
}

Counterexample decode_refutation(const format::Refutation& refutation, const Problem& problem) {
  Counterexample example;
  example.packet = decode_bits(refutation.packet());
  for (const Side side : kSides) {
    const format::Start& start = part_for(refutation, side);
    Store& store = example.stores[side];
    for (const std::string& value : start.store()) {
      const uint32_t width = problem.automata[side].variables[store.size()].width;
      store.push_back(BitVector::from_bytes(value, width));
    }
    example.noise[side] = decode_bits(start.noise());
  }
  return example;
}

Provenance decode_provenance(const format::Provenance& encoded) {
  Provenance provenance;
  provenance.prover = encoded.prover();
  provenance.arguments.assign(encoded.arguments().begin(), encoded.arguments().end());
  for (const format::Source& source : encoded.sources()) {
    provenance.sources.push_back({source.path(), source.sha256()});
  }
  provenance.assumptions.assign(encoded.assumptions().begin(), encoded.assumptions().end());
  return provenance;
}

// Builds a term only once something uses it.
class Decoder {
 public:
  Decoder(const format::Certificate& certificate, Terms& terms)
      : certificate_(certificate),
        terms_(terms),
        built_(static_cast<size_t>(certificate.terms_size())) {}

  Automaton automaton(Side side) {
    Automaton result;
    result.side = side;
    for (const format::Variable& variable : part_for(certificate_, side).variables()) {
      result.variables.push_back({variable.name(), variable.width()});
    }
    for (const format::State& encoded : part_for(certificate_, side).states()) {
      result.states.push_back(state(encoded));
    }
    return result;
  }

  Claim claim() {
    const format::Claim& encoded = certificate_.claim();
    Claim result;
    result.unit = encoded.unit();
    result.endless = encoded.endless();
    for (const format::SharedPair& pair : encoded.shared()) {
      result.shared.push_back({pair.left(), pair.right()});
    }
    result.relation = decode_relation(encoded.relation());
    result.on_accept = term(encoded.on_accept());
    if (encoded.has_on_failure()) {
      result.on_failure = term(encoded.on_failure());
    }
    return result;
  }

  ProofRelation relation() {
    const format::Proof& proof = certificate_.proof();
    ProofRelation result;
    for (const format::Entry& encoded : proof.entries()) {
      result.entries.push_back(entry(encoded));
    }
    for (const format::SharedPair& pair : proof.frame()) {
      result.frame.push_back({pair.left(), pair.right()});
    }
    result.initial_entries.assign(proof.initial_entries().begin(), proof.initial_entries().end());
    return result;
  }

 private:
  State state(const format::State& encoded) {
    State result;
    result.name = encoded.name();
    result.need = encoded.need();
    result.consume = encoded.consume();
    result.noise = encoded.noise();
    result.accepts_at_end = encoded.accepts_at_end();
    for (const format::Assignment& assignment : encoded.assignments()) {
      result.assignments.push_back({assignment.variable(), term(assignment.value())});
    }
    for (const format::Case& option : encoded.cases()) {
      result.cases.push_back({term(option.guard()), decode_place(option.target())});
    }
    return result;
  }

  RelationEntry entry(const format::Entry& encoded) {
    RelationEntry result;
    for (const Side side : kSides) {
      const format::Template& own = part_for(encoded, side);
      result.pair[side] = {decode_place(own.place()), own.count()};
    }
    // The equality itself is not built, since simplifying it could lose what it defines.
    for (const uint32_t index : encoded.definitions()) {
      const Format& equality = certchecker::term_at(certificate_, index);
      const Format& defined = certchecker::term_at(certificate_, equality.operands(0));
      result.definitions.push_back({location_of(defined), term(equality.operands(1))});
    }
    for (const uint32_t conjunct : encoded.conjuncts()) {
      result.conjuncts.push_back(term(conjunct));
    }
    result.successors.assign(encoded.successors().begin(), encoded.successors().end());
    result.suspended.assign(encoded.suspended().begin(), encoded.suspended().end());
    return result;
  }

  Term term(uint32_t root) {
    certchecker::visit_operands_first(
        certificate_, root, [this](uint32_t index) { return built_[index].has_value(); },
        [this](uint32_t index) {
          built_[index] = build(certchecker::term_at(certificate_, index));
        });
    return *built_[root];
  }

  Term build(const Format& encoded) {
    std::vector<Term> operands;
    for (const uint32_t operand : encoded.operands()) {
      operands.push_back(*built_[operand]);
    }
    switch (encoded.op()) {
      case Format::CONSTANT:
        return terms_.constant(BitVector::from_bytes(encoded.value(), encoded.width()));
      case Format::LEFT_VARIABLE:
      case Format::RIGHT_VARIABLE:
        return terms_.leaf(location_of(encoded), 0, encoded.width());
      case Format::LEFT_BUFFER:
      case Format::RIGHT_BUFFER:
        return terms_.leaf(location_of(encoded), encoded.index(), encoded.width());
      case Format::WINDOW:
        return terms_.window(encoded.index(), encoded.width());
      case Format::NOISE:
        return terms_.noise(encoded.index(), encoded.width());
      case Format::SLICE:
        return terms_.slice(operands[0], encoded.index(), encoded.width());
      case Format::CONCAT:
        return terms_.concat(operands);
      case Format::NOT:
        return terms_.bit_not(operands[0]);
      case Format::AND:
        return terms_.bit_and(operands[0], operands[1]);
      case Format::OR:
        return terms_.bit_or(operands[0], operands[1]);
      case Format::XOR:
        return terms_.bit_xor(operands[0], operands[1]);
      case Format::ADD:
        return terms_.add(operands[0], operands[1]);
      case Format::SUBTRACT:
        return terms_.subtract(operands[0], operands[1]);
      case Format::MULTIPLY:
        return terms_.multiply(operands[0], operands[1]);
      case Format::SHIFT_LEFT:
        return terms_.shift_left(operands[0], operands[1]);
      case Format::SHIFT_RIGHT:
        return terms_.shift_right(operands[0], operands[1]);
      case Format::EQUAL:
        return terms_.equal(operands[0], operands[1]);
      case Format::LESS:
        return terms_.less(operands[0], operands[1]);
      case Format::IF:
        return terms_.choice(operands[0], operands[1], operands[2]);
    }
    throw std::logic_error("a well-formed term has a known operator");
  }

  const format::Certificate& certificate_;
  Terms& terms_;
  std::vector<std::optional<Term>> built_;
};

}  // namespace

Decoded decode(const certchecker::WellFormed& checked, Terms& terms) {
  const format::Certificate& certificate = checked.certificate();
  Decoder decoder(certificate, terms);
  Decoded decoded;
  for (const Side side : kSides) {
    decoded.problem.automata[side] = decoder.automaton(side);
  }
  decoded.problem.claim = decoder.claim();
  if (certificate.has_proof()) {
    decoded.evidence = decoder.relation();
  } else {
    decoded.evidence = decode_refutation(certificate.refutation(), decoded.problem);
  }
  decoded.provenance = decode_provenance(certificate.provenance());
  return decoded;
}

}  // namespace leapcert
