#include "prover/engine/certificate/encoder.h"

#include "certchecker/format.h"

namespace leapcert {
namespace {

using Format = format::Term;

int32_t encode_place(Target place) {
  if (is_finished(place)) {
    return place == kAccept ? certchecker::kAccept : certchecker::kReject;
  }
  return static_cast<int32_t>(place);
}

Format::Operator encode_operator(Op op) {
  static const std::map<Op, Format::Operator> operators = {{Op::concat, Format::CONCAT},
                                                           {Op::bit_not, Format::NOT},
                                                           {Op::bit_and, Format::AND},
                                                           {Op::bit_or, Format::OR},
                                                           {Op::bit_xor, Format::XOR},
                                                           {Op::add, Format::ADD},
                                                           {Op::subtract, Format::SUBTRACT},
                                                           {Op::multiply, Format::MULTIPLY},
                                                           {Op::shift_left, Format::SHIFT_LEFT},
                                                           {Op::shift_right, Format::SHIFT_RIGHT},
                                                           {Op::equal, Format::EQUAL},
                                                           {Op::less, Format::LESS},
                                                           {Op::choice, Format::IF}};
  return operators.at(op);
}

Format::Operator encode_symbol(Symbol symbol) {
  const bool left = symbol.side == Side::left;
  switch (symbol.kind) {
    case Symbol::Kind::variable:
      return left ? Format::LEFT_VARIABLE : Format::RIGHT_VARIABLE;
    case Symbol::Kind::buffer:
      return left ? Format::LEFT_BUFFER : Format::RIGHT_BUFFER;
    case Symbol::Kind::window:
      return Format::WINDOW;
    case Symbol::Kind::noise:
      return Format::NOISE;
    default:
      throw std::logic_error("no term of a certificate reads the bits of a leap");
  }
}

format::Claim::Relation encode_relation(Relation relation) {
  if (relation == Relation::equivalent) {
    return format::Claim::EQUIVALENT;
  }
  return relation == Relation::included ? format::Claim::INCLUDED : format::Claim::UNCONSTRAINED;
}

void encode_bits(const BitVector& bits, format::BitString& string) {
  string.set_width(bits.width());
  string.set_bits(bits.to_bytes());
}

void encode_pair(const SharedPair& pair, format::SharedPair& out) {
  out.set_left(pair.left);
  out.set_right(pair.right);
}

template <typename Message>
auto& mutable_side(Message& message, Side side) {
  return side == Side::left ? *message.mutable_left() : *message.mutable_right();
}

}  // namespace

Encoder::Encoder(const Terms& terms) : terms_(terms) {
  certificate_.set_format_version(certchecker::kPlainVersion);
}

uint32_t Encoder::add_term(Format::Operator op, uint32_t width, std::span<const uint32_t> operands,
                           std::optional<uint32_t> index) {
  Format& term = *certificate_.add_terms();
  term.set_op(op);
  term.set_width(width);
  term.mutable_operands()->Add(operands.begin(), operands.end());
  if (index) {
    term.set_index(*index);
  }
  return static_cast<uint32_t>(certificate_.terms_size() - 1);
}

uint32_t Encoder::add_read(Symbol symbol, uint32_t offset, uint32_t width) {
  const auto [read, is_new] = reads_.try_emplace({symbol, offset, width});
  if (is_new) {
    const bool is_variable = symbol.kind == Symbol::Kind::variable;
    read->second = add_term(encode_symbol(symbol), width, {}, is_variable ? symbol.index : offset);
  }
  return read->second;
}

uint32_t Encoder::add_node(const Node& node) {
  std::vector<uint32_t> operands;
  operands.reserve(node.operands.size());
  for (const Term operand : node.operands) {
    operands.push_back(numbers_.at(operand));
  }
  if (node.op == Op::constant) {
    const uint32_t index = add_term(Format::CONSTANT, node.width, {});
    certificate_.mutable_terms()->rbegin()->set_value(node.value.to_bytes());
    return index;
  }
  if (node.op == Op::leaf) {
    if (node.symbol.kind != Symbol::Kind::variable) {
      return add_read(node.symbol, node.offset, node.width);
    }
    const auto& variables = mutable_side(certificate_, node.symbol.side).variables();
    const uint32_t whole_width = variables.at(static_cast<int>(node.symbol.index)).width();
    operands = {add_read(node.symbol, 0, whole_width)};
    if (node.width == whole_width) {
      return operands[0];
    }
  }
  if (node.op == Op::leaf || node.op == Op::slice) {
    return add_term(Format::SLICE, node.width, operands, node.offset);
  }
  return add_term(encode_operator(node.op), node.width, operands);
}

uint32_t Encoder::number(Term term) {
  visit_operands_first(
      terms_, term, [this](Term t) { return numbers_.contains(t); },
      [this](Term t) { numbers_.emplace(t, add_node(terms_[t])); });
  return numbers_.at(term);
}

void Encoder::add_automaton(const Automaton& automaton) {
  format::Automaton& encoded = mutable_side(certificate_, automaton.side);
  for (const Variable& variable : automaton.variables) {
    format::Variable& out = *encoded.add_variables();
    out.set_name(variable.name);
    out.set_width(variable.width);
  }
  const std::vector<uint32_t> ranks = order_states(automaton).rank;
  for (const State& state : automaton.states) {
    const uint32_t rank = ranks[static_cast<size_t>(encoded.states_size())];
    format::State& out = *encoded.add_states();
    out.set_rank(rank);
    out.set_name(state.name);
    out.set_need(state.need);
    out.set_consume(state.consume);
    out.set_noise(state.noise);
    out.set_accepts_at_end(state.accepts_at_end);
    for (const Assignment& assignment : state.assignments) {
      format::Assignment& out_assignment = *out.add_assignments();
      out_assignment.set_variable(assignment.variable);
      out_assignment.set_value(number(assignment.value));
    }
    for (const Case& option : state.cases) {
      format::Case& out_case = *out.add_cases();
      out_case.set_guard(number(option.guard));
      out_case.set_target(encode_place(option.target));
    }
  }
}

void Encoder::add_problem(const Problem& problem) {
  add_automaton(problem.automata.left);
  add_automaton(problem.automata.right);
  format::Claim& claim = *certificate_.mutable_claim();
  claim.set_unit(problem.claim.unit);
  claim.set_endless(problem.claim.endless);
  for (const SharedPair& pair : problem.claim.shared) {
    encode_pair(pair, *claim.add_shared());
  }
  claim.set_relation(encode_relation(problem.claim.relation));
  claim.set_on_accept(number(problem.claim.on_accept));
  if (problem.claim.on_failure) {
    claim.set_on_failure(number(*problem.claim.on_failure));
  }
}

void Encoder::add_relation(const ProofRelation& relation) {
  format::Proof& proof = *certificate_.mutable_proof();
  proof.mutable_initial_entries()->Add(relation.initial_entries.begin(),
                                       relation.initial_entries.end());
  for (const SharedPair& pair : relation.frame) {
    encode_pair(pair, *proof.add_frame());
    certificate_.set_format_version(certchecker::kFrameVersion);
  }
  for (const RelationEntry& entry : relation.entries) {
    format::Entry& out = *proof.add_entries();
    for (const Side side : kSides) {
      mutable_side(out, side).set_place(encode_place(entry.pair[side].place));
      mutable_side(out, side).set_count(entry.pair[side].count);
    }
    for (const auto& [location, value] : entry.definitions) {
      const auto [definition, is_new] = definitions_[location.key()].try_emplace(value);
      if (is_new) {
        const std::array operands = {add_read(location, 0, terms_.width(value)), number(value)};
        definition->second = add_term(Format::EQUAL, 1, operands);
      }
      out.add_definitions(definition->second);
    }
    for (const Term conjunct : entry.conjuncts) {
      out.add_conjuncts(number(conjunct));
    }
    out.mutable_successors()->Add(entry.successors.begin(), entry.successors.end());
    out.mutable_suspended()->Add(entry.suspended.begin(), entry.suspended.end());
  }
}

void Encoder::add_counterexample(const Counterexample& example) {
  format::Refutation& refutation = *certificate_.mutable_refutation();
  encode_bits(example.packet, *refutation.mutable_packet());
  for (const Side side : kSides) {
    format::Start& start = mutable_side(refutation, side);
    for (const BitVector& value : example.stores[side]) {
      start.add_store(value.to_bytes());
    }
    encode_bits(example.noise[side], *start.mutable_noise());
  }
}

}  // namespace leapcert
