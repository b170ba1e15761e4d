#include "prover/lang/machine/assertions.h"

#include <fmt/core.h>

namespace leapcert::p4 {

void abort_unless(Flow& flow, Term condition, std::string label) {
  if (condition != kTrue) {
    const std::string name = "an abort of the switch";
    if (std::optional<Field>& error = flow.draft().error) {
      error->value_names.emplace(flow.terms()[flow.error(name)].value.value().get_ui(), name);
    }
    flow.require(condition, name, std::move(label));
  }
}

void check_assertion(Flow& flow, Term condition, Position position) {
  abort_unless(flow, condition, fmt::format("the assertion on line {} fails", position.line()));
}

}  // namespace leapcert::p4
