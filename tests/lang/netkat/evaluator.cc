#include "tests/lang/netkat/evaluator.h"

#include <fmt/core.h>

#include <algorithm>

namespace leapcert::testing {
namespace {

using Op = SmallPolicy::Op;
using Traces = std::set<SmallTrace>;

constexpr size_t kUnbounded = 1000;

bool uses(const SmallPolicy& policy, std::initializer_list<Op> ops) {
  return std::ranges::count(ops, policy.op) > 0 ||
         std::ranges::any_of(policy.operands, [&](const auto& inner) { return uses(inner, ops); });
}

SmallPolicy without_dup(SmallPolicy policy) {
  policy.op = policy.op == Op::dup ? Op::skip : policy.op;
  for (SmallPolicy& operand : policy.operands) {
    operand = without_dup(operand);
  }
  return policy;
}

// With no set operator, what is logged makes no difference. With no star, the traces are few.
bool has_exact_ends(const SmallPolicy& policy) {
  return !uses(policy, {Op::both, Op::except, Op::differ}) || !uses(policy, {Op::star});
}

std::set<SmallPacket> outputs_of(const SmallPolicy& policy, const SmallPacket& input) {
  std::set<SmallPacket> outputs;
  const SmallPolicy finite = uses(policy, {Op::star}) ? without_dup(policy) : policy;
  for (const SmallTrace& trace : finite.traces(input, kUnbounded)) {
    outputs.insert(trace.back());
  }
  return outputs;
}

Traces followed_by(const Traces& fronts, const SmallPolicy& next, size_t most_logged) {
  Traces result;
  for (const SmallTrace& front : fronts) {
    for (SmallTrace trace : next.traces(front.back(), most_logged + 1 - front.size())) {
      trace.insert(trace.begin(), front.begin(), front.end() - 1);
      result.insert(trace);
    }
  }
  return result;
}

Traces repeated(const SmallPolicy& body, const SmallPacket& input, size_t most_logged) {
  Traces all;
  for (Traces fresh = {{input}}; !fresh.empty();) {
    all.insert(fresh.begin(), fresh.end());
    fresh = followed_by(fresh, body, most_logged);
    std::erase_if(fresh, [&](const SmallTrace& trace) { return all.contains(trace); });
  }
  return all;
}

Traces combined(Op op, const Traces& first, const Traces& second) {
  Traces all = first;
  all.insert(second.begin(), second.end());
  std::erase_if(all, [&](const SmallTrace& trace) {
    const bool in_both = first.contains(trace) && second.contains(trace);
    return (op == Op::both && !in_both) || (op == Op::differ && in_both) ||
           (op == Op::except && second.contains(trace));
  });
  return all;
}

bool passes(const SmallPolicy& test, const SmallPacket& packet) {
  const auto passes_with = [&](int value) {
    SmallPacket changed = packet;
    changed.at(test.field) = value;
    return !test.operands[0].traces(changed, 0).empty();
  };
  switch (test.op) {
    case Op::is:
    case Op::is_not:
      return (packet.at(test.field) == test.value) == (test.op == Op::is);
    case Op::negation:
      return test.operands[0].traces(packet, 0).empty();
    case Op::forward:
      return std::ranges::any_of(all_small_packets(), [&](const SmallPacket& input) {
        return outputs_of(test.operands[0], input).contains(packet);
      });
    case Op::backward:
      return !outputs_of(test.operands[0], packet).empty();
    case Op::exists:
      return std::ranges::any_of(kSmallValues, passes_with);
    case Op::forall:
      return std::ranges::all_of(kSmallValues, passes_with);
    default:
      return test.op == Op::skip;
  }
}

class Generator {
 public:
  explicit Generator(std::mt19937& random) : random_(random) {}

  SmallPolicy policy(int depth, bool may_ask) {
    if (depth <= 0) {
      return below(3) == 0 ? test(0, false) : with_field(one_of({Op::set, Op::set, Op::dup}));
    }
    if (below(8) == 0) {
      return test(depth, may_ask);
    }
    const Op op = one_of({Op::either, Op::either, Op::either, Op::then, Op::then, Op::then,
                          Op::star, Op::star, Op::both, Op::except, Op::differ});
    SmallPolicy result{op, {policy(depth - 1, may_ask)}};
    if (op != Op::star) {
      result.operands.push_back(policy(depth - 1 - below(2), may_ask));
    }
    return result;
  }

  int below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }

 private:
  Op one_of(std::initializer_list<Op> ops) { return std::data(ops)[random_() % ops.size()]; }

  SmallPolicy with_field(Op op, std::vector<SmallPolicy> operands = {}) {
    return {op, std::move(operands), random_() % 2, below(3) - 1};
  }

