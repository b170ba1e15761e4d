#include "tests/lang/gkat/programs.h"

#include <algorithm>

namespace leapcert::testing {
namespace {

using Strings = std::set<std::string>;

Expression random_guard(Random& random, int depth) {
  if (depth == 0 || random.one_in(2)) {
    return {random.one_in(6) ? (random.one_in(2) ? "0" : "1") : (random.one_in(2) ? "a" : "b")};
  }
  if (random.one_in(3)) {
    return {"not", {random_guard(random, depth - 1)}};
  }
  return {random.one_in(2) ? "and" : "or",
          {random_guard(random, depth - 1), random_guard(random, depth - 1)}};
}

bool holds(const Expression& guard, char atom) {
  const auto part_holds = [atom](const Expression& part) { return holds(part, atom); };
  if (guard.parts.empty()) {
    return guard.head == "1" ||
           (guard.head != "0" && ((atom - '0') >> (guard.head[0] - 'a') & 1) != 0);
  }
  if (guard.head == "and") {
    return std::ranges::all_of(guard.parts, part_holds);
  }
  return std::ranges::any_of(guard.parts, part_holds) == (guard.head == "or");
}

Strings fused(const Strings& firsts, const Strings& seconds, size_t most_actions) {
  Strings result;
  for (const std::string& first : firsts) {
    for (auto second = seconds.lower_bound({first.back()});
         second != seconds.end() && second->front() == first.back(); ++second) {
      if (first.size() / 2 + second->size() / 2 <= most_actions) {
        result.insert(first + second->substr(1));
      }
    }
  }
  return result;
}

Strings chosen(const Expression& guard, Strings then, Strings otherwise) {
  std::erase_if(then, [&](const std::string& string) { return !holds(guard, string[0]); });
  std::erase_if(otherwise, [&](const std::string& string) { return holds(guard, string[0]); });
  then.merge(otherwise);
  return then;
}

}  // namespace

std::string Expression::text() const {
  std::string text = head;
  for (const Expression& part : parts) {
    text += " " + part.text();
  }
  return parts.empty() ? text : "(" + text + ")";
}

Expression random_program(Random& random, int depth) {
  const auto part = [&] { return random_program(random, depth - 1); };
  switch (random.below(depth == 0 ? 3 : 9)) {
    case 0:
      return {"test", {random_guard(random, 1)}};
    case 1:
    case 2:
      return {random.one_in(2) ? "p" : "q"};
    case 3:
    case 4:
      return {"if", {random_guard(random, 2), part(), part()}};
    case 5:
    case 6:
      return {"while", {random_guard(random, 2), part()}};
    case 7:
      return {"seq", {part(), part()}};
    default:
      return {"seq", {part(), part(), part()}};
  }
}

Expression rewritten(Random& random, Expression program, bool slip) {
  std::vector<Expression>& parts = program.parts;
  for (size_t index = program.head == "seq" ? 0 : 1; index < parts.size(); ++index) {
    parts[index] = rewritten(random, parts[index], slip);
  }
  const Expression skip{"test", {{"1"}}};
  if (slip && random.one_in(5)) {
    return random_program(random, 1);
  }
  if (program.head == "if" && random.one_in(2)) {
    return {"if", {{"not", {parts[0]}}, parts[2], parts[1]}};
  }
  if (program.head == "while" && random.one_in(2)) {
    return {"if", {parts[0], {"seq", {parts[1], program}}, skip}};
  }
  if (program.head == "test" && random.one_in(2)) {
    const Expression dead_loop{"while",
                               {{"or", {{"a"}, {"not", {{"a"}}}}}, random_program(random, 1)}};
    const Expression late_failure{"seq", {random_program(random, 1), {"test", {{"0"}}}}};
    return {"if", {parts[0], skip, random.one_in(2) ? dead_loop : late_failure}};
  }
  return program;
}

Strings guarded_strings(const Expression& program, size_t most_actions) {
  const Strings atoms = {"0", "1", "2", "3"};
  const auto part = [&](size_t index) {
    return guarded_strings(program.parts[index], most_actions);
  };
  Strings result;
  if (program.head == "test") {
    result = chosen(program.parts[0], atoms, {});
  } else if (program.head == "if") {
    result = chosen(program.parts[0], part(1), part(2));
  } else if (program.head == "seq") {
    result = atoms;
    for (size_t index = 0; index < program.parts.size(); ++index) {
      result = fused(result, part(index), most_actions);
    }
  } else if (program.head == "while") {
    const Strings body = part(1);
    for (size_t before = SIZE_MAX; before != result.size();) {
      before = result.size();
      result = chosen(program.parts[0], fused(body, result, most_actions), atoms);
    }
  } else {
    for (const std::string& before : atoms) {
      for (const std::string& after : atoms) {
        result.insert(std::string(before).append(program.head).append(after));
      }
    }
  }
  return result;
}

}  // namespace leapcert::testing
