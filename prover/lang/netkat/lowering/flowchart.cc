#include "prover/lang/netkat/lowering/flowchart.h"

#include <algorithm>

#include "prover/base/numbering.h"

namespace leapcert::netkat {
namespace {

// Where a part stands in the whole policy. At the front any packet may come in, so `forward p` can
// be run as `p` there. At the back only getting through matters, so likewise `backward p`.
struct Standing {
  bool is_first = false;
  bool is_last = false;
};

class Builder {
 public:
  explicit Builder(Setting& setting) : setting_(setting), policies_(setting.semantics.policies) {}

  std::vector<FlowStep> build(Policy policy) {
    find_fixed_fields(policy);
    steps_.emplace_back();
    const Target first = entry_of(policy, kAccept, {true, true});
    steps_[0].branches = {{kSkip, first}};
    return std::move(steps_);
  }

 private:
  // A field that the policy starts by testing, and never sets, picks one case of each switch on it.
  // That spares a question about one destination the tables of all the others.
  void find_fixed_fields(Policy policy) {
    if (policies_[policy].kind != Kind::then) {
      return;
    }
    for (const Policy operand : policies_[policy].operands) {
      const PolicyNode& node = policies_[operand];
      if (!node.is_plain_test) {
        return;
      }
      if (node.kind == Kind::is &&
          !setting_.layout.columns()[setting_.layout.index_of(node.field)].is_assigned) {
        fixed_.emplace(node.field, node.value);
      }
    }
  }

  Target add(FlowStep step) {
    if (steps_.size() == kMaxFlowSteps) {
      throw Undecided(fmt::format("a policy is over the limit of {} states", kMaxFlowSteps));
    }
    steps_.push_back(std::move(step));
    return static_cast<Target>(steps_.size() - 1);
  }

  Target add_mark(Mark mark, Target next) { return add({{{kSkip, next}}, false, {}, mark}); }

  Target add_test(Policy test, Target next) {
    return test == kSkip || next == kReject ? next : add({{{test, next}}});
  }

  // Where to go to run `policy` and then go on at `next`.
  Target entry_of(Policy policy, Target next, Standing standing) {
    if (policy == kDrop || next == kReject) {
      return kReject;
    }
    const std::tuple key(policy, next, standing.is_first, standing.is_last);
    if (const auto known = entries_.find(key); known != entries_.end()) {
      return known->second;
    }
    if (++depth_ > kMaxPolicyDepth) {
      throw Undecided(fmt::format("a policy is over the limit of {} levels", kMaxPolicyDepth));
    }
    allowance_.spend(1 + policies_[policy].operands.size() / 16);
    const Target entry = translate(policy, next, standing);
    --depth_;
    return entries_[key] = entry;
  }

  Target translate(Policy policy, Target next, Standing standing) {
    const PolicyNode& node = policies_[policy];
    if (node.is_plain_test) {
      return add_test(policy, next);
    }
    switch (node.kind) {
      case Kind::dup:
        return add_mark(Mark::logs, next);
      case Kind::set:
        return add({{{kSkip, next}}, false, {{node.field, node.value}}});
      case Kind::then:
        return sequence(node.operands, next, standing);
      case Kind::either:
        return alternatives(policy, next, standing);
      case Kind::star: {
        const Target head = add({});
        const Target body = entry_of(node.operands[0], head, {});
        steps_[head] = {{{kSkip, next}, {kSkip, body}}, true};
        return head;
      }
      default:
        break;
    }
    if (standing.is_first && node.kind == Kind::forward && policies_[node.operands[0]].is_regular) {
      return entry_of(node.operands[0], add_mark(Mark::begins, next), {true, false});
    }
    if (standing.is_last && node.kind == Kind::backward && policies_[node.operands[0]].is_regular) {
      return add_mark(Mark::ends, entry_of(node.operands[0], next, {false, true}));
    }
    return entry_of(setting_.worked_out(policy), next, {});
  }

