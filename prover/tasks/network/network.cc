#include "prover/tasks/network/network.h"

namespace leapcert {
namespace {

const Network& network_in(const Program& program) {
  if (program.network() == nullptr) {
    throw InputError({}, "a network is written in NKPL, and this file is not");
  }
  return *program.network();
}

std::string policy_in(const std::string& argument) {
  std::string selector = selector_of(argument);
  if (selector.empty()) {
    throw InputError({}, "say which policy of '{0}' is meant: {0}#name", argument);
  }
  return selector;
}

std::string argument_for(const std::string& file, const std::string& selector) {
  if (selector.find_first_of("#/") != std::string::npos) {
    throw InputError({}, "'#' and '/' are no part of an NKPL expression: {}", selector);
  }
  return path_of(file) + "#" + selector;
}

std::string field_name(const std::string& option) {
  return option.substr(option.starts_with('@') ? 1 : 0);
}

void require_tests(const Network& network, const Ends& ends) {
  if (ends.from) {
    network.require_test("--from", *ends.from);
  }
  if (ends.to) {
    network.require_test("--to", *ends.to);
  }
}

// Reads the picked policy and each option alone, so that none can reach into the text around it.
OpenedFile open_network(Sources& sources, const std::string& argument, const SourceOptions& options,
                        const Ends& ends) {
  OpenedFile file = open_file(sources, argument, options.language, options.read);
  require_tests(network_in(*file.program), ends);
  return file;
}

std::vector<FieldValue> hosts_of(const Network& network, const ConnectivityCommand& command) {
  const std::string place = field_name(command.place_field);
  const std::string destination = field_name(command.destination_field);
  require_tests(network, command.ends);
  if (command.hosts) {
    network.require_test("--hosts", *command.hosts);
  }
  std::vector<FieldValue> hosts = network.values_mentioned(place, command.hosts);
  if (hosts.size() < 2) {
    throw InputError({},
                     "the hosts are the values of @{} that pass --hosts, and there {}; --place "
                     "names another field",
                     place, hosts.empty() ? "are none" : "is only one");
  }
  if (destination == place) {
    throw InputError({}, "--place and --destination are both @{}", place);
  }
  if (network.values_mentioned(destination, std::nullopt).empty()) {
    throw InputError({}, "the policy never looks at @{}; --destination names another field",
                     destination);
  }
  return hosts;
}

}  // namespace

size_t Connectivity::count(std::optional<bool> is_reachable) const {
  return static_cast<size_t>(std::ranges::count(links, is_reachable, &Link::is_reachable));
}

Verdict Connectivity::outcome() const {
  if (count(std::nullopt) > 0) {
    return Verdict::unknown;
  }
  return count(false) == 0 ? Verdict::proved : Verdict::refuted;
}

Connectivity find_connectivity(const ConnectivityCommand& command) {
  const std::string hop = policy_in(command.check.file);
  FileQuestions questions(command.check);
  const Network& network = network_in(questions.program());
  Connectivity result{hosts_of(network, command), {}, {}};
  const std::vector<FieldValue>& hosts = result.hosts;
  for (size_t pair = 0; pair < hosts.size() * hosts.size(); ++pair) {
    Connectivity::Link link{pair / hosts.size(), pair % hosts.size()};
    if (link.from == link.to) {
      continue;
    }
    const std::string paths = network.paths(hop, command.ends, hosts[link.from], hosts[link.to],
                                            field_name(command.destination_field));
    const FileAnswer answer =
        questions.ask({paths, network.nothing()},
                      hosts[link.from].text + ".to." + hosts[link.to].text, std::nullopt);
    if (answer.verdict != Verdict::unknown) {
      link.is_reachable = answer.verdict == Verdict::refuted;
    }
    if (answer.report) {
      link.assumptions = answer.report->result.parsers[0].assumptions;
      link.certificate_path = answer.report->certificate_paths[0];
    }
    result.links.push_back(std::move(link));
  }
  result.assurance = questions.assurance();
  return result;
}

ProveReport prove_loop_freedom(const NetworkCommand& command) {
  ProveCommand prove = command.prove;
  const std::string& hop = command.prove.request.files.left;
  Sources sources;
  const OpenedFile file = open_network(sources, hop, prove.request.source, command.ends);
  const Network& network = network_in(*file.program);
  prove.request.files = {argument_for(hop, network.loops(policy_in(hop), command.ends)),
                         argument_for(hop, network.nothing())};
  ProveReport report = prove_and_save(prove, sources);
  report.subject = "loop freedom of " + hop;
  ParserResult& result = report.result.parsers[0];
  result.claim_in_words = fmt::format("no packet{} comes back to a place unchanged",
                                      command.ends.from ? " from " + *command.ends.from : "");
  if (result.counterexample) {
    result.counterexample->reason = "this packet can go round for ever";
  }
  if (result.verdict == Verdict::proved &&
      !network.has_history(network.policy(policy_in(hop), command.ends))) {
    result.vacuous = true;
    result.notes.emplace_back("no such packet takes even one hop, so the claim says very little");
  }
  return report;
}

ProveReport validate_tables(const NetworkCommand& command) {
  ProveCommand prove = command.prove;
  const auto& [policy, tables] = command.prove.request.files;
  Sources sources;
  open_network(sources, policy, prove.request.source, command.ends);
  const OpenedFile file = open_network(sources, tables, prove.request.source, command.ends);
  const Network& network = network_in(*file.program);
  if (command.topology) {
    network.require_policy("--topology", *command.topology);
  }
  prove.request.files = {
      argument_for(policy, network.policy(policy_in(policy), command.ends)),
      argument_for(tables, network.tables(selector_of(tables), command.ends, command.topology))};
  ProveReport report = prove_and_save(prove, sources);
  if (std::optional<Explanation>& example = report.result.parsers[0].counterexample) {
    example->reason = example->traces.left.accepted
                          ? "the policy has this history, and the tables do not"
                          : "the tables have this history, and the policy does not";
  }
  return report;
}

}  // namespace leapcert