  SmallPolicy test(int depth, bool may_ask) {
    if (depth <= 0) {
      return with_field(
          one_of({Op::is, Op::is, Op::is, Op::is_not, Op::is_not, Op::skip, Op::drop}));
    }
    if (may_ask && below(2) == 0) {
      const SmallPolicy asked = policy(std::min(depth, 2), false);
      return has_exact_ends(asked) ? SmallPolicy{one_of({Op::forward, Op::backward}), {asked}}
                                   : test(depth, may_ask);
    }
    const Op op = one_of({Op::either, Op::then, Op::negation, Op::exists, Op::forall, Op::differ});
    SmallPolicy result = with_field(op, {test(depth - 1, may_ask)});
    if (op == Op::either || op == Op::then || op == Op::differ) {
      result.operands.push_back(test(depth - 1, may_ask));
    }
    return result;
  }

  std::mt19937& random_;
};

SmallPolicy by_one_law(Generator& generator, const SmallPolicy& policy) {
  const SmallPolicy skip{Op::skip};
  const std::vector<SmallPolicy>& parts = policy.operands;
  if (policy.op == Op::star) {
    return {Op::either, {skip, {Op::then, {parts[0], policy}}}};
  }
  if (policy.op == Op::either || policy.op == Op::both) {
    return {policy.op, {parts[1], parts[0]}};
  }
  if (policy.op == Op::then && parts[1].op == Op::either) {
    return {Op::either,
            {{Op::then, {parts[0], parts[1].operands[0]}},
             {Op::then, {parts[0], parts[1].operands[1]}}}};
  }
  if (policy.op == Op::except) {
    return {Op::differ, {parts[0], {Op::both, parts}}};
  }
  if (generator.below(5) == 0) {
    return generator.policy(0, false);
  }
  const SmallPolicy is{Op::is, {}, static_cast<size_t>(generator.below(2)), generator.below(2)};
  return {Op::either, {{Op::then, {is, policy}}, {Op::then, {{Op::negation, {is}}, policy}}}};
}

}  // namespace

std::vector<SmallPacket> all_small_packets() {
  std::vector<SmallPacket> packets;
  for (const int a : kSmallValues) {
    for (const int b : kSmallValues) {
      packets.push_back({a, b});
    }
  }
  return packets;
}

std::string SmallPolicy::text(bool in_unicode) const {
  // In the order of `Op`.
  constexpr std::array<std::array<const char*, 2>, 17> kForms = {{
      {"drop", "∅"},
      {"skip", "ε"},
      {"@{2}={3}", "@{2}={3}?"},
      {"@{2}!={3}", "@{2}≠{3}"},
      {"dup", "δ"},
      {"@{2}:={3}", "@{2}←{3}"},
      {"({0} + {1})", "({0}∪{1})"},
      {"({0}; {1})", "({0}⋅{1})"},
      {"({0})*", "({0})⋆"},
      {"({0} intersect {1})", "({0}∩{1})"},
      {"({0} - {1})", "({0}∖{1})"},
      {"({0} xor {1})", "({0}⊕{1})"},
      {"!({0})", "¬({0})"},
      {"(forward {0})", "(forward {0})"},
      {"(backward {0})", "(backward {0})"},
      {"(exists @{2} {0})", "(exists @{2} {0})"},
      {"(forall @{2} {0})", "(forall @{2} {0})"},
  }};
  const auto operand = [&](size_t index) {
    return index < operands.size() ? operands[index].text(in_unicode) : "";
  };
  return fmt::format(fmt::runtime(kForms.at(static_cast<size_t>(op)).at(in_unicode ? 1 : 0)),
                     operand(0), operand(1), field == 0 ? "a" : "b", value);
}

Traces SmallPolicy::traces(const SmallPacket& input, size_t most_logged) const {
  switch (op) {
    case Op::dup:
      return most_logged > 0 ? Traces{{input, input}} : Traces();
    case Op::set: {
      SmallPacket output = input;
      output.at(field) = value;
      return {{output}};
    }
    case Op::then:
      return followed_by(operands[0].traces(input, most_logged), operands[1], most_logged);
    case Op::star:
      return repeated(operands[0], input, most_logged);
    case Op::either:
    case Op::both:
    case Op::except:
    case Op::differ:
      return combined(op, operands[0].traces(input, most_logged),
                      operands[1].traces(input, most_logged));
    default:
      return passes(*this, input) ? Traces{{input}} : Traces();
  }
}

SmallPolicy random_policy(std::mt19937& random, int depth) {
  return Generator(random).policy(depth, true);
}

SmallPolicy rewritten(std::mt19937& random, SmallPolicy policy) {
  if (policy.op >= Op::negation) {
    return policy;
  }
  for (SmallPolicy& operand : policy.operands) {
    operand = rewritten(random, operand);
  }
  Generator generator(random);
  return generator.below(3) == 0 ? by_one_law(generator, policy) : policy;
}

}  // namespace leapcert::testing
