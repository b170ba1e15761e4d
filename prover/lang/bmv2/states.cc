#include "prover/lang/bmv2/states.h"

#include "prover/base/text.h"
#include "prover/lang/bmv2/extraction.h"
#include "prover/lang/bmv2/value_sets.h"
#include "prover/lang/machine/draft.h"

namespace leapcert::bmv2 {
namespace {

uint32_t padded(uint32_t width) { return (width + 7) / 8 * 8; }

// What a state branches on. The switch pads each part in front to whole bytes.
struct Key {
  std::vector<Term> parts;
  uint32_t padded_width = 0;
};

// A transition's value or mask.
BitVector read_pattern(const Json& pattern, const Key& key) {
  if (pattern.hex() < 0 || pattern.hex_bytes() != key.padded_width / 8) {
    pattern.refuse("the key has {}, and the switch does not load a transition on '{}'",
                   counted(key.padded_width / 8, "byte"), pattern.string());
  }
  return {key.padded_width, pattern.hex()};
}

class StateLowering {
 public:
  StateLowering(const Json& program, const Json& parser, const Declarations& declarations,
                const LowerContext& context, LoweredParser& lowered)
      : parser_(parser),
        machine_(program, parser, declarations, context, lowered),
        flow_(machine_.flow),
        terms_(context.terms),
        value_sets_(flow_, program) {}

  void lower() {
    describe_errors();
    const Json::List states = parser_["parse_states"].elements();
    for (const Json* state : states) {
      const Json& name = (*state)["name"];
      if (!states_.emplace(name.name(), flow_.add_state(name.name(), name.position())).second) {
        name.refuse("there are two states called '{}'", name.name());
      }
    }
    flow_.jump(state_named(parser_["init_state"]));
    for (const Json* state : states) {
      flow_.enter(state_named((*state)["name"]));
      for (const Json* operation : (*state)["parser_ops"].elements()) {
        run_operation(machine_, *operation);
        ++machine_.step.index;
      }
      flow_.settle();
      branch((*state)["transitions"].elements(), read_key(state->list("transition_key")));
      machine_.step = {machine_.step.state + 1, 0};
    }
    std::vector<Term> kept;
    p4::finish_draft(flow_, machine_.storage, kept);
  }

 private:
  void describe_errors() {
    Field& error = flow_.draft().error.emplace();
    error.name = "error";
    error.value = flow_.leaf(flow_.error_variable());
    error.value_names = SymbolCoding::of_errors(flow_, machine_.declarations).names();
    flow_.draft().failures_reach_pipeline = true;
  }

  Target state_named(const Json& name) const {
    const auto found = states_.find(name.string());
    if (found == states_.end()) {
      name.refuse("there is no state '{}'", name.string());
    }
    return found->second;
  }

  Key read_key(Json::List parts) {
    // The packet is read first, as that may end the flow's state.
    uint32_t ahead = 0;
    const Json* furthest = nullptr;
    for (const Json* part : parts) {
      if ((*part)["type"].string() == "lookahead" && Lookahead((*part)["value"]).end() > ahead) {
        ahead = Lookahead((*part)["value"]).end();
        furthest = part;
      }
    }
    const uint32_t start = furthest != nullptr ? look_ahead(machine_, ahead, 0, *furthest) : 0;
    Key key;
    for (const Json* part : parts) {
      Field shown = read_key_part(*part, start);
      flow_.spend(2 * sizeof(Field) + shown.name.size());
      key.parts.push_back(shown.value);
      key.padded_width += padded(terms_.width(shown.value));
      if (key.padded_width > kMaxWidth) {
        part->refuse("the key has more than {} bits", kMaxWidth);
      }
      flow_.notes().keys.push_back(std::move(shown));
    }
    return key;
  }

