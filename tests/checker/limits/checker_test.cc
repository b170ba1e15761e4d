// Each of the checker's limits, just under and just over, through the real program.
#include <doctest/doctest.h>

#include <functional>

#include "certchecker/core_text.h"
#include "certchecker/obligations.h"
#include "tests/tools/support/capped.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

using certchecker::kMaxFileBytes;
using format::Certificate;
using Operator = format::Term;

// A valid proof about two automata that accept at once, to which a test adds something large.
struct Sample {
  Certificate file;

  Sample() {
    file.set_format_version(1);
    const uint32_t always = add(Operator::CONSTANT, 1);
    file.mutable_terms(0)->set_value("\x80");
    for (format::Automaton* automaton : {file.mutable_left(), file.mutable_right()}) {
      format::State& state = *automaton->add_states();
      state.set_name("q");
      state.add_cases()->set_target(certchecker::kAccept);
    }
    file.mutable_claim()->set_unit(1);
    file.mutable_claim()->set_relation(format::Claim::EQUIVALENT);
    file.mutable_claim()->set_on_accept(always);
    file.mutable_proof()->add_initial_entries(0);
    add_entry();
  }

  format::Entry& add_entry() {
    format::Entry& entry = *file.mutable_proof()->add_entries();
    entry.mutable_left()->set_place(certchecker::kAccept);
    entry.mutable_right()->set_place(certchecker::kAccept);
    return entry;
  }

  uint32_t add(Operator::Operator op, uint32_t width, const std::vector<uint32_t>& operands = {}) {
    format::Term& term = *file.add_terms();
    term.set_op(op);
    term.set_width(width);
    term.mutable_operands()->Add(operands.begin(), operands.end());
    if (op == Operator::CONSTANT) {
      term.set_value(std::string((width + 7) / 8, '\0'));
    }
    return file.terms_size() - 1;
  }

  uint32_t add_variable(const std::string& name, uint32_t width) {
    const uint32_t term = add(Operator::LEFT_VARIABLE, width);
    file.mutable_terms()->rbegin()->set_index(file.left().variables_size());
    format::Variable& variable = *file.mutable_left()->add_variables();
    variable.set_name(name);
    variable.set_width(width);
    return term;
  }

  format::State& add_unreached_state(const std::string& name) {
    format::State& state = *file.mutable_left()->add_states();
    state.set_name(name);
    return state;
  }
};

// "valid", or the reason that the program gives for refusing.
std::string answer_on(const std::string& bytes, const std::string& option = "--json") {
  const ScratchDir scratch;
  const Finished finished =
      run_capped({"certchecker", scratch.write("x.cert", bytes), option}, scratch.dir());
  return finished.code == 0 ? "valid"
                            : "exit " + std::to_string(finished.code) + ": " + finished.out;
}

void check_boundary(const std::function<Sample(uint32_t)>& make, uint32_t most,
                    const std::string& reason, const std::string& option = "--json") {
  CAPTURE(reason);
  CHECK(answer_on(make(most).file.SerializeAsString(), option) == "valid");
  const std::string over = answer_on(make(most + 1).file.SerializeAsString(), option);
  CAPTURE(over);
  CHECK(over.starts_with("exit 2"));
  CHECK(over.find(reason) != std::string::npos);
}

// What a budget has left, found by trying to spend it.
uint64_t steps_left(const certchecker::Budget& budget) {
  uint64_t left = 0;
  for (uint64_t bit = uint64_t{1} << 62U; bit != 0; bit /= 2) {
    try {
      certchecker::Budget(budget).spend(left + bit);
      left += bit;
    } catch (const certchecker::Rejected&) {
      continue;
    }
  }
  return left;
}

uint64_t steps_of(const Sample& sample, certchecker::Obligation obligation) {
  certchecker::Budget budget(0);
  certchecker::derive_clauses(certchecker::WellFormed(sample.file), obligation, budget);
  return certchecker::kBaseSteps - steps_left(budget);
}

constexpr certchecker::Obligation kFirstClaim{certchecker::Obligation::kClaim, 0};

}  // namespace

TEST_CASE("widths and names") {
  const auto boundary = [](uint32_t most, const std::string& reason, const auto& change) {
    const auto make = [&](uint32_t size) {
      Sample sample;
      change(sample, size);
      return sample;
    };
    check_boundary(make, most, reason);
  };
  const uint32_t widest = 1U << 20U;
  const std::string over = " is over the limit of 1048576 bits";
  boundary(widest, "term 1: the width" + over,
           [](Sample& s, uint32_t n) { s.add(Operator::CONSTANT, n); });
  boundary(widest, "variable 0: the width" + over, [](Sample& s, uint32_t n) {
    s.add_variable("x", n);
    s.file.mutable_terms()->RemoveLast();
  });
  boundary(widest, "the window" + over,
           [](Sample& s, uint32_t n) { s.add_unreached_state("r").set_need(n); });
  boundary(widest, "the noise" + over,
           [](Sample& s, uint32_t n) { s.file.mutable_left()->mutable_states(0)->set_noise(n); });
  boundary(widest, "unit: the width" + over,
           [](Sample& s, uint32_t n) { s.file.mutable_claim()->set_unit(n); });
  const std::string long_name = "the name is over the limit of 1024 bytes";
  boundary(1024, long_name, [](Sample& s, uint32_t n) { s.add_variable(std::string(n, 'x'), 1); });
  boundary(1024, long_name,
           [](Sample& s, uint32_t n) { s.add_unreached_state(std::string(n, 'r')); });
}

