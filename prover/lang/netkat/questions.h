// Questions about a network, as NKPL expressions.
#pragma once

#include "prover/base/text.h"
#include "prover/lang/api/network.h"
#include "prover/lang/netkat/syntax/script.h"

namespace leapcert::netkat {

class Questions : public Network {
 public:
  std::string nothing() const override { return "drop"; }

  std::string policy(const std::string& selector, const Ends& ends) const override {
    return between(ends, bracketed(selector));
  }

  std::string loops(const std::string& hop, const Ends& ends) const override {
    return fmt::format("loops({},{})", ends.from.value_or("skip"), bracketed(hop));
  }

  std::string paths(const std::string& hop, const Ends& ends, const FieldValue& from,
                    const FieldValue& to, const std::string& destination) const override {
    return fmt::format("@{0}={1};@{2}={3};{4};@{0}={3}", from.field, from.text, destination,
                       to.text, between(ends, "(" + bracketed(hop) + ";dup)*"));
  }

  std::string tables(const std::string& selector, const Ends& ends,
                     const std::optional<std::string>& topology) const override {
    const std::string hop = selector.empty() ? std::string(kTablesName) : bracketed(selector);
    return between(ends, topology ? fmt::format("({0};{1})*;{0}", hop, bracketed(*topology)) : hop);
  }

 private:
  // As an operand of any operator.
  static std::string bracketed(const std::string& expression) {
    const bool is_name = std::ranges::all_of(
        expression, [](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
    return is_name && !expression.empty() ? expression : "(" + expression + ")";
  }

  // Of the packets that pass --from at the start and --to at the end.
  static std::string between(const Ends& ends, const std::string& policy) {
    return (ends.from ? bracketed(*ends.from) + ";" : "") + policy +
           (ends.to ? ";" + bracketed(*ends.to) : "");
  }
};

}  // namespace leapcert::netkat
