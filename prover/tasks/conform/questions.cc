#include "prover/tasks/conform/questions.h"

#include <fmt/format.h>

#include "prover/base/files.h"
#include "prover/base/text.h"
#include "prover/tasks/conform/confinement.h"

namespace leapcert::conform {
namespace {

constexpr size_t kNameDigits = 10;
constexpr size_t kMostPathsNamed = 3;
constexpr size_t kMostAdmissions = 6;  // after which the whole cut is used

// A statement as a core problem: the cut and the monitor never both accept, or only with equal
// bits.
struct Posed {
  Problem problem;
  std::optional<uint32_t> length;  // the monitor's variable
};

std::string key_of(const Statement& statement, const Device& device) {
  const FrameClass& frames = statement.frames;
  std::string key =
      fmt::format("{} {} {} {} {} {}", statement.event ? static_cast<int>(*statement.event) : -1,
                  statement.header ? device.headers()[*statement.header].name : "",
                  frames.deepest.value_or(0), frames.room, frames.is_padded, frames.pins_selector);
  for (const Placement& placed : statement.placements) {
    key +=
        fmt::format(" {}:{}:{}:{}", placed.field, placed.field_offset, placed.offset, placed.width);
  }
  for (const Member& member : frames.members) {
    key += fmt::format("\n{} {}", member.layers, member.path.key());
    for (const Frame& example : member.examples) {
      key += fmt::format(" {}:{}", example.depth, example.bytes.size());
    }
  }
  return key;
}

const char* word_for(const Statement& statement) {
  constexpr std::array kWords = {"never", "never", "reach", "refuse", "pass", "pass"};
  if (!statement.event) {
    return "class";
  }
  return statement.placements.empty() ? kWords.at(static_cast<size_t>(*statement.event)) : "place";
}

std::string sentence_for(const Statement& statement, const Device& device, const Answer& answer) {
  std::vector<std::string> paths;
  for (const Member& member : statement.frames.members) {
    add_once(paths, member.path.first(member.layers).text());
  }
  if (paths.size() > kMostPathsNamed) {
    paths[kMostPathsNamed] = fmt::format("{} more", paths.size() - kMostPathsNamed);
    paths.resize(kMostPathsNamed + 1);
  }
  const std::string frames = fmt::format(
      "{}{}{}", fmt::join(paths, " or "),
      statement.frames.deepest ? fmt::format(", to depth {}", *statement.frames.deepest) : "",
      narrowing_in_words(answer.narrowing));
  if (!statement.event) {
    return "there is a frame of " + frames;
  }
  const std::string header = statement.header ? device.headers()[*statement.header].name : "";
  const std::array claims = {header + " is not read",
                             header + " is not read, or the parser fails",
                             header + " is read",
                             std::string("the parser does not accept"),
                             std::string("the parser accepts"),
                             std::string("the parser does not run out of bytes")};
  return fmt::format("{} every frame of {}: {}",
                     answer.verdict == Verdict::proved ? "in" : "not in", frames,
                     statement.placements.empty()
                         ? claims.at(static_cast<size_t>(*statement.event))
                         : "if " + header + " is read, it holds the bits of the last header");
}

}  // namespace

const char* narrowing_in_words(Narrowing narrowing) {
  constexpr std::array kWords = {"", ", where no private protocol follows",
                                 ", with the lengths and options of an example frame",
                                 ", behind the headers of an example frame"};
  return kWords.at(static_cast<size_t>(narrowing));
}

class Questions::Inquiry {
 public:
  Inquiry(const Questions& questions, const Statement& statement)
      : questions_(questions),
        device_(questions.device_),
        statement_(statement),
        deadline_(questions.options_.deadline()) {
    if (!statement.event) {
      cut_.automaton.states = {{"any", 0, 0, 0, false, {}, {{kTrue, kAccept}}}};
      return;
    }
    const Header* header = statement.header ? &device_.headers()[*statement.header] : nullptr;
    std::vector<Term> observed;
    for (const Placement& placed : statement.placements) {
      observed.insert(observed.end(),
                      {header->fields[placed.field].value, header->fields[placed.field].defined});
    }
    cut_ = questions.setting_.cut(terms_, *statement.event, header, observed);
  }

