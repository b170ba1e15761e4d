#include <algorithm>
#include <cstdio>

#include "prover/cli/arguments.h"
#include "prover/cli/json_output.h"
#include "prover/cli/terminal.h"

namespace leapcert {
namespace {

ExitCode execute(const ShowText& command) {
  print(command.text);
  return kExitSuccess;
}

ExitCode fail(ExitCode code, const InputError& error, bool json) {
  print_diagnostic(error.what());
  if (json) {
    std::fputs(failure_json(error).c_str(), stdout);
  }
  return code;
}

ExitCode run(const std::vector<std::string>& arguments) {
  const bool json = std::ranges::count(arguments, "--json") > 0;
  try {
    return std::visit([](const auto& command) { return execute(command); },
                      parse_arguments(arguments));
  } catch (const InputError& error) {
    return fail(kExitBadInput, error, json);
  } catch (const std::bad_alloc&) {
    return fail(kExitUndecided, InputError({}, "out of memory"), json);
  } catch (const std::logic_error& fault) {
    return fail(kExitUndecided,
                InputError({}, "internal fault, please report it: {}", fault.what()), json);
  } catch (const std::exception& failure) {
    return fail(kExitUndecided, InputError({}, "{}", failure.what()), json);
  }
}

}  // namespace
}  // namespace leapcert

int main(int argc, char** argv) { return leapcert::run({argv + 1, argv + argc}); }
