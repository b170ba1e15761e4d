#include "prover/tasks/conform/monitor.h"

#include <numeric>

#include "prover/core/editor.h"

namespace leapcert::conform {
namespace {

// As the P4 front end does, so that the two sides skip in step.
constexpr size_t kMostListedLengths = 64;
constexpr uint32_t kCounterBits = 32;

constexpr uint32_t kMostEnumeratedBits = 12;

// A member, with the example that narrows it.
struct Strand {
  const Member* member = nullptr;
  const Frame* example = nullptr;

  const Layer& layer(size_t index) const { return member->path.layers[index]; }
  bool ends_at(size_t index) const { return index + 1 == member->layers; }
};

// In the order in which their keys first occur.
template <typename Key>
using Groups = std::vector<std::pair<Key, std::vector<Strand>>>;

template <typename Key>
void add_to_group(Groups<Key>& groups, const Key& key, const Strand& strand) {
  const auto found =
      std::ranges::find_if(groups, [&](const auto& group) { return group.first == key; });
  (found != groups.end() ? *found : groups.emplace_back(key, std::vector<Strand>()))
      .second.push_back(strand);
}

class MonitorBuilder {
 public:
  MonitorBuilder(Terms& terms, const FrameClass& frames, const MonitorOptions& options)
      : terms_(terms), frames_(frames), options_(options) {}

  Monitor build() && {
    std::vector<Strand> strands;
    for (const Member& member : frames_.members) {
      for (const Frame& example :
           std::span(member.examples).first(pins_sizes() ? member.examples.size() : 1)) {
        if (example.depth <= frames_.deepest.value_or(example.depth)) {
          strands.push_back({&member, &example});
        }
      }
    }
    if (options_.keeps_last_header) {
      kept_ = editor_.add_variable("header", frames_.members[0].path.target().bits());
      monitor_.last_header = monitor_.automaton.read(terms_, *kept_);
    }
    if (options_.has_length) {
      monitor_.length = editor_.add_variable("length", 32);
    }
    const uint32_t bits = options_.prefix.bits;
    const Term fits =
        bits > 0 && options_.prefix.is_zero ? is_equal(terms_.window(0, bits), 0) : kTrue;
    const Target first = read_layer(strands, 0);
    monitor_.automaton.states[0] = {"prefix", bits, bits, 0, false, {}, {{fits, first}}};
    return std::move(monitor_);
  }

 private:
  bool pins_sizes() const { return options_.narrowing >= Narrowing::sizes; }

  Term is_equal(Term bits, const mpz_class& value) {
    return terms_.equal(bits, terms_.constant(terms_.width(bits), value));
  }

  // States that do the same are one, so paths that differ only in how they start end together.
  Target add(State state) {
    std::vector<uint32_t> key = {state.need, state.consume,
                                 static_cast<uint32_t>(state.assignments.size())};
    for (const Assignment& assignment : state.assignments) {
      key.insert(key.end(), {assignment.variable, assignment.value.id});
    }
    for (const Case& option : state.cases) {
      key.insert(key.end(), {option.guard.id, option.target});
    }
    const auto [known, is_new] = states_.try_emplace(std::move(key));
    return is_new ? known->second = editor_.add_state(std::move(state)) : known->second;
  }

  Term has_values(const Protocol& protocol, const std::set<size_t>& fields, const Values& values) {
    std::vector<Term> tests;
    for (const size_t index : fields) {
      const ProtocolField& field = protocol.fields[index];
      tests.push_back(is_equal(terms_.window(field.offset, field.width), values[index]));
    }
    return terms_.all_of(tests);
  }

  Term all_hold(const Conditions& conditions) {
    std::vector<Term> tests;
    for (const Expression& condition : conditions) {
      tests.push_back(condition.condition(terms_));
    }
    return terms_.all_of(tests);
  }

  Term guard_of(const Strand& strand, size_t index) {
    const Layer& layer = strand.layer(index);
    const Protocol& protocol = *layer.protocol;
    const Values& example = strand.example->values[index];
    std::vector<Term> tests;
    for (const Expression* condition : layer.conditions()) {
      tests.push_back(condition->condition(terms_));
    }
    if (layer.depth != nullptr) {
      tests.push_back(is_on_ladder(*layer.depth).condition(terms_));
    }
    if (frames_.pins_selector || options_.narrowing >= Narrowing::assigned) {
      std::vector<Term> assigned = {has_values(protocol, layer.open_selectors(), example)};
      for (const Link& link : protocol.links) {
        assigned.push_back(frames_.pins_selector ? kFalse : all_hold(link.when));
      }
      tests.push_back(terms_.any_of(assigned));
    }
    if (pins_sizes()) {
      tests.push_back(has_values(protocol, size_fields(protocol), example));
    }
    if (options_.narrowing == Narrowing::headers && !strand.ends_at(index)) {
      const auto bytes = std::string_view(strand.example->bytes)
                             .substr(strand.example->start_of(index), protocol.fixed_bytes());
      tests.push_back(
          is_equal(terms_.window(0, protocol.bits()), BitVector::from_bytes(bytes).value()));
    }
    return terms_.all_of(tests);
  }

