#include "prover/base/command_line.h"

#include <CLI/CLI.hpp>

#include "prover/base/error.h"

namespace leapcert {
namespace {

CLI::Option* add_row(CLI::App& app, const Option& option) {
  if (const auto* flag = std::get_if<Option::Flag>(&option.set)) {
    return app.add_flag_callback(option.name, *flag, option.help);
  }
  if (const auto* real = std::get_if<Option::Real>(&option.set)) {
    return app.add_option_function<double>(option.name, *real, option.help);
  }
  if (const auto* number = std::get_if<Option::Number>(&option.set)) {
    return app.add_option_function<uint32_t>(option.name, number->set, option.help)
        ->check(CLI::Range(int64_t{number->least}, int64_t{number->most}).description(""));
  }
  const auto& set = std::get<Option::Text>(option.set);
  if (option.repeats && option.name[0] != '-') {
    const auto set_each = [&set](const std::vector<std::string>& all) {
      std::ranges::for_each(all, set);
    };
    return app.add_option_function<std::vector<std::string>>(option.name, set_each, option.help);
  }
  return app.add_option_function<std::string>(option.name, set, option.help)
      ->trigger_on_parse(option.repeats);
}

void add_rows(CLI::App& app, const Usage& usage) {
  for (const Option& option : usage.options) {
    CLI::Option* added = add_row(app, option)->required(option.is_required);
    if (!std::holds_alternative<Option::Flag>(option.set)) {
      added->type_name(option.value)->default_str(option.shown_default);
    }
    if (!option.choices.empty()) {
      added->check(CLI::IsMember(option.choices));
    }
    for (const char* excluded : option.excludes) {
      added->excludes(excluded);
    }
    if (option.needs != nullptr) {
      added->needs(option.needs);
    }
  }
  app.footer(usage.footer);
}

}  // namespace

Options operator+(Options first, const Options& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Option flag_option(const char* name, const char* help, bool& target) {
  return {name, "", help, Option::Flag([&target] { target = true; })};
}

Option list_option(const char* name, const char* value, const char* help,
                   std::vector<std::string>& target) {
  const Option::Text add = [&target](const std::string& text) { target.push_back(text); };
  return {name, value, help, add, [&target] { return target; }, name[0] != '-', true};
}

Option argument(const char* name, const char* help, std::string& target) {
  Option option = text_option(name, "TEXT", help, target);
  option.is_required = true;
  return option;
}

Option excluding(std::vector<const char*> others, Option option) {
  option.excludes = std::move(others);
  return option;
}

Option showing_default(std::string text, Option option) {
  option.shown_default = std::move(text);
  return option;
}

std::vector<std::string> arguments_for(const Options& options) {
  std::vector<std::string> arguments;
  for (const Option& option : options) {
    for (const std::string& value : option.get()) {
      arguments.emplace_back(option.name);
      arguments.resize(
          arguments.size() + (std::holds_alternative<Option::Flag>(option.set) ? 0 : 1), value);
    }
  }
  return arguments;
}

std::optional<std::string> parse_command_line(const Usage& program, const std::string& version,
                                              std::span<const Usage> commands,
                                              const std::vector<std::string>& arguments) {
  CLI::App app(program.help, program.name);
  app.set_version_flag("--version", version);
  app.require_subcommand(0, 1);
  for (const Usage& command : commands) {
    add_rows(*app.add_subcommand(command.name, command.help), command);
  }
  app.footer(program.footer);
  try {
    app.parse(std::vector(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::CallForHelp&) {
    return app.help() + "\n";
  } catch (const CLI::CallForVersion&) {
    return version + "\n";
  } catch (const CLI::ParseError& error) {
    throw InputError({}, "{} (try --help)", error.what());
  }
  return std::nullopt;
}

}  // namespace leapcert