  // Returns the certificate.
  std::string decide(Answer& answer) {
    // The frames of `pass` are of one size each, so their class starts narrow.
    const Narrowing widest = statement_.frames.is_padded ? Narrowing::sizes : Narrowing::none;
    const Posed whole = pose(widest);
    for (const auto& [member, example] : examples_by_depth()) {
      if (const std::optional<Counterexample> refuting = refutation_by(whole, *example)) {
        return refuted(whole, *refuting, *member, *example, answer);
      }
    }
    Confinement confinement(cut_.automaton);
    for (const auto& [member, example] : examples_by_depth()) {
      confinement.admit(terms_, device_.packet_of(example->bytes),
                        start_for(whole, *example).stores.left, {}, false);
    }
    for (Narrowing narrowing = widest;;) {
      auto [problem, decision] = decide_confined(
          narrowing == widest ? whole.problem : pose(narrowing).problem, confinement);
      const auto* found = std::get_if<Counterexample>(&decision.evidence);
      if (found == nullptr) {
        std::string bytes = certify(terms_, problem, decision, questions_.provenance_, deadline_);
        answer.verdict = Verdict::proved;
        answer.narrowing = narrowing == widest ? Narrowing::none : narrowing;
        return bytes;
      }
      const std::string bytes =
          found->packet.to_bytes().substr(questions_.setting_.prefix().bits / 8);
      for (const Member& member : statement_.frames.members) {
        if (const std::optional<Frame> frame = well_formed_like(whole, *found, member, bytes)) {
          return refuted(whole, refutation_by(whole, *frame, found).value(), member, *frame,
                         answer);
        }
      }
      if (narrowing == Narrowing::headers) {
        return refuted_as_found(whole, *found, bytes, answer);
      }
      narrowing = narrowing == Narrowing::none && rests_on_private_protocol(whole, *found, bytes)
                      ? Narrowing::assigned
                  : narrowing < Narrowing::sizes ? Narrowing::sizes
                                                 : Narrowing::headers;
    }
  }

 private:
  Posed pose(Narrowing narrowing) {
    const std::optional<uint32_t> length = device_.length_variable();
    const auto own_length = std::ranges::find(cut_.origins, length);
    Monitor monitor =
        build_monitor(terms_, statement_.frames,
                      {narrowing, questions_.setting_.prefix(), !statement_.placements.empty(),
                       own_length != cut_.origins.end()});
    Posed posed{{{cut_.automaton, std::move(monitor.automaton)}, {}}, monitor.length};
    Claim& claim = posed.problem.claim;
    claim.unit = 8;
    claim.relation = Relation::unconstrained;
    if (monitor.length) {
      claim.shared = {{static_cast<uint32_t>(own_length - cut_.origins.begin()), *monitor.length}};
    }
    std::vector<Term> agreements;
    auto observed = cut_.observed.begin();
    for (const Placement& placed : statement_.placements) {
      const Term held = terms_.slice(*observed++, placed.field_offset, placed.width);
      const Term due = terms_.slice(monitor.last_header.value(), placed.offset, placed.width);
      agreements.insert(agreements.end(), {*observed++, terms_.equal(held, due)});
    }
    claim.on_accept = agreements.empty() ? kFalse : terms_.all_of(agreements);
    return posed;
  }

  // A proof is of the problem that is returned, and a counterexample of the one given.
  std::pair<Problem, Decision> decide_confined(const Problem& whole, Confinement& confinement) {
    for (size_t admissions = 1;; ++admissions) {
      Problem problem = confinement.confine(terms_, whole);
      Decision decision = leapcert::decide(terms_, problem, Engine::automatic, deadline_);
      auto* found = std::get_if<Counterexample>(&decision.evidence);
      if (found == nullptr || replay(terms_, problem, *found).left.store.back().is_zero()) {
        if (found != nullptr) {
          found->stores.left.pop_back();
        }
        return {std::move(problem), std::move(decision)};
      }
      confinement.admit(terms_, found->packet.followed_by({8 * kRoomBytes, 0}), found->stores.left,
                        found->noise.left, true);
      if (admissions == kMostAdmissions) {
        confinement.admit_all();
      }
    }
  }