  Field read_key_part(const Json& part, uint32_t lookahead_start) {
    Field shown;
    if (part["type"].string() == "lookahead") {
      const Lookahead bits(part["value"]);
      shown.name = fmt::format("lookahead({}, {})", bits.offset, bits.width);
      shown.value = terms_.window(lookahead_start + bits.offset, bits.width);
      return shown;
    }
    if (!names_field(part)) {
      part["type"].refuse("a key cannot be of type '{}'", part["type"].string());
    }
    const p4::Place field = evaluate_key(machine_, part);
    if (field.type->cell_count() != 1) {
      part.refuse("'{}' has no bits or a variable length, so it cannot be a key", field.name);
    }
    shown.name = field.name;
    shown.value = machine_.headers.bits(field);
    return shown;
  }

  // The default is taken only if nothing matches, wherever it stands, and the last one counts.
  void branch(Json::List transitions, const Key& key) {
    Target otherwise = kAccept;
    std::string otherwise_label = "no transition matches";
    for (const Json* transition : transitions) {
      const Json& next = (*transition)["next_state"];
      const Target target = next.is_null() ? kAccept : state_named(next);
      std::string label = fmt::format("line {}", transition->position().line());
      if (type_of_transition(*transition) == "default") {
        otherwise = target;
        otherwise_label = key.parts.empty() ? "" : std::move(label);
      } else {
        flow_.add_case(matches(*transition, key), target, std::move(label));
      }
    }
    flow_.jump(otherwise, otherwise_label);
  }

  Term matches(const Json& transition, const Key& key) {
    const std::string type = type_of_transition(transition);
    if (type != "hexstr" && type != "parse_vset") {
      transition["type"].refuse("unknown type of transition '{}'", type);
    }
    if (key.parts.empty()) {
      transition.refuse("a state with no key can have only a default transition");
    }
    flow_.spend(key.parts.size() * (kStepsPerVisit + key.padded_width / 64));
    const Json* given_mask = transition.find("mask");
    const BitVector mask =
        given_mask != nullptr ? read_pattern(*given_mask, key) : BitVector(key.padded_width, -1);
    const Term bits = terms_.concat(key.parts);
    const Term bits_mask = without_padding(mask, key);
    flow_.spend_on(bits);
    flow_.spend_on(bits_mask);
    if (type == "parse_vset") {
      // It wants a mask as wide as the set's entries, and lays it over the padded key.
      if (given_mask != nullptr && padded(terms_.width(bits)) != key.padded_width) {
        given_mask->refuse("the switch cannot mask a value set whose parts need this padding");
      }
      return value_sets_.contains(transition["value"], bits, bits_mask);
    }
    const BitVector wanted(key.padded_width,
                           read_pattern(transition["value"], key).value() & mask.value());
    const Term wanted_bits = without_padding(wanted, key);
    // Padding is zero, so a value that wants a one there matches nothing.
    const auto ones = [](const BitVector& value) {
      return mpz_popcount(value.value().get_mpz_t());
    };
    if (ones(wanted) != ones(terms_[wanted_bits].value)) {
      return kFalse;
    }
    return terms_.equal(terms_.bit_and(bits, bits_mask), wanted_bits);
  }

  // A constant.
  Term without_padding(const BitVector& pattern, const Key& key) const {
    BitVector bits;
    uint32_t end = 0;
    for (const Term part : key.parts) {
      const uint32_t width = terms_.width(part);
      end += padded(width);
      bits = bits.followed_by(pattern.slice(end - width, width));
    }
    return terms_.constant(bits);
  }

  const Json& parser_;
  Machine machine_;
  p4::Flow& flow_;
  Terms& terms_;
  ValueSets value_sets_;
  std::map<std::string, Target> states_;
};

}  // namespace

void lower_parser(const Json& program, const Json& parser, const Declarations& declarations,
                  const LowerContext& context, LoweredParser& lowered) {
  StateLowering(program, parser, declarations, context, lowered).lower();
}

}  // namespace leapcert::bmv2
