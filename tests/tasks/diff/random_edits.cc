#include "tests/tasks/diff/random_edits.h"

#include <fmt/format.h>

#include <regex>

namespace leapcert::testing {
namespace {

// In `to`, @N is a random number and @S the name of a state nearby.
struct EditRule {
  const char* declaration;  // the word that starts those in whose bodies it applies
  const char* from;
  const char* to;
};

constexpr EditRule kRules[] = {
    // A case is removed, added, renumbered, or sent elsewhere.
    {"state", R"(([{;])[^{};:]+:\s*\w+\s*;(?=\s*[^\s}]))", "$1"},
    {"state", R"((select\s*\([^,{]*\{))", "$1 @N: @S;"},
    {"state", R"(([{;])\s*[\w.]+\s*(:\s*\w+\s*;)(?=\s*[^\s}]))", "$1 @N $2"},
    {"state", R"(:\s*\w+\s*;)", ": @S;"},
    {"state", R"(transition\s+\w+\s*;)", "transition @S;"},
    // A statement is removed, changes places with the next, or has another value.
    {"state", R"(([{;])\s*[\w.]+\s*[=(][^{};]*;)", "$1"},
    {"state", R"(([{;])(\s*[\w.]+\s*[=(][^{};]*;)(\s*[\w.]+\s*[=(][^{};]*;))", "$1$3$2"},
    {"state", R"(([^=!<>])=[^=;{}]+;)", "$1= @N;"},
    {"state", R"(\bfalse\b)", "true"},
    {"state", R"(\b(\d+w)?(0x[\da-fA-F]+|\d+)\b(?![>\]]))", "@N"},
    // A check is added, a field is rewritten, and more of the packet is needed.
    {"state", R"(transition\s+select\s*\(([\w.]+))", "verify($1 != @N, error.NoMatch); $&"},
    {"state", R"(transition\s+select\s*\(([\w.]+))", "if ($1 == @N) { $1 = 0; } $&"},
    {"state", R"((\w+)\.extract\b[^;]*;)", "$& $1.advance(8);"},
    {"state", R"((\w+)\.extract\b[^;]*;)", "$& if ($1.lookahead<bit<8>>() == @N) $1.advance(16);"},
    // A header grows, or has two fields swapped; a stack gets another depth.
    {"header", R"(\})", "bit<8> added@N; }"},
    {"header", R"((bit<\d+>\s*\w+;)\s*(bit<\d+>\s*\w+;))", "$2 $1"},
    {"struct", R"(\[\d+\])", "[3]"},
};

struct Body {
  std::string name;
  size_t start = 0;  // of its opening brace
  size_t size = 0;
};

std::vector<Body> bodies_of(const std::string& program, const std::string& word) {
  static const std::regex kOpening(R"(\w+\s+(\w+)\s*\{)");
  std::vector<Body> bodies;
  for (size_t place = program.find(word + " "); place != std::string::npos;
       place = program.find(word + " ", place + 1)) {
    std::cmatch opening;
    if (std::regex_search(&program[place], opening, kOpening,
                          std::regex_constants::match_continuous)) {
      const size_t start = place + opening.str().size() - 1;
      size_t end = start + 1;
      for (int depth = 1; depth > 0 && end < program.size(); ++end) {
        depth += (program[end] == '{' ? 1 : 0) - (program[end] == '}' ? 1 : 0);
      }
      bodies.push_back({opening[1], start, end - start});
    }
  }
  return bodies;
}

std::string state_near(const std::vector<Body>& states, size_t index, Random& random) {
  const size_t chosen = index + random.between(1, 4);
  return chosen < states.size() && !random.one_in(4) ? states[chosen].name
         : random.one_in(3)                          ? "reject"
                                                     : "accept";
}

}  // namespace

std::string edit_at_random(std::string& program, Random& random) {
  while (true) {
    const EditRule& rule = kRules[random.below(std::size(kRules))];
    const std::vector<Body> bodies = bodies_of(program, rule.declaration);
    if (bodies.empty()) {
      continue;
    }
    const size_t index = random.below(bodies.size());
    const std::string body = program.substr(bodies[index].start, bodies[index].size);
    const std::regex from(rule.from);
    const std::vector<std::smatch> matches(std::sregex_iterator(body.begin(), body.end(), from),
                                           std::sregex_iterator());
    if (matches.empty()) {
      continue;
    }
    const std::smatch& match = matches[random.below(matches.size())];
    const std::string number = std::to_string(random.below(random.one_in(2) ? 2 : 16));
    std::string to = std::regex_replace(match.format(rule.to), std::regex("@N"), number);
    to = std::regex_replace(to, std::regex("@S"), state_near(bodies, index, random));
    program.replace(bodies[index].start + static_cast<size_t>(match.position()), match.str().size(),
                    to);
    return std::regex_replace(
        fmt::format("in {}, `{}` for `{}`", bodies[index].name, to, match.str()),
        std::regex(R"(\s+)"), " ");
  }
}

}  // namespace leapcert::testing