  // The frame, with the starting values of a probe.
  Counterexample start_for(const Posed& posed, const Frame& frame) const {
    Counterexample example{
        device_.packet_of(frame.bytes), {{}, zero_store(posed.problem.automata.right)}, {}};
    const Store start = posed.length ? device_.store_for(frame.bytes) : Store();
    for (const uint32_t origin : cut_.origins) {
      example.stores.left.push_back(posed.length ? start[origin] : device_.start_of(origin));
    }
    return example;
  }

  std::vector<std::pair<const Member*, const Frame*>> examples_by_depth() const {
    std::vector<std::pair<const Member*, const Frame*>> all;
    for (const Member& member : statement_.frames.members) {
      for (const Frame& example : member.examples) {
        if (example.depth <= statement_.frames.deepest.value_or(example.depth)) {
          all.emplace_back(&member, &example);
        }
      }
    }
    std::ranges::stable_sort(all, {}, [](const auto& one) { return one.second->depth; });
    return all;
  }

  // The parser starts as in a probe or, if that shows nothing, as in `like`.
  std::optional<Counterexample> refutation_by(const Posed& posed, const Frame& frame,
                                              const Counterexample* like = nullptr) const {
    const Problem& problem = posed.problem;
    Counterexample example = start_for(posed, frame);
    for (;;) {
      for (const SharedPair& length : problem.claim.shared) {
        example.stores.left[length.left] =
            example.stores.right[length.right] = {32, frame.bytes.size()};
      }
      const Sided<Run> runs = replay(terms_, problem, example);
      if (find_breach(terms_, problem.claim, runs.left, runs.right) != Breach::none) {
        const uint32_t drawn = runs.left.noise_used;
        example.noise.left = example.noise.left.followed_by({drawn, 0}).slice(0, drawn);
        return example;
      }
      if (like == nullptr) {
        return std::nullopt;
      }
      example.stores.left = like->stores.left;
      example.noise.left = std::exchange(like, nullptr)->noise.left;
    }
  }

  // Makes the last header select what the example does, unless it selects a known protocol.
  static void drop_private_protocol(const Member& member, const Layer& last, Values& values) {
    const auto selects = [&](const Link& link) {
      return std::ranges::all_of(link.when,
                                 [&](const Expression& one) { return one.evaluate(values) != 0; });
    };
    if (std::ranges::none_of(last.protocol->links, selects)) {
      for (const size_t field : last.open_selectors()) {
        values[field] = member.examples[0].values[member.layers - 1][field];
      }
    }
  }

  bool rests_on_private_protocol(const Posed& posed, const Counterexample& found,
                                 const std::string& bytes) const {
    return std::ranges::any_of(statement_.frames.members, [&](const Member& member) {
      const Path path = member.path.first(member.layers, true);
      std::optional<Frame> frame = dissect(path, bytes);
      if (frame) {
        drop_private_protocol(member, path.layers.back(), frame->values.back());
        const std::string header = header_bytes(path.target(), frame->values.back());
        frame->bytes.replace(frame->start_of(member.layers - 1), header.size(), header);
      }
      return frame && !refutation_by(posed, *frame, &found);
    });
  }

  // In the narrowest class, at most the last header's checksum is wrong.
  std::string refuted_as_found(const Posed& posed, const Counterexample& found,
                               const std::string& bytes, Answer& answer) {
    for (const Member& member : statement_.frames.members) {
      const std::optional<Frame> frame = dissect(member.path.first(member.layers, true), bytes);
      if (const auto example = frame ? refutation_by(posed, *frame, &found) : std::nullopt) {
        return refuted(posed, *example, member, *frame, answer);
      }
    }
    throw Undecided(fmt::format("it fails on the frame {}, but only with other metadata before it",
                                BitVector::from_bytes(bytes).to_packet_hex()));
  }