  Expression is_on_ladder(const Expression& depth) const {
    using Kind = Expression::Kind;
    if (!frames_.deepest) {
      return depth;
    }
    const Expression bound = Expression::number(*frames_.deepest + 1);
    return Expression::apply(Kind::both, {depth, Expression::apply(Kind::less, {depth, bound})});
  }

  Target read_layer(const std::vector<Strand>& strands, size_t index) {
    const Protocol& protocol = *strands[0].layer(index).protocol;
    State state{protocol.name, protocol.bits(), protocol.bits(), 0, false, {}, {}};
    Groups<Term> groups;
    for (const Strand& strand : strands) {
      add_to_group(groups, guard_of(strand, index), strand);
    }
    if (kept_ &&
        std::ranges::any_of(strands, [&](const Strand& one) { return one.ends_at(index); })) {
      state.assignments.push_back({*kept_, terms_.window(0, protocol.bits())});
    }
    for (const auto& [guard, group] : groups) {
      skip_rest(group[0], index, guard, after_layer(group, index), state);
    }
    return add(std::move(state));
  }

  Target after_layer(const std::vector<Strand>& strands, size_t index) {
    Groups<const Link*> groups;
    for (const Strand& strand : strands) {
      if (strand.ends_at(index)) {
        return finish(strand);
      }
      add_to_group(groups, strand.layer(index).link, strand);
    }
    State peek{"peek", 4, 0, 0, false, {}, {}};
    for (const auto& [link, group] : groups) {
      const Term guard =
          link->first_nibble ? is_equal(terms_.window(0, 4), *link->first_nibble) : kTrue;
      peek.cases.push_back({guard, read_layer(group, index + 1)});
    }
    std::stable_partition(peek.cases.begin(), peek.cases.end(),
                          [](const Case& one) { return one.guard != kTrue; });
    return peek.cases[0].guard == kTrue ? peek.cases[0].target : add(std::move(peek));
  }

  Target finish(const Strand& strand) {
    const Frame& example = *strand.example;
    const auto size = static_cast<uint32_t>(example.bytes.size());
    const uint32_t end = example.start_of(strand.member->layers);
    const uint32_t room = frames_.room + (frames_.is_padded ? size - end : 0);
    Term fits = kTrue;
    if (monitor_.length) {
      const Term length = monitor_.automaton.read(terms_, *monitor_.length);
      fits = pins_sizes() ? is_equal(length, size)
                          : terms_.bit_not(terms_.less(length, terms_.constant(32, end + room)));
    }
    return room == 0 && fits == kTrue ? kAccept
                                      : add({"room", 8 * room, 0, 0, false, {}, {{fits, kAccept}}});
  }

  // The lengths that the conditions on its own fields leave, or nothing if those are too wide to
  // try.
  std::optional<std::set<uint64_t>> lengths_of(const Layer& layer) const {
    const Protocol& protocol = *layer.protocol;
    const std::set<size_t>& fields = protocol.length->fields;
    uint32_t bits = 0;
    for (const size_t field : fields) {
      bits += protocol.fields[field].width;
    }
    if (bits > kMostEnumeratedBits) {
      return std::nullopt;
    }
    std::vector<const Expression*> conditions = layer.conditions();
    std::optional<Expression> on_ladder;
    if (layer.depth != nullptr) {
      conditions.push_back(&on_ladder.emplace(is_on_ladder(*layer.depth)));
    }
    std::erase_if(conditions, [&](const Expression* one) {
      return !std::ranges::includes(fields, one->fields);
    });
    std::set<uint64_t> lengths;
    Values values = protocol.examples;
    for (uint32_t all = 0; all >> bits == 0; ++all) {
      uint32_t rest = all;
      for (const size_t field : fields) {
        values[field] = rest & ((1U << protocol.fields[field].width) - 1);
        rest >>= protocol.fields[field].width;
      }
      const uint64_t length = protocol.length->evaluate(values);
      if (length >= protocol.fixed_bytes() &&
          std::ranges::all_of(conditions,
                              [&](const Expression* one) { return one->evaluate(values) != 0; })) {
        lengths.insert(length - protocol.fixed_bytes());
      }
    }
    return lengths;
  }