  Target sequence(std::span<const Policy> operands, Target next, Standing standing) {
    const auto is_plain_test = [&](Policy step) { return policies_[step].is_plain_test; };
    const auto is_set = [&](Policy step) { return policies_[step].kind == Kind::set; };
    for (size_t end = operands.size(); end > 0 && next != kReject;) {
      const Policy last = operands[end - 1];
      size_t start = end - 1;
      while (start > 0 && ((is_plain_test(last) && is_plain_test(operands[start - 1])) ||
                           (is_set(last) && is_set(operands[start - 1])))) {
        --start;
      }
      const std::span<const Policy> run = operands.subspan(start, end - start);
      if (run.size() > 1 && is_set(last)) {
        FlowStep step{{{kSkip, next}}};
        for (const Policy set : run) {
          step.sets[policies_[set].field] = policies_[set].value;
        }
        next = add(std::move(step));
      } else {
        next =
            entry_of(policies_.then(run), next,
                     {standing.is_first && start == 0, standing.is_last && end == operands.size()});
      }
      end = start;
    }
    return next;
  }

  // Alternatives that test one field for different values need no choice.
  Target alternatives(Policy either, Target next, Standing standing) {
    CaseFinder& finder = setting_.semantics.cases;
    std::vector<Branch> choices;
    std::span<const Policy> others = policies_[either].operands;
    if (const std::optional<FieldId> field = finder.commonest_field(either)) {
      const Cases& cases = finder.cases(either, *field);
      choices.push_back({kSkip, by_value(*field, cases, next, {false, standing.is_last})});
      others = cases.others;
    }
    for (const Policy other : others) {
      choices.push_back(policies_[other].is_plain_test
                            ? Branch{other, next}
                            : Branch{kSkip, entry_of(other, next, standing)});
    }
    return add_branches(choices, true);
  }

  Target by_value(FieldId field, const Cases& cases, Target next, Standing standing) {
    if (const auto fixed = fixed_.find(field); fixed != fixed_.end()) {
      const auto taken = cases.by_value.find(fixed->second);
      return taken != cases.by_value.end() ? entry_of(taken->second, next, standing) : kReject;
    }
    std::vector<Branch> branches;
    branches.reserve(cases.by_value.size());
    for (const auto& [value, rest] : cases.by_value) {
      branches.push_back({policies_.atom(Kind::is, field, value), entry_of(rest, next, standing)});
    }
    return add_branches(branches, false);
  }

  Target add_branches(const std::vector<Branch>& branches, bool may_overlap) {
    allowance_.spend(branches.size());
    Numbering<Target> targets;
    std::vector<std::vector<Policy>> tests;
    for (const auto& [test, target] : branches) {
      if (target != kReject) {
        const uint32_t number = targets.number(target);
        tests.resize(targets.size());
        tests[number].push_back(test);
      }
    }
    FlowStep step{{}, may_overlap};
    for (uint32_t number = 0; number < targets.size(); ++number) {
      step.branches.push_back({policies_.either(tests[number]), targets[number]});
    }
    if (step.branches.size() > 1) {
      return add(std::move(step));
    }
    return step.branches.empty() ? kReject : add_test(step.branches[0].test, targets[0]);
  }

  Setting& setting_;
  Policies& policies_;
  std::vector<FlowStep> steps_;
  std::map<FieldId, Value> fixed_;
  std::map<std::tuple<Policy, Target, bool, bool>, Target> entries_;
  uint32_t depth_ = 0;
  Allowance allowance_{uint64_t{1} << 23U, "steps in writing a policy as states"};
};

// So that an automaton reads in the order of its runs.
std::vector<FlowStep> in_order_reached(std::vector<FlowStep> steps) {
  Numbering<Target> order;
  order.number(0);
  std::vector<FlowStep> ordered;
  for (uint32_t number = 0; number < order.size(); ++number) {
    for (Branch& branch : ordered.emplace_back(std::move(steps[order[number]])).branches) {
      branch.target = is_finished(branch.target) ? branch.target : order.number(branch.target);
    }
  }
  return ordered;
}

}  // namespace

std::vector<FlowStep> flowchart_of(Setting& setting, Policy policy) {
  return in_order_reached(Builder(setting).build(policy));
}

}  // namespace leapcert::netkat
