// NetKAT policies, written in NKPL.
#include "prover/lang/api/language.h"

#include <algorithm>

#include "prover/base/text.h"
#include "prover/lang/netkat/diagrams/subsets.h"
#include "prover/lang/netkat/lowering/translation.h"
#include "prover/lang/netkat/policy/policy.h"
#include "prover/lang/netkat/questions.h"
#include "prover/lang/netkat/syntax/script.h"

namespace leapcert::netkat {
namespace {

constexpr size_t kLongestPrint = 10'000;

// A file that has been run, and what has been worked out about its policies.
class Workspace {
 public:
  // Earlier questions may leave this one no less than half of the allowance.
  std::shared_ptr<Semantics> semantics(const Deadline& deadline) {
    if (!semantics_ || semantics_->diagrams.allowance().is_half_spent()) {
      semantics_ = std::make_shared<Semantics>(script.policies);
    }
    semantics_->diagrams.allowance().end_by(deadline);
    return semantics_;
  }

  const SourceFile* file = nullptr;
  Script script;

 private:
  std::shared_ptr<Semantics> semantics_;
};

// Switches that two files number differently would seem to be the same, and are not.
std::vector<std::string> renumbering_warnings(const Script& left, const Script& right) {
  std::map<std::string_view, Sided<Value>> differing;
  for (const auto& [name, meaning] : left.names) {
    const auto partner = right.names.find(name);
    if (partner == right.names.end() || !meaning.is_constant || !partner->second.is_constant) {
      continue;
    }
    const Sided<const Value*> values{std::get_if<Value>(&meaning.bound),
                                     std::get_if<Value>(&partner->second.bound)};
    if (values.left != nullptr && values.right != nullptr && *values.left != *values.right) {
      differing[name] = {*values.left, *values.right};
    }
  }
  if (differing.empty()) {
    return {};
  }
  const auto& [name, values] = *differing.begin();
  return {diagnostic(
      {}, "warning",
      fmt::format("the files give other values to {}: '{}' is {} on the left and {} on the right. "
                  "Numbers are compared, and a history has the left's names",
                  counted(differing.size(), "name"), name, values.left, values.right))};
}

struct NetkatParser : LoweredParser {
  std::shared_ptr<Translation> translation;
};

class NetkatProgram : public Program, Questions {
 public:
  NetkatProgram(std::shared_ptr<Workspace> workspace, const std::string& selector)
      : workspace_(std::move(workspace)) {
    if (!selector.empty()) {
      picked_ = select_policy(script(), selector);
    }
  }

  std::unique_ptr<Program> pick(const std::string& selector) const override {
    return std::make_unique<NetkatProgram>(workspace_, selector);
  }

  std::vector<ParserName> parsers() const override {
    if (picked_ || script().policy_names.empty()) {
      return {{}};
    }
    std::vector<ParserName> names;
    for (const std::string_view name : script().policy_names) {
      names.push_back({std::string(name), false});
    }
    return names;
  }

  Review review() const override {
    if (picked_ || (script().checks.empty() && script().printed.empty())) {
      throw InputError({},
                       picked_ ? fmt::runtime("check takes the whole of '{}', with no #")
                               : fmt::runtime("'{}' has no check statement"),
                       workspace_->file->name);
    }
    Review review;
    const std::string undrawn = "nothing is drawn; `leapcert graph` draws a policy";
    for (const Position& position : script().drawings) {
      review.findings.push_back({position, undrawn, false});
    }
    for (const Printed& printed : script().printed) {
      review.printed.emplace_back(printed.position, text_of(printed));
    }
    for (const Check& check : script().checks) {
      const std::string number = std::to_string(review.expectations.size() + 1);
      review.expectations.push_back({check.position,
                                     {number + ".left", number + ".right"},
                                     check.equivalent,
                                     check.counters});
    }
    return review;
  }

  std::optional<bool> quick_equivalence(const Program& right,
                                        const Deadline& deadline) const override {
    const std::shared_ptr<Semantics> semantics = workspace_->semantics(deadline);
    const Sided<Nfa> automata{semantics->nfa_of(policy_at(0)),
                              semantics->nfa_of(partner_in(right, 0))};
    return SubsetSearch(*semantics, automata, false).holds();
  }

  std::unique_ptr<LoweredParser> lower(size_t index, const LowerContext& context) override {
    auto parser = std::make_unique<NetkatParser>();
    const auto* lowered_first = dynamic_cast<const NetkatParser*>(context.counterpart);
    parser->translation = lowered_first != nullptr && context.other_program != nullptr
                              ? lowered_first->translation
                              : translate(index, context);
    parser->refusal_of_conditions = "a policy takes its conditions in NKPL: 'FILE#@sw=1; policy'";
    parser->name = picked_ ? "" : script().policy_names.at(index);
    parser->automaton.side = context.side;
    parser->translation->lower(context.terms, *parser);
    parser->notation = parser->translation;
    parser->own_search = parser->translation;
    parser->assumptions = parser->translation->unchecked();
    if (const auto* right = dynamic_cast<const NetkatProgram*>(context.other_program);
        right != nullptr && right->workspace_ != workspace_ && context.side == Side::left) {
      parser->warnings = renumbering_warnings(script(), right->script());
    }
    return parser;
  }