  // A frame that refutes as `bytes` do, with true lengths and checksums, no private protocol behind
  // it, and as many of the example's values as that allows.
  std::optional<Frame> well_formed_like(const Posed& posed, const Counterexample& found,
                                        const Member& member, const std::string& bytes) const {
    const Path path = member.path.first(member.layers, true);
    const std::optional<Frame> raw = dissect(path, bytes);
    if (!raw) {
      return std::nullopt;
    }
    const Frame& example = member.examples[0];
    Frame start = *raw;
    const std::string usual_payload = example.bytes.substr(
        example.start_of(member.layers),
        statement_.frames.is_padded ? example.payload.size() : std::string::npos);
    start.payload.resize(statement_.frames.is_padded
                             ? usual_payload.size()
                             : std::max<size_t>(start.payload.size(), kRoomBytes));
    drop_private_protocol(member, path.layers.back(), start.values.back());
    std::optional<Frame> best;
    const auto try_frame = [&](const Frame& candidate) {
      for (const bool keeps_omitted_checksums : {false, true}) {
        std::optional<Frame> frame = assemble(path, candidate, keeps_omitted_checksums);
        if (frame && refutation_by(posed, *frame, &found)) {
          best = std::move(frame);
          return;
        }
      }
    };
    // A parser may stop at options that make no sense, but none excuses reading the wrong bits.
    if (statement_.event == Event::read || statement_.event == Event::read_accepted) {
      try_frame(start);
      start = best.value_or(start);
    }
    std::ranges::fill(start.rest, "");
    try_frame(start);
    for (size_t layer = 0; best && layer < member.layers; ++layer) {
      for (size_t field = 0; field < example.values[layer].size(); ++field) {
        if (Frame plainer = *best;
            std::exchange(plainer.values[layer][field], example.values[layer][field]) !=
            example.values[layer][field]) {
          try_frame(plainer);
        }
      }
    }
    if (best) {
      Frame plainer = *best;
      plainer.payload = usual_payload;
      try_frame(plainer);
    }
    return best;
  }

  std::string refuted(const Posed& posed, const Counterexample& example, const Member& member,
                      const Frame& frame, Answer& answer) {
    std::string bytes =
        certify(terms_, posed.problem, {example, false, {}}, questions_.provenance_, deadline_);
    answer.verdict = Verdict::refuted;
    const std::optional<Frame> whole = dissect(member.path, frame.bytes);
    answer.frame = whole.value_or(frame);
    answer.path = whole ? member.path : member.path.first(member.layers);
    return bytes;
  }

  const Questions& questions_;
  const Device& device_;
  const Statement& statement_;
  const Deadline deadline_;
  Terms terms_;
  Cut cut_;
};

Answer Questions::ask(const Statement& statement) {
  const std::string key = key_of(statement, device_);
  std::promise<Answer> promise;
  std::unique_lock lock(mutex_);
  if (const auto [known, is_new] = answers_.try_emplace(key, promise.get_future()); !is_new) {
    const std::shared_future<Answer> future = known->second;
    lock.unlock();
    return future.get();
  }
  lock.unlock();
  Answer answer;
  try {
    std::string bytes = Inquiry(*this, statement).decide(answer);
    answer.certificate = fmt::format("certificates/{}-{}.cert", word_for(statement),
                                     sha256_hex(key).substr(0, kNameDigits));
    lock.lock();
    certificates_[answer.certificate] = {std::move(bytes), answer.verdict == Verdict::proved,
                                         sentence_for(statement, device_, answer)};
  } catch (const Undecided& undecided) {
    answer.reason = undecided.what();
  } catch (...) {
    promise.set_exception(std::current_exception());
    throw;
  }
  promise.set_value(answer);
  return answer;
}

}  // namespace leapcert::conform
