#include "prover/lang/machine/call_log.h"

#include "prover/base/error.h"
#include "prover/lang/machine/operators.h"

namespace leapcert::p4 {
namespace {

constexpr uint32_t kCountWidth = 8;
constexpr size_t kMaxSites = (size_t{1} << kCountWidth) - 1;

}  // namespace

std::vector<Term> CallLog::call(const std::string& method, const Value& arguments,
                                const std::vector<uint32_t>& results, Position position) {
  if (++site_count_ > kMaxSites) {
    throw InputError(position, "the parser calls externs in more than {} places", kMaxSites);
  }
  Site& site = sites_[method].emplace_back();
  site.position = position;
  for (const Scalar& argument : arguments) {
    site.arguments.push_back(flow_.keep("call.argument", argument.bits));
    site.arguments.push_back(flow_.keep("call.argument.$defined", argument.defined));
  }
  site.state = flow_.add_continuation();
  site.next = flow_.add_continuation();
  flow_.jump(site.state);
  flow_.enter(site.next);
  std::vector<Term> values;
  for (const uint32_t width : results) {
    site.results.push_back(flow_.add_variable("call.result", width));
    values.push_back(flow_.get(site.results.back()));
  }
  return values;
}

uint32_t CallLog::add_zeroed(std::string name, uint32_t width) {
  const uint32_t variable = flow_.add_variable(std::move(name), width);
  flow_.initialise(variable, terms_.constant(width, 0));
  return variable;
}

CallLog::Record CallLog::add_record(const std::string& name, const Site& like) {
  const auto add_like = [&](const std::string& part, uint32_t variable) {
    return add_zeroed(part, terms_.width(flow_.leaf(variable)));
  };
  Record added{add_zeroed(name + ".order", kCountWidth), {}, {}};
  const Term made = terms_.bit_not(equals_number(terms_, flow_.leaf(added.order), 0));
  const auto add_field = [&](const std::string& part, uint32_t variable, Term defined) {
    Field& field = flow_.draft().calls.emplace_back();
    field.name = part;
    field.value = flow_.leaf(variable);
    field.defined = defined;
    field.written = made;
    field.is_canonical = true;
  };
  add_field(name + ".order", added.order, kTrue);
  for (size_t index = 0; index < like.arguments.size(); index += 2) {
    const std::string part = fmt::format("{}.argument[{}]", name, index / 2);
    added.arguments.push_back(add_like(part, like.arguments[index]));
    added.arguments.push_back(add_like(part + ".$defined", like.arguments[index + 1]));
    add_field(part, added.arguments[index], flow_.leaf(added.arguments[index + 1]));
  }
  for (const uint32_t result : like.results) {
    const std::string part = fmt::format("{}.result[{}]", name, added.results.size());
    added.results.push_back(flow_.add_variable(part, terms_.width(flow_.leaf(result))));
    flow_.draft().inputs.push_back({part, added.results.back(), Input::Kind::call_result, {}});
  }
  return added;
}

// `count` holds the number of calls so far to this method, and `total` to all of them.
void CallLog::record(const Site& site, const std::vector<Record>& records, uint32_t count,
                     uint32_t total) {
  flow_.enter(site.state);
  const Term one = terms_.constant(kCountWidth, 1);
  flow_.set(total, terms_.add(flow_.get(total), one));
  for (size_t number = 0; number < records.size(); ++number) {
    const Record& nth = records[number];
    const Term is_nth = equals_number(terms_, flow_.get(count), number);
    const auto copy = [&](uint32_t to, uint32_t from, Term when) {
      flow_.set(to, terms_.choice(when, flow_.get(from), flow_.get(to)));
    };
    copy(nth.order, total, is_nth);
    for (size_t index = 0; index < site.arguments.size(); ++index) {
      copy(nth.arguments[index], site.arguments[index], is_nth);
    }
    for (size_t index = 0; index < site.results.size(); ++index) {
      copy(site.results[index], nth.results[index], number == 0 ? kTrue : is_nth);
    }
  }
  flow_.set(count, terms_.add(flow_.get(count), one));
  flow_.jump(site.next);
}

bool CallLog::is_in_loop(const Site& site) const {
  const std::vector<State>& states = flow_.draft().automaton.states;
  std::vector<bool> seen(states.size());
  for (std::vector<Target> pending = {site.next}; !pending.empty();) {
    const Target state = pending.back();
    pending.pop_back();
    if (!is_finished(state) && !seen[state]) {
      seen[state] = true;
      for (const Case& next : states[state].cases) {
        pending.push_back(next.target);
      }
    }
  }
  return seen[site.state];
}

void CallLog::finish() {
  if (sites_.empty()) {
    return;
  }
  const uint32_t total = add_zeroed("calls", kCountWidth);
  for (const auto& [method, sites] : sites_) {
    // With no call in a loop, each site runs at most once.
    std::vector<Record> records;
    while (records.size() < sites.size()) {
      records.push_back(add_record(fmt::format("{}#{}", method, records.size() + 1), sites[0]));
    }
    const uint32_t count = add_zeroed(method + ".calls", kCountWidth);
    for (const Site& site : sites) {
      record(site, records, count, total);
    }
  }
  for (const auto& [method, sites] : sites_) {
    for (const Site& site : sites) {
      if (is_in_loop(site)) {
        throw InputError(site.position,
                         "'{}' has no model, and calls to it inside a loop cannot be compared",
                         method);
      }
    }
  }
}

}  // namespace leapcert::p4