TEST_CASE("the size of the file") {
  const auto of_size = [](uint32_t bytes) {
    Sample sample;
    for (int filler = 0; filler < 511; ++filler) {
      sample.add(Operator::CONSTANT, certchecker::kMaxWidth);
    }
    std::string& padding = *sample.file.mutable_provenance()->mutable_prover();
    padding.resize(100000, 'x');
    padding.resize(padding.size() + bytes - sample.file.ByteSizeLong(), 'x');
    REQUIRE(sample.file.ByteSizeLong() == bytes);
    return sample;
  };
  check_boundary(of_size, 64U << 20U, "the file is over the limit of 67108864 bytes");
}

TEST_CASE("the size of core text") {
  const auto with_text_of = [](uint32_t bytes) {
    Sample sample;
    format::State& state = sample.add_unreached_state(std::string(900, 'r'));
    state.set_need(1);
    state.set_consume(1);
    sample.add_variable("x", 1);
    const auto text_size = [&] { return automaton_text(sample.file, certchecker::kLeft).size(); };
    const size_t bare = text_size();
    state.add_cases()->set_target(1);
    const size_t per_case = text_size() - bare;
    while (bare + per_case * (state.cases_size() + 1) <= bytes) {
      state.add_cases()->set_target(1);
    }
    sample.file.mutable_left()->mutable_variables(0)->mutable_name()->append(
        (bytes - bare) % per_case, 'x');
    return sample;
  };
  check_boundary(with_text_of, kMaxFileBytes, "core text is over the limit", "--show");
}

// Gates cost the most memory and time per step, so this formula is all gates, and all become
// clauses.
TEST_CASE("the size of one formula") {
  const auto comparing = [](uint32_t width) {
    Sample sample;
    const uint32_t a = sample.add_variable("a", width);
    const uint32_t b = sample.add_variable("b", width);
    const uint32_t x = sample.add_variable("x", 1);
    const uint32_t both = sample.add(Operator::AND, 1, {sample.add(Operator::EQUAL, 1, {a, b}), x});
    sample.file.mutable_claim()->set_on_accept(
        sample.add(Operator::OR, 1, {sample.add(Operator::NOT, 1, {both}), x}));
    const uint32_t last = 3 * (4 * width + 1) + 1;
    format::Lemma& empty =
        *sample.file.mutable_proof()->mutable_entries(0)->mutable_claim_witness()->add_lemmas();
    for (const uint32_t hint : {last, last - 3, last - 2, last - 5}) {
      empty.add_hints(hint);
    }
    return sample;
  };
  const uint64_t at_one = steps_of(comparing(1), kFirstClaim);
  const uint64_t per_bit = steps_of(comparing(2), kFirstClaim) - at_one;
  check_boundary(comparing, 1 + ((1U << 26U) - at_one) / per_bit,
                 "over the limit on the size of one formula");
}

TEST_CASE("the work on one certificate") {
  // Each entry's claim flips this many bits 32 times, and folds to true. The sizes tried are near
  // each other, so they take the same bytes.
  constexpr int kEntries = 5;
  const auto flipping = [](uint32_t width) {
    Sample sample;
    uint32_t flipped = sample.add_variable("x", width);
    for (int flip = 0; flip < 32; ++flip) {
      flipped = sample.add(Operator::NOT, width, {flipped});
    }
    const uint32_t bit = sample.add(Operator::SLICE, 1, {flipped});
    sample.file.mutable_terms()->rbegin()->set_index(0);
    sample.file.mutable_claim()->set_on_accept(sample.add(Operator::EQUAL, 1, {bit, bit}));
    while (sample.file.proof().entries_size() < kEntries) {
      sample.add_entry();
    }
    return sample;
  };
  const uint32_t near = 1U << 19U;
  const Sample sample = flipping(near);
  const uint64_t allowed = (1U << 27U) + 4096 * sample.file.ByteSizeLong();
  const uint64_t per_entry = steps_of(sample, kFirstClaim);
  const uint64_t per_bit = kEntries * (steps_of(flipping(near + 1), kFirstClaim) - per_entry);
  const uint64_t used = steps_of(sample, {}) + kEntries * per_entry;
  check_boundary(flipping, near + (allowed - used) / per_bit, "over the limit on work");
}

TEST_CASE("terms of any depth leave the stack alone") {
  Sample sample;
  uint32_t deep = 0;
  for (int level = 0; level < 500000; ++level) {
    deep = sample.add(Operator::NOT, 1, {deep});
  }
  sample.file.mutable_claim()->set_on_accept(deep);
  CHECK(answer_on(sample.file.SerializeAsString()) == "valid");
}

TEST_CASE("a large file that needs more memory than there is gets a refusal, not a crash") {
  std::string empty_terms = "\x08\x01";
  while (empty_terms.size() < kMaxFileBytes) {
    empty_terms.append("\x12\x00", 2);
  }
  const std::string answer = answer_on(empty_terms);
  CHECK(answer.starts_with("exit 2"));
  CHECK(answer.find("out of memory") != std::string::npos);
}

}  // namespace leapcert::testing
