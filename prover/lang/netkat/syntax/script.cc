#include "prover/lang/netkat/syntax/script.h"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <set>
#include <utility>

#include "prover/base/source.h"
#include "prover/base/text.h"
#include "prover/lang/netkat/syntax/encodings.h"

namespace leapcert::netkat {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMaxStatementDepth = 200;

class Interpreter {
 public:
  Interpreter(Sources& sources, Script& script) : sources_(sources), script_(script) {}

  void run_file(const SourceFile& file) {
    open_files_.push_back(&file);
    work_.spend(file.text.size(), {&file, 0});
    ExpressionReader reader(file, script_.policies, script_.names, work_);
    while (!reader.at_end_of_file()) {
      try {
        statement(reader);
      } catch (const Undecided& limit) {
        throw InputError(reader.position(), "{}", limit.what());
      }
      reader.take(TokenKind::end, "an operator, or a new line");
    }
    named_values_.merge(reader.named_values);
    open_files_.pop_back();
  }

  void finish() {
    script_.policies.fields().fix_order();
    for (const auto& [constant, name] : named_values_) {
      if (script_.names.at(name).is_constant) {
        script_.policies.fields().name_value(constant.first, constant.second, name);
      }
    }
    std::erase_if(script_.policy_names, [&](std::string_view name) {
      return !std::holds_alternative<Policy>(script_.names.at(name).bound);
    });
  }

 private:
  void statement(ExpressionReader& reader) {
    const Position at = reader.position();
    if (++depth_ > kMaxStatementDepth) {
      throw InputError(at, "this is over the limit of {} imports and loops inside each other",
                       kMaxStatementDepth);
    }
    const std::string_view first = reader.text(reader.peek());
    if (reader.peek(1).kind == TokenKind::equal && reader.peek().kind != TokenKind::field) {
      binding(reader);
    } else if (reader.take_word("check")) {
      check(reader, at);
    } else if (reader.take_word("import")) {
      import_file(reader);
    } else if (reader.take_word("for")) {
      loop(reader);
    } else if (reader.take_word("table")) {
      table(reader);
    } else if (first == "forward" || first == "backward" || reader.take_word("print")) {
      print(reader, at);
    } else if (reader.take_word("graphviz")) {
      reader.take(TokenKind::path, "a path in double quotes");
      reader.expression();
      record(reader, script_.drawings, at);
    } else {
      reader.fail("a statement, such as 'check' or 'name =' (indent a line that continues one)");
    }
    --depth_;
  }

  template <typename Item>
  void record(const ExpressionReader& reader, std::vector<Item>& items, Item item) {
    if (!reader.is_skipping) {
      work_.spend(2 * kStepsPerRecord, reader.position());
      items.push_back(std::move(item));
    }
  }

  static std::string_view new_name(ExpressionReader& reader) {
    if (is_reserved(reader.text(reader.peek()))) {
      reader.fail("a name");
    }
    return reader.take(TokenKind::word, "a name");
  }

  void bind(std::string_view name, Meaning meaning) {
    const auto [known, is_new] = script_.names.try_emplace(name, meaning);
    meaning.is_constant &= known->second.is_constant && known->second.bound == meaning.bound;
    known->second = meaning;
    if (is_new) {
      script_.policy_names.push_back(name);
    }
  }

  void binding(ExpressionReader& reader) {
    const std::string_view name = new_name(reader);
    reader.take(TokenKind::equal, "'='");
    const Meaning meaning =
        reader.at_number() ? Meaning{reader.value()} : Meaning{reader.expression()};
    if (!reader.is_skipping) {
      bind(name, meaning);
    }
  }

  void check(ExpressionReader& reader, Position at) {
    const Policy left = reader.expression();
    const bool equivalent = reader.take_if(TokenKind::equivalent);
    if (!equivalent) {
      reader.take(TokenKind::different, "an operator, '==' or '!=='");
    }
    Check check{at, {left, reader.expression()}, equivalent, ""};
    for (const auto& [name, value] : counters_) {
      check.counters += fmt::format("{}{} = {}", check.counters.empty() ? "" : ", ", name, value);
    }
    work_.spend(check.counters.size(), at);
    record(reader, script_.checks, std::move(check));
  }

  void print(ExpressionReader& reader, Position at) {
    const auto named = script_.names.find(reader.text(reader.peek()));
    const bool is_integer =
        reader.at_number() ||
        (named != script_.names.end() && std::holds_alternative<Value>(named->second.bound));
    record(reader, script_.printed,
           is_integer ? Printed{at, reader.value()} : Printed{at, reader.expression()});
  }

  void import_file(ExpressionReader& reader) {
    const Position at = reader.position();
    const std::string_view quoted = reader.take(TokenKind::path, "a path in double quotes");
    if (reader.is_skipping) {
      return;
    }
    const SourceFile& file = find_file(quoted.substr(1, quoted.size() - 2), at);
    if (std::ranges::count(open_files_, &file) > 0) {
      throw InputError(at, "'{}' imports itself", file.name);
    }
    work_.spend(64 * kStepsPerRecord, at);
    run_file(file);
  }

