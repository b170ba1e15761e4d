#include "prover/tasks/prove/omissions.h"

#include "prover/base/text.h"
#include "prover/core/editor.h"
#include "prover/core/rewrite.h"
#include "prover/engine/search/decide.h"

namespace leapcert {
namespace {

// A short packet that the automaton accepts, if there is one. Throws `Undecided`.
std::optional<BitVector> accepted_packet(Terms& terms, const Automaton& automaton, uint32_t unit,
                                         const Deadline& deadline) {
  Problem problem;
  problem.claim.unit = unit;
  problem.automata[automaton.side] = automaton;
  problem.automata[other(automaton.side)] = {other(automaton.side), {}, {State{}}};
  const Decision decision = decide(terms, problem, Engine::automatic, deadline);
  const auto* example = std::get_if<Counterexample>(&decision.evidence);
  return example != nullptr ? std::optional(example->packet) : std::nullopt;
}

std::string packet_in_words(const BitVector& packet) {
  return packet.width() == 0 ? "the empty packet" : "the packet " + packet.to_packet_hex();
}

// How a note ends that rests on a run of `probe`; nothing if there is no such run.
std::optional<std::string> example_of(Task& task, const Automaton& probe,
                                      const Patience& patience) {
  try {
    if (patience) {
      const std::optional<BitVector> packet =
          accepted_packet(task.terms, probe, task.problem.claim.unit, patience());
      if (!packet) {
        return std::nullopt;
      }
      return task.bits_left ? "" : ", such as " + packet_in_words(*packet);
    }
  } catch (const Undecided&) {
    // The note stands, without its example.
  }
  return ", if there are any";
}

bool is_among(const Terms& terms, Term term, const std::set<Symbol>& read) {
  return terms[term].op == Op::leaf && read.contains(terms[term].symbol);
}

// The validities of the headers whose fields a filter reads. Of a test that every value passes,
// only the validity is left, for which the filter's text does not ask.
std::vector<const Field*> headers_read_by(const Terms& terms, const LoweredParser& parser,
                                          const Task::Filter& filter) {
  const std::set<Symbol> read = symbols_of(terms, {&filter.passes, 1});
  const bool asks_for_validity = lower_case(filter.text).find("valid") != std::string::npos;
  std::vector<const Field*> headers;
  const Field* validity = nullptr;
  for (const Field& field : parser.fields) {
    if (field.name == field.header) {
      validity = &field;
    } else if (validity != nullptr && field.header == validity->name &&
               (is_among(terms, field.value, read) ||
                (field.defined != validity->value && is_among(terms, field.defined, read)) ||
                (!asks_for_validity && is_among(terms, validity->value, read)))) {
      headers.push_back(std::exchange(validity, nullptr));
    }
  }
  return headers;
}

void note_dropped_packets(Task& task, const Task::Filter& filter, const Patience& patience,
                          std::vector<std::string>& notes) {
  Terms& terms = task.terms;
  const LoweredParser& parser = *task.parsers[filter.side];
  for (const Field* header : headers_read_by(terms, parser, filter)) {
    const Term is_absent = terms.bit_not(header->value);
    const auto reaching = [&](Term outcome) {
      return accepting_at(parser.automaton, filter.state, terms.bit_and(is_absent, outcome));
    };
    const auto dropped = example_of(task, reaching(terms.bit_not(filter.passes)), patience);
    if (dropped) {
      const bool some_pass = example_of(task, reaching(filter.passes), patience).has_value();
      add_once(notes, fmt::format("the {} filter reads '{}', so it also drops {} without that "
                                  "header{}; '!{}.isValid() || ...' keeps them",
                                  name_of(filter.side), header->name,
                                  some_pass ? "packets" : "every packet", *dropped, header->name));
    }
  }
}

void note_undefined_reads(Task& task, const Task::Filter& filter, const Patience& patience,
                          std::vector<std::string>& notes) {
  Terms& terms = task.terms;
  const LoweredParser& parser = *task.parsers[filter.side];
  const std::set<Symbol> read = symbols_of(terms, {&filter.passes, 1});
  for (const Field& field : parser.fields) {
    if (!is_among(terms, field.defined, read)) {
      continue;
    }
    const Term is_undefined = terms.bit_and(field.present, terms.bit_not(field.defined));
    const Term is_dropped = terms.bit_and(is_undefined, terms.bit_not(filter.passes));
    if (const auto dropped =
            example_of(task, accepting_at(parser.automaton, filter.state, is_dropped), patience)) {
      add_once(notes, fmt::format("the {} filter reads '{}', so it also drops packets that leave "
                                  "it undefined{}",
                                  name_of(filter.side), field.name, *dropped));
    }
  }
}

void note_idle_requirement(Task& task, const Task::Requirement& requirement,
                           const Patience& patience, std::vector<std::string>& notes) {
  if (!requirement.excuse || !patience) {
    return;
  }
  try {
    if (!both_accept_with(task, task.terms.bit_not(requirement.excuse->holds), patience())) {
      notes.push_back(
          fmt::format("--require '{}' never applies: '{}' holds whenever both accept, so the rest "
                      "of it was never tested",
                      requirement.text, requirement.excuse->text));
    }
  } catch (const Undecided&) {
    notes.push_back(fmt::format("whether --require '{}' ever applies was not decided in time",
                                requirement.text));
  }
}

}  // namespace

bool both_accept_with(Task& task, Term condition, const Deadline& deadline) {
  Problem problem = task.problem;
  problem.claim.relation = Relation::unconstrained;
  problem.claim.on_accept = task.terms.bit_not(task.terms.bit_and(task.both_accept, condition));
  problem.claim.on_failure.reset();
  Product product(task.terms, problem, deadline);
  SearchStatistics statistics;
  return find_counterexample(product, statistics).has_value();
}

std::vector<std::string> omissions_of(Task& task, const Patience& patience) {
  std::vector<std::string> notes;
  for (const Task::Filter& filter : task.filters) {
    note_dropped_packets(task, filter, patience, notes);
    note_undefined_reads(task, filter, patience, notes);
  }
  for (const Task::Requirement& requirement : task.requirements) {
    note_idle_requirement(task, requirement, patience, notes);
  }
  if (task.undefined_path) {
    const auto example =
        example_of(task, accepting_at(task.problem.automata.left, *task.undefined_path), patience);
    notes.push_back(example ? "nothing is claimed of packets on which the left's path rests on an "
                              "undefined value" +
                                  *example
                            : "no run is left out: the left's path never rests on an undefined "
                              "value");
  }
  return notes;
}

std::vector<std::string> hazard_warnings(Terms& terms, const LoweredParser& parser, uint32_t unit,
                                         const Deadline& deadline) {
  std::vector<std::string> warnings;
  for (const Hazard& hazard : parser.hazards) {
    try {
      if (const std::optional<BitVector> packet = accepted_packet(
              terms, accepting_at(parser.automaton, hazard.state), unit, deadline)) {
        warnings.push_back(hazard.warning + "\n  on " + packet_in_words(*packet));
      }
    } catch (const Undecided&) {
      warnings.push_back(hazard.warning +
                         "\n  whether a packet gets there was not decided in time");
    }
  }
  return warnings;
}

}  // namespace leapcert