  Target skip(const std::string& name, uint64_t bytes, Term guard, Target next) {
    const auto bits = static_cast<uint32_t>(8 * bytes);
    return bits == 0 ? next : add({name + ".rest", bits, bits, 0, false, {}, {{guard, next}}});
  }

  // Adds the cases by which `state`, under `guard`, passes over the rest of its header to `next`.
  void skip_rest(const Strand& strand, size_t index, Term guard, Target next, State& state) {
    const Layer& layer = strand.layer(index);
    const Protocol& protocol = *layer.protocol;
    if (!protocol.length || (layer.may_be_malformed && strand.ends_at(index))) {
      state.cases.push_back({guard, next});
      return;
    }
    if (pins_sizes()) {
      const BitVector rest = BitVector::from_bytes(strand.example->rest[index]);
      const Term fits =
          rest.width() == 0 ? kTrue : is_equal(terms_.window(0, rest.width()), rest.value());
      state.cases.push_back({guard, skip(protocol.name, rest.width() / 8, fits, next)});
      return;
    }
    const Term length = terms_.resize(protocol.length->term(terms_),
                                      std::max(kCounterBits, protocol.length->width));
    const std::optional<std::set<uint64_t>> lengths = lengths_of(layer);
    if (lengths && lengths->size() <= kMostListedLengths &&
        (lengths->empty() || 8 * *lengths->rbegin() <= kMaxWidth)) {
      for (const uint64_t bytes : *lengths) {
        const Term is_so = is_equal(length, bytes + protocol.fixed_bytes());
        state.cases.push_back(
            {terms_.bit_and(guard, is_so), skip(protocol.name, bytes, kTrue, next)});
      }
      return;
    }
    const uint64_t stride = lengths ? std::accumulate(lengths->begin(), lengths->end(), uint64_t{0},
                                                      std::gcd<uint64_t, uint64_t>)
                                    : 1;
    skip_in_loop(protocol, length, static_cast<uint32_t>(8 * std::gcd(stride, uint64_t{128})),
                 {guard, next}, state);
  }

  void skip_in_loop(const Protocol& protocol, Term length, uint32_t stride, Case way,
                    State& state) {
    if (!counter_) {
      counter_ = editor_.add_variable("bits_to_skip", kCounterBits);
    }
    const uint32_t width = terms_.width(length);
    const Term fixed = terms_.constant(width, protocol.fixed_bytes());
    const Term bytes = terms_.resize(terms_.subtract(length, fixed), kCounterBits - 3);
    if (std::ranges::count(state.assignments, *counter_, &Assignment::variable) == 0) {
      state.assignments.push_back({*counter_, terms_.concat(bytes, terms_.constant(3, 0))});
    }
    const auto [loop, is_new] = loops_.try_emplace({stride, way.target});
    if (is_new) {
      const Term left = terms_.subtract(monitor_.automaton.read(terms_, *counter_),
                                        terms_.constant(kCounterBits, stride));
      loop->second = static_cast<Target>(monitor_.automaton.states.size());
      editor_.add_state({protocol.name + ".rest",
                         stride,
                         stride,
                         0,
                         false,
                         {{*counter_, left}},
                         {{is_equal(left, 0), way.target}, {kTrue, loop->second}}});
    }
    state.cases.push_back({terms_.bit_and(way.guard, terms_.equal(length, fixed)), way.target});
    const Term is_countable = terms_.less(length, terms_.constant(width, 1U << (kCounterBits - 3)));
    const Term is_longer = terms_.bit_and(terms_.less(fixed, length), is_countable);
    state.cases.push_back({terms_.bit_and(way.guard, is_longer), loop->second});
  }

  Terms& terms_;
  const FrameClass& frames_;
  const MonitorOptions& options_;
  Monitor monitor_{{Side::right, {}, {State{"prefix", 0, 0, 0, false, {}, {}}}}, {}, {}};
  Editor editor_{monitor_.automaton};
  std::map<std::vector<uint32_t>, Target> states_;
  std::map<std::pair<uint32_t, Target>, Target> loops_;
  std::optional<uint32_t> kept_;
  std::optional<uint32_t> counter_;
};

}  // namespace

Monitor build_monitor(Terms& terms, const FrameClass& frames, const MonitorOptions& options) {
  return MonitorBuilder(terms, frames, options).build();
}

}  // namespace leapcert::conform
