#include "certchecker/core_text.h"
#include "certchecker/validate.h"
#include "prover/base/error.h"
#include "prover/base/source.h"
#include "prover/base/text.h"
#include "prover/engine/certificate/encoder.h"
#include "prover/lang/registry.h"
#include "tests/tools/fuzz/targets.h"

namespace leapcert::fuzz {
namespace {

// Returns the first text, which is the file's own.
const SourceFile& add_texts(Sources& sources, const Language& language, std::string_view input) {
  const auto take_until = [&](char end) {
    const std::string_view part = input.substr(0, input.find(end));
    input.remove_prefix(std::min(part.size() + 1, input.size()));
    return part;
  };
  const auto add = [&](const std::string& name) -> const SourceFile& {
    return sources.add(name, decode_text(take_until('\f'), name));
  };
  const SourceFile& file = add(std::string("input") + language.ending);
  while (!input.empty()) {
    add(std::string(take_until('\n')));
  }
  return file;
}

template <typename Option>
Option pick(size_t& choices, std::initializer_list<Option> options) {
  const Option picked = std::data(options)[choices % options.size()];
  choices /= options.size();
  return picked;
}

// Lets `certchecker::Rejected` through, as a finding.
void ensure_well_formed(const Terms& terms, const Problem& problem) {
  Encoder encoder(terms);
  encoder.add_problem(problem);
  encoder.add_relation({});
  const certchecker::WellFormed checked(encoder.certificate());
  certchecker::automaton_text(checked.certificate(), certchecker::kLeft);
}

// Lowers the first and the last parser as the two sides of a comparison. `choices` picks the flags.
void lower_pair(const Language& language, Program& program, const SourceFile* filter,
                size_t choices) {
  const Undefined undefined =
      pick(choices, {Undefined::arbitrary, Undefined::initial, Undefined::zero});
  const ClaimKind claim =
      pick(choices, {ClaimKind::outputs, ClaimKind::errors, ClaimKind::language});
  const bool is_unusual = pick(choices, {false, true});
  LanguageOptions options;
  for (const LanguageOption& option :
       language.options.first(is_unusual ? language.options.size() : 0)) {
    options[option.name] = 1;
  }

  Terms terms;
  SharedCodes codes;
  Sided<std::unique_ptr<LoweredParser>> parsers;
  for (const Side side : kSides) {
    parsers[side] = program.lower(side == Side::left ? 0 : program.parsers().size() - 1,
                                  {terms,
                                   codes,
                                   side,
                                   undefined,
                                   claim,
                                   is_unusual && !language.is_stream,
                                   parsers[other(side)].get(),
                                   nullptr,
                                   {},
                                   options});
    ensure(parsers[side]->notes.size() == parsers[side]->automaton.states.size(),
           "each state has its notes");
  }
  Problem problem{{parsers.left->automaton, parsers.right->automaton}, {}};
  ensure_well_formed(terms, problem);
  if (filter != nullptr) {
    problem.claim.on_accept = condition_on(terms, *filter, *parsers.left);
    ensure_well_formed(terms, problem);
  }
}

// Lowers the first comparison that the file asks for, as `check` does.
void lower_expectation(const Language& language, const Program& program) {
  Review review;
  try {
    review = program.review();
  } catch (const InputError&) {
    return;  // it has nothing to check
  }
  if (review.expectations.empty()) {
    return;
  }
  const Sided<std::string>& selectors = review.expectations[0].selectors;
  const Sided<std::unique_ptr<Program>> picked{program.pick(selectors.left),
                                               program.pick(selectors.right)};
  picked.left->quick_equivalence(*picked.right, {});
  Terms terms;
  SharedCodes codes;
  Sided<std::unique_ptr<LoweredParser>> parsers;
  for (const Side side : kSides) {
    LowerContext context{terms, codes, side, Undefined::initial, language.default_claim};
    context.counterpart = parsers[other(side)].get();
    context.other_program = picked[other(side)].get();
    parsers[side] = picked[side]->lower(0, context);
  }
  ensure_well_formed(terms, {{parsers.left->automaton, parsers.right->automaton}, {}});
}

}  // namespace

bool fuzz_reader(const Language& language, std::string_view input) {
  try {
    Sources sources;
    const SourceFile& file = add_texts(sources, language, input);
    for (const Language* any : all_languages()) {
      any->recognises(file.text);
    }
    const SourceFile* filter = sources.find_added("filter");
    const std::unique_ptr<Program> program = language.read(sources, file, "", {});
    ensure(!program->parsers().empty(), "a program has a parser");
    lower_expectation(language, *program);
    lower_pair(language, *program, filter, input.size());
    return true;
  } catch (const InputError&) {
    return false;
  } catch (const Undecided&) {
    return false;
  }
}

}  // namespace leapcert::fuzz