  const SourceFile& find_file(std::string_view name, Position at) {
    if (!at.file->on_disk) {
      const SourceFile* added = sources_.find_added(name);
      if (added == nullptr) {
        throw InputError(at, "there is no text '{}' to import", name);
      }
      return *added;
    }
    const fs::path path = fs::path(at.file->name).parent_path() / name;
    std::error_code missing;
    if (fs::is_other(path, missing)) {
      throw InputError(at, "'{}' is a device or a pipe, and no file to import", path.string());
    }
    // Past a link, `..` need not undo the step before it.
    const fs::path shorter = path.lexically_normal();
    return sources_.read(fs::equivalent(path, shorter, missing) ? shorter : path, at);
  }

  void loop(ExpressionReader& reader) {
    const std::string_view counter = new_name(reader);
    if (!reader.take_if(TokenKind::element_of) && !reader.take_word("in")) {
      reader.take(TokenKind::equal, "'in'");
    }
    const auto [first, last] = reader.range();
    if (!reader.take_word("do")) {
      reader.fail("'do'");
    }
    if (first > last || reader.is_skipping) {
      const bool was_skipping = std::exchange(reader.is_skipping, true);
      statement(reader);
      reader.is_skipping = was_skipping;
      return;
    }
    const size_t body = reader.next;
    for (int64_t count = first; count <= last; ++count) {
      counters_.emplace_back(counter, static_cast<Value>(count));
      bind(counter, {counters_.back().second, false});
      reader.next = body;
      statement(reader);
      counters_.pop_back();
    }
  }

  void table(ExpressionReader& reader) {
    const Position at = reader.position();
    const FieldId field = reader.field();
    reader.take(TokenKind::equal, "'='");
    const Value value = reader.value_for(field);
    std::vector<Rule> rules;
    while (reader.peek().kind != TokenKind::end) {
      const Policy match = reader.test("the match of a rule");
      reader.take(TokenKind::arrow, "an operator or '=>'");
      rules.push_back({match, reader.expression()});
    }
    if (reader.is_skipping) {
      return;
    }
    if (!switches_.empty() && switches_.begin()->first != field) {
      throw InputError(at, "the tables before this one are for values of @{}",
                       script_.policies.fields().name(switches_.begin()->first));
    }
    if (!switches_.emplace(field, value).second) {
      throw InputError(at, "this switch has a table already");
    }
    Policies& policies = script_.policies;
    const Policy here = policies.atom(Kind::is, field, value);
    const Policy table = policies.then(here, first_match(policies, rules));
    bind(kTablesName, {policies.either(tables_so_far(at), table)});
  }

  Policy tables_so_far(Position at) const {
    const auto known = script_.names.find(kTablesName);
    if (known == script_.names.end()) {
      return kDrop;
    }
    if (const Policy* policy = std::get_if<Policy>(&known->second.bound)) {
      return *policy;
    }
    throw InputError(at, "a table adds to the policy '{}', and that is an integer", kTablesName);
  }

  Sources& sources_;
  Script& script_;
  WorkLimit work_;
  size_t depth_ = 0;
  std::vector<const SourceFile*> open_files_;
  std::vector<std::pair<std::string_view, Value>> counters_;
  std::map<std::pair<FieldId, Value>, std::string_view> named_values_;
  std::set<std::pair<FieldId, Value>> switches_;
};

std::optional<Policy> side_of_check(const Script& script, std::string_view selector) {
  size_t number = 0;
  const char* end = selector.data() + selector.size();
  const std::string_view side(std::from_chars(selector.data(), end, number).ptr, end);
  if (side != ".left" && side != ".right") {
    return std::nullopt;
  }
  if (number == 0 || number > script.checks.size()) {
    throw InputError({}, "'#{}' picks nothing: the file runs {}", selector,
                     counted(script.checks.size(), "check"));
  }
  return script.checks[number - 1].policies[side == ".left" ? Side::left : Side::right];
}

Policy selected_expression(ExpressionReader& reader, Policies& policies) {
  if (reader.peek(1).kind != TokenKind::open || !reader.take_word("loops")) {
    return reader.expression();
  }
  reader.take(TokenKind::open, "'('");
  const Policy from = reader.expression();
  reader.take(TokenKind::comma, "an operator or ','");
  const Policy hop = reader.expression();
  reader.take(TokenKind::close, "an operator or ')'");
  return looping_paths(policies, from, hop);
}

}  // namespace

void run_script(Sources& sources, const SourceFile& file, Script& script) {
  Interpreter interpreter(sources, script);
  interpreter.run_file(file);
  interpreter.finish();
}

Policy select_policy(Script& script, const std::string& selector, const std::string& origin) {
  if (const std::optional<Policy> side = side_of_check(script, selector)) {
    return *side;
  }
  const SourceFile text{origin, {}, selector};
  WorkLimit work;
  ExpressionReader reader(text, script.policies, script.names, work);
  try {
    const Policy policy = selected_expression(reader, script.policies);
    reader.take(TokenKind::end, "an operator");
    if (!reader.at_end_of_file()) {
      reader.fail("a single policy");
    }
    return policy;
  } catch (const Undecided& limit) {
    throw InputError(reader.position(), "{}", limit.what());
  }
}

}  // namespace leapcert::netkat
