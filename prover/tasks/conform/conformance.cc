#include "prover/tasks/conform/conformance.h"

#include "prover/base/parallel.h"
#include "prover/base/text.h"
#include "prover/tasks/conform/judge.h"

namespace leapcert::conform {
namespace {

constexpr double kUsualSeconds = 60;  // for one question

const std::map<std::string, Role>& role_names() {
  static const std::map<std::string, Role> names = {{"transit", Role::transit},
                                                    {"endpoint", Role::endpoint}};
  return names;
}

std::vector<const Requirement*> chosen_requirements(const Catalogue& catalogue,
                                                    const ConformRequest& request) {
  std::vector<const Requirement*> chosen;
  std::set<std::string> unmatched(request.only.begin(), request.only.end());
  for (const Requirement& requirement : catalogue.requirements) {
    bool is_wanted = request.only.empty();
    for (const std::string& prefix : request.only) {
      if (requirement.name.starts_with(prefix) &&
          (requirement.role.empty() || requirement.role == name_of(request.role))) {
        is_wanted = true;
        unmatched.erase(prefix);
      }
    }
    if (is_wanted && (requirement.role.empty() || requirement.role == name_of(request.role))) {
      chosen.push_back(&requirement);
    }
  }
  if (!unmatched.empty()) {
    throw InputError({}, "--only {}: no requirement of the role {} starts so", *unmatched.begin(),
                     name_of(request.role));
  }
  return chosen;
}

// The rows outside any tunnel come first, and then those of each tunnel.
std::vector<Plan> plan_rows(const Catalogue& catalogue, const ConformRequest& request,
                            Matching& matching, const Device& device) {
  std::vector<Plan> plans;
  for (const Requirement* requirement : chosen_requirements(catalogue, request)) {
    plans.push_back(plan_row(*requirement, "", matching, device));
    for (const std::string& tunnel : tunnels_around(catalogue, *requirement)) {
      plans.push_back(plan_row(*requirement, tunnel, matching, device));
    }
  }
  std::ranges::stable_sort(plans, {}, &Plan::tunnel);
  return plans;
}

void describe_parser(const Device& device, const ConformRequest& request, Conformance& result) {
  const LoweredParser& parser = device.parser();
  result.parser = parser.name;
  result.warnings = parser.warnings;
  const std::vector<ParserName> all = device.all_parsers();
  if (all.size() > 1) {
    result.warnings.pop_back();
    std::string others;
    for (const ParserName& other :
         std::span(all).subspan(1).first(std::min(all.size() - 1, kMostNamesListed))) {
      others += (others.empty() ? "" : ", ") + other.name;
    }
    result.notes.push_back(
        fmt::format("only the first parser was examined, as the one that faces the wire, and not "
                    "{}; FILE#name picks another",
                    others));
  }
  if (!result.starts_with_ethernet) {
    result.notes.push_back(
        fmt::format("{} does not start with an Ethernet header, so no requirement applies to it",
                    parser.name.empty() ? "the parser" : parser.name));
  }
  append_new(result.assumptions, parser.assumptions);
  result.assumptions.push_back(
      fmt::format("the device is {}", request.role == Role::transit
                                          ? "in transit, and no endpoint of the traffic"
                                          : "the endpoint of the traffic"));
}

}  // namespace

const char* name_of(Role role) { return role == Role::transit ? "transit" : "endpoint"; }

const char* name_of(Outcome outcome) {
  constexpr std::array kNames = {"conforms", "stops", "absent", "unchecked", "deviates", "unknown"};
  return kNames.at(static_cast<size_t>(outcome));
}

Options conform_options(ConformRequest& request) {
  return Options{argument("PROGRAM", "A parser: FILE or FILE#name", request.file),
                 choice_option("--role", "Whose rules apply (default: transit)", request.role,
                               role_names()),
                 list_option("--protocols", "DIR", "Also read the .protocol files of this folder",
                             request.protocol_folders),
                 list_option("--only", "NAME", "Ask only the requirements whose names start so",
                             request.only)} +
         source_options(request.source);
}

std::vector<std::string> arguments_of(ConformRequest request) {
  Options options = conform_options(request);
  options.erase(options.begin());
  std::vector<std::string> arguments = arguments_for(options);
  arguments.insert(arguments.begin(), {"conform", request.file});
  return arguments;
}

ConformRequest relocated(Request (*relocate)(const std::string&, Request),
                         const std::string& folder, ConformRequest request) {
  Request paths;
  paths.files = {request.file, request.file};
  paths.source = request.source;
  paths.own_include_dirs.left = request.protocol_folders;
  paths = relocate(folder, paths);
  request.file = paths.files.left;
  request.source = paths.source;
  request.protocol_folders = paths.own_include_dirs.left;
  return request;
}

size_t Conformance::count(Outcome outcome) const {
  return static_cast<size_t>(std::ranges::count(rows, outcome, &Row::outcome));
}

Outcome Conformance::outcome() const {
  for (const Outcome outcome : {Outcome::deviates, Outcome::unknown, Outcome::conforms}) {
    if (count(outcome) > 0) {
      return outcome;
    }
  }
  return Outcome::absent;
}

Conformance check_conformance(const ConformRequest& request, const ConformOptions& options) {
  Request reading;
  reading.files.left = request.file;
  reading.source = request.source;
  Device device(reading);
  const std::unique_ptr<Catalogue> catalogue =
      read_catalogue(protocol_files(device.sources(), request.protocol_folders));
  Matching matching(*catalogue, device);

  Conformance result;
  result.starts_with_ethernet = matching.starts_with_ethernet();
  result.matches = matching.matches();
  const Probe* entry = matching.probe_of({{{&catalogue->root()}}});
  const Setting setting(device, entry != nullptr && result.starts_with_ethernet ? *entry : Probe());
  if (result.starts_with_ethernet) {
    result.assumptions = setting.assumptions();
    append_new(result.assumptions, matching.filled_sets());
  }
  describe_parser(device, request, result);
  const std::string& folder = options.prove.certificate_folder;
  result.files_read = files_read_by(device.sources(), folder);
  // A position finds its line on first use, which threads must not do together.
  for (const SourceFile& file : device.sources().files()) {
    Position{&file, 0}.line();
  }

  const std::vector<Plan> plans = plan_rows(*catalogue, request, matching, device);
  ProveOptions limits = options.prove;
  limits.timeout_seconds = limits.timeout_seconds.value_or(kUsualSeconds);
  Questions questions(device, setting,
                      {version_text(), arguments_of(relocated(request_from, folder, request)),
                       result.files_read.hashed, result.assumptions},
                      limits);
  result.rows.resize(plans.size());
  std::mutex counting;
  size_t done = 0;
  run_in_parallel(plans.size(), options.prove.threads, [&](size_t index) {
    result.rows[index] = judge(plans[index], device, questions);
    if (options.on_progress) {
      const std::lock_guard lock(counting);
      options.on_progress(++done, plans.size());
    }
  });
  for (const Row& row : result.rows) {
    for (const std::string& name : row.certificates) {
      if (!result.certificates.contains(name)) {
        result.certificates[name] = questions.take_certificate(name);
      }
    }
  }
  return result;
}

}  // namespace leapcert::conform
