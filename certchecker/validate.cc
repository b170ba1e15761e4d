#include "certchecker/validate.h"

#include <set>
#include <string_view>

#include "certchecker/limits.h"
#include "certchecker/validate_terms.h"

namespace certchecker {
namespace {

// Names are printed in core text, so none may read as anything but itself.
void check_name(std::string_view name, std::set<std::string_view>& taken) {
  constexpr std::string_view kFirst = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";
  static const std::string kLater = std::string(kFirst) + "0123456789.$";
  require(name.size() <= kMaxNameLength, "the name is over the limit of ", kMaxNameLength,
          " bytes");
  require(name.find_first_of(kFirst) == 0 && name.find_first_not_of(kLater) == std::string::npos,
          "the name is no identifier");
  require(name != "accept" && name != "reject" && name != "goto" && name != "_", "the name '", name,
          "' is reserved");
  require(taken.insert(name).second, "the name '", name, "' is repeated");
}

void check_place(const format::Automaton& automaton, bool is_set, int32_t place) {
  require(is_set, "a place is not set");
  require(place >= kReject && place < automaton.states_size(), "there is no place ", place);
}

void check_state(const TermChecker& terms, const format::Automaton& automaton, Side side,
                 const format::State& state) {
  check_known(state);
  require(state.need() <= kMaxWidth, "the window is over the limit of ", kMaxWidth, " bits");
  require(state.noise() <= kMaxWidth, "the noise is over the limit of ", kMaxWidth, " bits");
  require(state.consume() <= state.need(), "it consumes more than it needs");
  Scope scope;
  scope.variables[side] = true;
  scope.window = state.need();
  scope.noise = state.noise();

  std::set<uint32_t> assigned;
  for (const format::Assignment& assignment : state.assignments()) {
    check_known(assignment);
    const auto& variable = element(automaton.variables(), assignment.variable(), "variable");
    require(assigned.insert(assignment.variable()).second, "it assigns a variable twice");
    terms.check_use(assignment.value(), variable.width(), scope);
  }
  for (const format::Case& option : state.cases()) {
    check_known(option);
    terms.check_use(option.guard(), 1, scope);
    check_place(automaton, option.has_target(), option.target());
    require(state.consume() > 0 || option.target() < 0 ||
                state.rank() < automaton.states(option.target()).rank(),
            "it consumes nothing, and its rank is not below its target's");
  }
}

void check_automaton(const TermChecker& terms, const format::Automaton& automaton, Side side) {
  check_known(automaton);
  std::set<std::string_view> variable_names;
  for (const format::Variable& variable : automaton.variables()) {
    const auto check_variable = [&] {
      check_known(variable);
      check_width(variable.width());
      check_name(variable.name(), variable_names);
    };
    within(check_variable, "variable ", size_t{variable_names.size()});
  }
  require(automaton.states_size() > 0, "it has no state");
  std::set<std::string_view> state_names;
  for (const format::State& state : automaton.states()) {
    within([&] { check_name(state.name(), state_names); }, "state ", state_names.size());
    within([&] { check_state(terms, automaton, side, state); }, "state ", state.name());
  }
}

PairTable check_pairs(const Certificate& certificate, const Pairs& pairs) {
  PairTable table;
  for (const Side side : kSides) {
    table[side].resize(static_cast<size_t>(side_of(certificate, side).variables_size()));
  }
  for (uint32_t index = 0; const format::SharedPair& pair : pairs) {
    check_known(pair);
    std::array<uint32_t, 2> widths = {};
    for (const Side side : kSides) {
      const uint32_t variable = side_of(pair, side);
      widths[side] = element(side_of(certificate, side).variables(), variable, "variable").width();
      require(!table[side][variable], "a variable is shared twice");
      table[side][variable] = index;
    }
    require(widths[kLeft] == widths[kRight], "shared variables differ in width");
    ++index;
  }
  return table;
}

void check_claim(const TermChecker& terms, const Certificate& certificate) {
  const format::Claim& claim = certificate.claim();
  check_known(claim);
  within([&] { check_width(claim.unit()); }, "unit");
  require(claim.has_relation(), "the relation is not set");
  require(claim.has_on_accept(), "on_accept is not set");
  const Scope both_stores{.variables = {true, true}};
  terms.check_use(claim.on_accept(), 1, both_stores);
  if (claim.has_on_failure()) {
    require(!claim.endless(), "on_failure needs finite packets");
    terms.check_use(claim.on_failure(), 1, both_stores);
  }
  check_pairs(certificate, claim.shared());
}

void check_entry_indices(const format::Proof& proof,
                         const google::protobuf::RepeatedField<uint32_t>& indices) {
  for (const uint32_t index : indices) {
    element(proof.entries(), index, "entry");
  }
}

// That definitions keep clear of each other and of the frame is checked where they are substituted.
void check_entry(const TermChecker& terms, const Certificate& certificate,
                 const format::Entry& entry) {
  check_known(entry);
  const TemplatePair templates = templates_of(entry);
  Scope scope{.variables = {true, true}};
  for (const Side side : kSides) {
    const format::Automaton& automaton = side_of(certificate, side);
    const Template& own = templates[side];
    check_known(side_of(entry, side));
    check_place(automaton, side_of(entry, side).has_place(), own.place);
    if (own.finished()) {
      require(own.count <= templates[1 - side].count + 1, "a finished side's count is not cut");
    } else {
      require(own.count < automaton.states(own.place).need(), "a side is not at rest");
      scope.buffer[side] = own.count;
    }
  }
  for (const uint32_t conjunct : entry.conjuncts()) {
    terms.check_use(conjunct, 1, scope);
  }
  for (const uint32_t index : entry.definitions()) {
    terms.check_use(index, 1, scope);
    const Term& definition = term_at(certificate, index);
    require(definition.op() == Term::EQUAL, "a definition is no equality");
    const Term& defined = term_at(certificate, definition.operands(0));
    require(is_variable(defined) ||
                (is_buffer(defined) && defined.width() == scope.buffer[side_of(defined)]),
            "a definition is not of a variable or a whole buffer");
  }
  check_entry_indices(certificate.proof(), entry.successors());
  for (uint32_t least = 0; const uint32_t pair : entry.suspended()) {
    element(certificate.proof().frame(), pair, "pair");
    require(pair >= least, "the suspended pairs do not rise");
    least = pair + 1;
  }
}

void check_proof(const TermChecker& terms, const Certificate& certificate) {
  const format::Proof& proof = certificate.proof();
  check_known(proof);
  check_entry_indices(proof, proof.initial_entries());
  for (int index = 0; index < proof.entries_size(); ++index) {
    within([&] { check_entry(terms, certificate, proof.entries(index)); }, "entry ", index);
  }
}

void check_bit_string(const format::BitString& string) {
  check_known(string);
  check_packed_bits(string.bits(), string.width());
}

void check_start(const format::Automaton& automaton, const format::Start& start) {
  check_known(start);
  require(start.store_size() == automaton.variables_size(), "it has not one value per variable");
  for (int variable = 0; variable < start.store_size(); ++variable) {
    check_packed_bits(start.store(variable), automaton.variables(variable).width());
  }
  check_bit_string(start.noise());
}

void check_refutation(const Certificate& certificate) {
  const format::Refutation& refutation = certificate.refutation();
  check_known(refutation);
  within([&] { check_bit_string(refutation.packet()); }, "packet");
  for (const Side side : kSides) {
    within([&] { check_start(side_of(certificate, side), side_of(refutation, side)); },
           kSideNames[side], " start");
  }
}

}  // namespace

WellFormed::WellFormed(const Certificate& certificate) : certificate_(certificate) {
  const uint32_t version = certificate.format_version();
  require(version == kPlainVersion || version == kFrameVersion, "format version ", version,
          " is not one that this checker knows");
  require(certificate.proof().frame().empty() == (version == kPlainVersion),
          "the format version is 2 exactly if there is a frame");
  check_known(certificate);
  check_known(certificate.provenance());
  for (const format::Source& source : certificate.provenance().sources()) {
    check_known(source);
  }
  const TermChecker terms(certificate);
  for (const Side side : kSides) {
    within([&] { check_automaton(terms, side_of(certificate, side), side); }, kSideNames[side],
           " automaton");
  }
  within([&] { check_claim(terms, certificate); }, "claim");
  if (certificate.has_proof()) {
    within([&] { frame_ = check_pairs(certificate, certificate.proof().frame()); }, "frame");
    within([&] { check_proof(terms, certificate); }, "proof");
  } else {
    require(certificate.has_refutation(), "it has neither a proof nor a refutation");
    within([&] { check_refutation(certificate); }, "refutation");
  }
}

}  // namespace certchecker