  const Network* network() const override { return this; }

  void require_policy(const std::string& option, const std::string& text) const override {
    select_policy(script(), text, option);
  }

  void require_test(const std::string& option, const std::string& text) const override {
    if (!script().policies[select_policy(script(), text, option)].is_test) {
      throw InputError({}, "{} takes a test, and '{}' sets a field or has dup", option, text);
    }
    if (!has_history(text)) {
      throw InputError({}, "no packet passes {} '{}'", option, text);
    }
  }

  bool has_history(const std::string& text) const override {
    const Policy entering = script().policies.query(Kind::backward, select_policy(script(), text));
    return workspace_->semantics({})->relation(entering) != kNothing;
  }

  std::vector<FieldValue> values_mentioned(
      const std::string& name, const std::optional<std::string>& filter) const override {
    Policies& policies = script().policies;
    const FieldId field = policies.fields().named(name);
    const Policy test = select_policy(script(), filter.value_or("skip"));
    const std::shared_ptr<Semantics> semantics = workspace_->semantics({});
    const Layout layout(policies, {policy_at(0), test});
    std::vector<FieldValue> values;
    for (const Column& column : layout.columns()) {
      for (const Value value : column.field == field ? column.constants : std::vector<Value>()) {
        if (semantics->relation(policies.then(policies.atom(Kind::is, field, value), test)) !=
            kNothing) {
          values.push_back({name, value, policies.fields().value_text(field, value)});
        }
      }
    }
    return values;
  }

 private:
  Script& script() const { return workspace_->script; }

  Policy policy_at(size_t index) const {
    if (picked_) {
      return *picked_;
    }
    if (script().policy_names.empty()) {
      throw InputError({}, "'{}' names no policy; `leapcert check` runs its checks",
                       workspace_->file->name);
    }
    return std::get<Policy>(script().names.at(script().policy_names[index]).bound);
  }

  // What this file's policy at `index` is compared with, among this file's policies.
  Policy partner_in(const Program& program, size_t index) const {
    const auto* other = dynamic_cast<const NetkatProgram*>(&program);
    if (other == nullptr) {
      throw InputError({}, "'{}' holds NetKAT policies, which compare only with others",
                       workspace_->file->name);
    }
    const std::vector<ParserName> names = other->parsers();
    const auto partner = names.size() == 1
                             ? names.begin()
                             : std::ranges::find(names, parsers()[index].name, &ParserName::name);
    const Policy policy = other->policy_at(static_cast<size_t>(partner - names.begin()));
    return other->workspace_ == workspace_
               ? policy
               : script().policies.adopt(other->script().policies, policy);
  }

  std::shared_ptr<Translation> translate(size_t index, const LowerContext& context) const {
    Sided<Policy> compared{policy_at(index), policy_at(index)};
    if (context.other_program != nullptr) {
      compared[other(context.side)] = partner_in(*context.other_program, index);
    }
    const bool is_inclusion = context.claim == ClaimKind::inclusion;
    const auto how = asks_emptiness(script().policies, compared, is_inclusion)
                         ? translate_paths
                         : translate_histories;
    return how(workspace_->semantics(context.deadline), compared, is_inclusion);
  }

  std::string text_of(const Printed& printed) const {
    if (const auto* value = std::get_if<Value>(&printed.what)) {
      return std::to_string(*value);
    }
    Policy policy = std::get<Policy>(printed.what);
    try {
      if (const PolicyNode& node = script().policies[policy]; node.is_test && !node.is_plain_test) {
        const std::shared_ptr<Semantics> semantics = workspace_->semantics({});
        policy = semantics->as_policy(semantics->relation(policy));
      }
    } catch (const Undecided& limit) {
      return fmt::format("not worked out: {}", limit.what());
    }
    return policy_text(script().policies, policy, kLongestPrint);
  }

  std::shared_ptr<Workspace> workspace_;
  std::optional<Policy> picked_;
};

bool recognises(std::string_view text) {
  return text.find_first_of("{}") == std::string_view::npos &&
         std::ranges::any_of(std::array{"≡", "≢", "⋅", "∪", "←", "\ncheck ", "check @"},
                             [&](const char* sign) { return text.find(sign) != text.npos; });
}

std::unique_ptr<Program> read(Sources& sources, const SourceFile& file, const std::string& selector,
                              const ReadOptions& /*options*/) {
  auto workspace = std::make_shared<Workspace>();
  workspace->file = &file;
  run_script(sources, file, workspace->script);
  return std::make_unique<NetkatProgram>(std::move(workspace), selector);
}

}  // namespace
}  // namespace leapcert::netkat

namespace leapcert {

extern const Language kNetkatLanguage = {
    "netkat", ".nkpl",           netkat::recognises, netkat::read, ClaimKind::language,
    1,        Undefined::initial};

}  // namespace leapcert
