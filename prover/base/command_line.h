// Options as rows of a table, and the one place that hands them to CLI11.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace leapcert {

struct Option {
  using Flag = std::function<void()>;
  using Text = std::function<void(const std::string&)>;
  using Real = std::function<void(double)>;
  struct Number {
    std::function<void(uint32_t)> set;
    uint32_t least = 0;
    uint32_t most = UINT32_MAX;
  };

  const char* name;   // "-o,--output", or in capitals an argument that goes by its position
  const char* value;  // what the help calls it
  const char* help;
  std::variant<Flag, Text, Real, Number> set;
  // The values that would set what is set now. Only the options that a certificate records have it.
  std::function<std::vector<std::string>()> get = {};
  bool is_required = false;
  bool repeats = false;
  std::vector<std::string> choices = {};
  std::vector<const char*> excludes = {};  // earlier options
  const char* needs = nullptr;
  std::string shown_default = {};
};
using Options = std::vector<Option>;

Options operator+(Options first, const Options& second);

// Rows that set a variable, which must outlive them.
Option flag_option(const char* name, const char* help, bool& target);
Option list_option(const char* name, const char* value, const char* help,
                   std::vector<std::string>& target);
Option argument(const char* name, const char* help, std::string& target);

template <typename Target>
Option text_option(const char* name, const char* value, const char* help, Target& target) {
  return {name, value, help, Option::Text([&target](const std::string& text) { target = text; })};
}

template <typename Target>
Option number_option(const char* name, const char* value, const char* help, Target& target,
                     uint32_t least, uint32_t most) {
  return {name, value, help,
          Option::Number{[&target](uint32_t number) { target = number; }, least, most}};
}

template <typename Target, typename Value>
Option choice_option(const char* name, const char* help, Target& target,
                     const std::map<std::string, Value>& names) {
  Option option{name, "", help, Option::Text([&target, names](const std::string& text) {
                  target = names.at(text);
                })};
  for (const auto& named : names) {
    option.choices.push_back(named.first);
  }
  option.get = [&target, names] {
    std::vector<std::string> chosen;
    for (const auto& [text, value] : names) {
      chosen.resize(target == value ? 1 : chosen.size(), text);
    }
    return chosen;
  };
  return option;
}

Option excluding(std::vector<const char*> others, Option option);
Option showing_default(std::string text, Option option);

// The arguments that set what `options` have been set to.
std::vector<std::string> arguments_for(const Options& options);

struct Usage {
  const char* name;
  const char* help;
  const char* footer;
  Options options = {};
};

// Sets the options of the command that `arguments` start with. Returns the text to show instead, if
// they ask for help or the version. Throws `InputError`.
std::optional<std::string> parse_command_line(const Usage& program, const std::string& version,
                                              std::span<const Usage> commands,
                                              const std::vector<std::string>& arguments);

}  // namespace leapcert
