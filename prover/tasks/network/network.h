// Three questions about a network, each put as comparisons of two policies. All throw `InputError`.
#pragma once

#include "prover/lang/api/network.h"
#include "prover/tasks/check/file_questions.h"

namespace leapcert {

struct ConnectivityCommand {
  CheckCommand check;  // its file is FILE#hop
  std::string place_field = "sw";
  std::string destination_field = "dst";
  std::optional<std::string> hosts;
  Ends ends;
};

struct Connectivity {
  struct Link {
    size_t from = 0;  // among the hosts
    size_t to = 0;
    std::optional<bool> is_reachable = {};  // if it was decided
    std::vector<std::string> assumptions = {};
    std::string certificate_path = {};
  };
  std::vector<FieldValue> hosts;
  std::vector<Link> links;
  Assurance assurance;

  size_t count(std::optional<bool> is_reachable) const;
  Verdict outcome() const;  // proved if every host reaches every other
};
Connectivity find_connectivity(const ConnectivityCommand& command);

struct NetworkCommand {
  ProveCommand prove;  // of FILE#hop alone, or of a policy against tables
  std::optional<std::string> topology;
  Ends ends;
};
ProveReport prove_loop_freedom(const NetworkCommand& command);
ProveReport validate_tables(const NetworkCommand& command);

}  // namespace leapcert
