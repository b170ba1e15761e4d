#include "prover/tasks/conform/judge.h"

#include <fmt/format.h>

#include "prover/base/text.h"
#include "prover/tasks/conform/field_names.h"
#include "prover/tasks/conform/showing.h"
#include "prover/tasks/conform/wording.h"

namespace leapcert::conform {
namespace {

constexpr uint32_t kLargestBlockBits = 4096;

class Judge {
 public:
  Judge(const Plan& plan, const Device& device, Questions& questions)
      : plan_(plan),
        requirement_(*plan.requirement),
        device_(device),
        questions_(questions),
        row_{requirement_.name, plan.tunnel, requirement_.source, requirement_.about} {}

  Row run() && {
    for (const Aim& aim : plan_.aims) {
      if (!aim.holders.empty()) {
        add_once(row_.paths, aim.member.path.text());
      }
    }
    try {
      if ((requirement_.kind == Requirement::Kind::find ||
           requirement_.kind == Requirement::Kind::layout) &&
          has_intruder()) {
        return std::move(row_);
      }
      if (requirement_.kind == Requirement::Kind::pass && !plan_.aims.empty()) {
        judge_pass();
      } else if (row_.paths.empty()) {
        judge_absent();
      } else if (requirement_.kind == Requirement::Kind::never) {
        judge_never();
      } else if (requirement_.kind == Requirement::Kind::refuse) {
        judge_refuse();
      } else {
        judge_find();
      }
    } catch (const Undecided& undecided) {
      conclude(Outcome::unknown, undecided.what());
    }
    return std::move(row_);
  }

 private:
  const Header& header_of(const Subject& subject) const {
    return device_.headers()[subject.holder.header];
  }

  void conclude(Outcome outcome, const std::string& text) {
    row_.outcome = outcome;
    row_.text = text + (outcome == Outcome::conforms ? narrowing_in_words(narrowing_) : "");
    if (outcome == Outcome::conforms && is_of_accepted_only_) {
      row_.text += "; of frames that fail to parse, which are dropped, nothing is claimed";
    }
    if (!misread_if_malformed_.empty() &&
        (outcome == Outcome::conforms || outcome == Outcome::stops)) {
      row_.outcome = Outcome::unchecked;
      row_.text += fmt::format("; but {} can be misread where a length or a checksum is wrong",
                               misread_if_malformed_);
    }
  }

  // Its certificate joins the row only through `keep`.
  Answer ask(const Statement& statement) {
    Answer answer = questions_.ask(statement);
    if (answer.verdict == Verdict::unknown) {
      throw Undecided(answer.reason);
    }
    return answer;
  }

  // Returns whether it is a proof.
  bool keep(const Answer& answer) {
    add_once(row_.certificates, answer.certificate);
    narrowing_ = std::max(narrowing_, answer.narrowing);
    return answer.verdict == Verdict::proved;
  }

  void show_class_has_a_frame(const FrameClass& frames) {
    FrameClass first = frames;
    first.members.resize(1);
    first.members[0].examples.resize(1);
    ensure(!keep(ask({std::nullopt, {}, {}, first})), "an example frame is of its class");
  }

  // Where a failed packet is dropped, what the parser read from it does no harm.
  Answer ask_if_read(Statement statement) {
    Answer answer = ask(statement);
    if (answer.frame && !device_.parser().failures_reach_pipeline &&
        device_.probe(answer.frame->bytes).end != kAccept) {
      statement.event = Event::read_accepted;
      is_of_accepted_only_ = true;
      answer = ask(statement);
    }
    if (answer.narrowing >= Narrowing::sizes) {
      misread_if_malformed_ = device_.headers()[statement.header.value()].name;
    }
    return answer;
  }

  // Puts the frame and its place in the row, and returns the run on it.
  Probe show(const Answer& answer, std::optional<size_t> header) {
    const Frame& frame = answer.frame.value();
    Probe probe = device_.probe(frame.bytes);
    const bool is_partial = requirement_.kind == Requirement::Kind::never ||
                            requirement_.kind == Requirement::Kind::refuse;
    row_.frame = shown_frame(
        answer.path.first(is_partial ? std::max<size_t>(1, answer.path.layers_to_last_condition())
                                     : answer.path.layers.size()),
        frame, probe, device_);
    row_.place = place_of(probe, header, device_);
    return probe;
  }

  std::string headers_are(const std::vector<Subject>& subjects) const {
    std::vector<std::string> names;
    for (const Subject& subject : subjects) {
      add_once(names, header_of(subject).name);
    }
    return subject_and_verb(std::move(names));
  }

  void judge_absent() {
    const Protocol& missing = plan_.aims.empty() ? *requirement_.paths[0][0].choices[0].protocol
                                                 : plan_.aims[0].member.path.target();
    conclude(Outcome::absent,
             fmt::format("no header was found for {}{}", missing.title,
                         plan_.last_reached.empty()
                             ? ""
                             : ": on a plain frame, the parser " + plan_.last_reached));
  }

  // A misreading is sought past the ladder's top too, unless the parser skips in large blocks:
  // against those, the monitor's loop would need an entry for each byte.
  std::optional<uint32_t> deepest_sought() const {
    const auto is_large = [](const State& state) { return state.consume > kLargestBlockBits; };
    return requirement_.ladder && std::ranges::any_of(device_.parser().automaton.states, is_large)
               ? std::optional(requirement_.ladder->most)
               : std::nullopt;
  }

  FrameClass class_of(const Subject& subject) const {
    return {subject.members, deepest_sought(), 0, false, !subject.leads || has_stand_in(subject)};
  }

  bool has_stand_in(const Subject& subject) const {
    return stand_ins_.contains(subject.holder.header);
  }

  // A parser may keep one header for the innermost layer, and put a tunnel's outer one elsewhere.
  bool finds_stand_in(const Subject& subject, const Answer& answer) {
    const Probe probe = device_.probe(answer.frame->bytes);
    const Reading* own = probe.last_of(subject.holder.header);
    const int64_t due = 8 * int64_t{answer.target_start()};
    const uint32_t bits = header_of(subject).bits();
    for (const Reading& other : probe.readings) {
      if (own != nullptr && own->start >= due + bits && other.is_final && !other.changed &&
          other.start == due && device_.headers()[other.header].bits() == bits) {
        stand_ins_.try_emplace(subject.holder.header, device_.headers()[other.header].name);
        return true;
      }
    }
    return false;
  }

  bool has_crossed_names(const Subject& subject) {
    const Header& header = header_of(subject);
    std::vector<std::pair<Placement, const ProtocolField*>> misplaced;
    for (const Placement& placed : subject.holder.placements) {
      if (const ProtocolField* named =
              misplaced_as(header.fields[placed.field], placed, subject.protocol())) {
        misplaced.emplace_back(placed, named);
      }
    }
    for (const auto& [placed, named] : misplaced) {
      // One name alone, for a field that the header does not set apart, means something else.
      if (misplaced.size() == 1 && header.bits() == subject.protocol().bits() &&
          !is_telling(header.fields[placed.field], *named, subject.protocol(), subject.holder)) {
        continue;
      }
      const uint32_t width = std::min(placed.width, named->width);
      Statement statement{Event::read,
                          subject.holder.header,
                          {{placed.field, placed.field_offset, named->offset, width}},
                          class_of(subject)};
      Answer answer = ask(statement);
      if (answer.verdict == Verdict::proved) {
        // The two fields may be equal only because the plain form fixes both.
        for (Member& member : statement.frames.members) {
          member.path.layers.back().is_any_form = true;
        }
        answer = ask(statement);
      }
      if (!keep(answer)) {
        show(answer, subject.holder.header);
        conclude(Outcome::deviates,
                 fmt::format("{} is read from bits {}-{} of {}, whose {} is bits {}-{}",
                             header.fields[placed.field].name, placed.offset,
                             placed.offset + placed.width - 1, subject.protocol().title,
                             named->name, named->offset, named->offset + named->width - 1));
        return true;
      }
    }
    return false;
  }

  // Whether the parser takes the target for another protocol.
  bool has_intruder() {
    const auto aim =
        std::ranges::find_if(plan_.aims, [](const Aim& one) { return one.intruder.has_value(); });
    if (aim == plan_.aims.end()) {
      return false;
    }
    const Answer answer = ask_if_read({Event::read, aim->intruder, {}, {{aim->member}}});
    const int64_t start = answer.frame ? answer.target_start() : 0;
    const Probe probe = answer.frame ? device_.probe(answer.frame->bytes) : Probe();
    if (const Reading* reading = probe.last_of(*aim->intruder);
        reading == nullptr || reading->start != 8 * start) {
      return false;
    }
    keep(answer);
    show(answer, aim->intruder);
    add_once(row_.paths, aim->member.path.text());
    conclude(Outcome::deviates, fmt::format("{} is read at byte {} of {}, which has {} there",
                                            device_.headers()[*aim->intruder].name, start,
                                            requirement_.about, aim->member.path.target().title));
    return true;
  }

  void report_misreading(const Subject& subject, const Answer& answer) {
    conclude(Outcome::deviates,
             misreading_in_words(subject, show(answer, subject.holder.header),
                                 answer.target_start(), requirement_.about, device_));
  }

  // The depth to which the header is always read, and what refutes the next.
  std::pair<uint32_t, std::optional<Answer>> reach_of(const Subject& subject, uint32_t most) {
    std::optional<Answer> refutation;
    for (uint32_t depth = most; depth > 0;) {
      Statement statement{
          Event::missed, subject.holder.header, {}, {subject.members, {}, kRoomBytes}};
      statement.frames.pins_selector = has_stand_in(subject);
      if (requirement_.ladder) {
        statement.frames.deepest = depth;
        std::erase_if(statement.frames.members,
                      [&](const Member& one) { return one.examples[0].depth > depth; });
      }
      if (statement.frames.members.empty()) {
        return {depth, refutation};
      }
      const Answer answer = ask(statement);
      if (answer.verdict == Verdict::proved) {
        keep(answer);
        return {depth, refutation};
      }
      refutation = requirement_.ladder ? shallowest(statement, answer) : answer;
      depth = requirement_.ladder ? std::clamp(refutation->frame->depth, 1U, depth) - 1 : 0;
    }
    return {0, refutation};
  }

  // Halves the gap between the depths that have examples.
  Answer shallowest(Statement statement, Answer deep) {
    const Member member{deep.path, {}, deep.path.layers.size()};
    for (uint32_t good = 0; deep.path.repeats == 0 && good + 1 < deep.frame->depth;) {
      const uint32_t middle = (good + deep.frame->depth) / 2;
      const std::optional<Frame> frame = example_frame(member.path, kRoomBytes, middle);
      const Probe probe = frame ? device_.probe(frame->bytes) : Probe();
      const Reading* reading = probe.last_of(statement.header.value());
      if (!frame || (reading != nullptr && reading->is_final)) {
        good = middle;
        continue;
      }
      statement.frames.members = {{member.path, {*frame}, member.layers}};
      statement.frames.deepest = middle;
      const Answer answer = ask(statement);
      good = answer.frame ? good : middle;
      deep = answer.frame ? answer : deep;
    }
    return deep;
  }

  void judge_find() {
    for (const Subject& subject : subjects_of(plan_.aims, false)) {
      if (requirement_.kind == Requirement::Kind::layout && has_crossed_names(subject)) {
        return;
      }
      const auto ask_place = [&] {
        return ask_if_read(
            {Event::read, subject.holder.header, subject.holder.placements, class_of(subject)});
      };
      Answer answer = ask_place();
      if (answer.frame && finds_stand_in(subject, answer)) {
        answer = ask_place();
      }
      if (!keep(answer)) {
        row_.certificates = {answer.certificate};
        return report_misreading(subject, answer);
      }
    }
    const std::vector<Aim> aims = promising(plan_.aims);
    const std::vector<Subject> subjects = subjects_of(aims, true);
    const uint32_t top = requirement_.ladder ? requirement_.ladder->most : 1;
    uint32_t depth = top;
    for (const Aim& aim : aims) {
      depth = aim.holders.empty() && aim.member.path.repeats > 0
                  ? std::min(depth, aim.member.path.repeats - 1)
                  : depth;
    }
    std::optional<std::pair<const Subject*, Answer>> stop;
    for (const Subject& subject : subjects) {
      const auto [reached, refutation] = reach_of(subject, depth);
      depth = reached;
      stop = refutation ? std::pair(&subject, *refutation) : stop;
    }
    show_class_has_a_frame(class_of(subjects.at(0)));
    std::string ending;
    if (stop) {
      keep(stop->second);
      ending = ending_of(show(stop->second, std::nullopt), device_);
    }
    if (depth == 0) {
      return conclude(
          Outcome::stops,
          fmt::format("the parser {} in {}, and does not read {}", ending, requirement_.about,
                      header_of(stop ? *stop->first : subjects[0]).name));
    }
    std::string text =
        fmt::format("{} read from the right bits in {}", headers_are(subjects), requirement_.about);
    if (requirement_.ladder) {
      row_.up_to = depth < top ? std::optional(depth) : std::nullopt;
      text += fmt::format(", with {}{}", depth_in_words(depth, requirement_.ladder->nouns),
                          stop ? "; with more, the parser " + ending : "");
    }
    if (const std::optional<uint32_t> deepest = deepest_sought()) {
      text += fmt::format("; no misreading was sought beyond {}", *deepest);
    }
    if (!stand_ins_.empty()) {
      text += fmt::format(", where no known protocol follows it; before a tunnel, {} can hold it",
                          stand_ins_.begin()->second);
    }
    conclude(Outcome::conforms, text);
  }

  // Returns the subject that is read after all, with the frame.
  std::optional<std::pair<Subject, Answer>> first_read(const std::vector<Subject>& subjects) {
    for (const Subject& subject : subjects) {
      const Answer answer =
          ask_if_read({Event::read, subject.holder.header, {}, {subject.members}});
      if (!keep(answer)) {
        row_.certificates = {answer.certificate};
        return std::pair(subject, answer);
      }
    }
    return std::nullopt;
  }

  // A claim that something never happens counts only if the parser does read plain frames.
  bool reads_plain_frames(const std::vector<Aim>& aims) {
    const std::vector<Aim> likely = promising(aims);
    const Subject subject = subjects_of(likely, true).at(0);
    const Path& path =
        std::ranges::find(likely, false, [](const Aim& aim) { return aim.holders.empty(); })->plain;
    const Answer answer =
        ask({Event::missed,
             subject.holder.header,
             {},
             {{{path, {example_frame(path, kRoomBytes).value()}, path.layers.size()}},
              {},
              kRoomBytes}});
    if (!keep(answer)) {
      conclude(
          Outcome::stops,
          fmt::format("the parser {} even in a plain frame, and does not read {}",
                      ending_of(show(answer, std::nullopt), device_), header_of(subject).name));
    }
    return answer.verdict == Verdict::proved;
  }

  void judge_never() {
    const std::vector<Subject> subjects = subjects_of(plan_.aims, true);
    if (const auto read = first_read(subjects)) {
      const auto& [subject, answer] = *read;
      const Probe probe = show(answer, subject.holder.header);
      const Reading* reading = probe.last_of(subject.holder.header);
      return conclude(
          Outcome::deviates,
          fmt::format(
              "{} is read {} {}, which has no {} there", header_of(subject).name,
              reading != nullptr ? fmt::format("at byte {} of", reading->start / 8) : "from",
              requirement_.about, subject.protocol().title));
    }
    show_class_has_a_frame({subjects[0].members});
    if (reads_plain_frames(plan_.aims)) {
      conclude(Outcome::conforms,
               fmt::format("{} never read from {}", headers_are(subjects), requirement_.about));
    }
  }

  FrameClass class_of_all(bool needs_holder) const {
    FrameClass frames;
    for (const Aim& aim : plan_.aims) {
      if (!needs_holder || !aim.holders.empty()) {
        frames.members.push_back(aim.member);
      }
    }
    return frames;
  }

  void judge_refuse() {
    const FrameClass frames = class_of_all(true);
    const Answer answer = ask({Event::accepts, {}, {}, frames});
    if (keep(answer)) {
      show_class_has_a_frame(frames);
      if (reads_plain_frames(plan_.aims)) {
        conclude(Outcome::conforms, "the parser never accepts " + requirement_.about);
      }
    } else if (const auto read = first_read(subjects_of(plan_.behind, true))) {
      show(read->second, read->first.holder.header);
      conclude(Outcome::unchecked, fmt::format("{} is read behind {}; a control may still drop it",
                                               header_of(read->first).name, requirement_.about));
    } else {
      show(answer, std::nullopt);
      conclude(
          Outcome::stops,
          fmt::format(
              "the parser accepts {}, and reads no header behind it; a control may still drop it",
              requirement_.about));
    }
  }

  void judge_pass() {
    FrameClass frames = class_of_all(false);
    frames.is_padded = true;
    frames.room = device_.is_stream() ? 2 * kRoomBytes : 0;
    Answer answer = ask({Event::fails, {}, {}, frames});
    const bool passes = answer.verdict == Verdict::proved;
    if (!passes) {
      const Answer cut_short = ask({Event::runs_short, {}, {}, frames});
      if (!keep(cut_short)) {
        const Probe probe = show(cut_short, std::nullopt);
        return conclude(
            Outcome::deviates,
            fmt::format("the parser {} in {}, a valid frame of {} bytes", ending_of(probe, device_),
                        requirement_.about, cut_short.frame->bytes.size()));
      }
    }
    if (row_.paths.empty()) {
      row_.certificates.clear();
      return judge_absent();
    }
    if (!keep(answer)) {
      return conclude(
          Outcome::stops,
          fmt::format("the parser {} in {}, though not for want of bytes",
                      ending_of(show(answer, std::nullopt), device_), requirement_.about));
    }
    show_class_has_a_frame(frames);
    if (reads_plain_frames(plan_.aims)) {
      conclude(Outcome::conforms, "the parser accepts " + requirement_.about);
    }
  }

  const Plan& plan_;
  const Requirement& requirement_;
  const Device& device_;
  Questions& questions_;
  Row row_;
  std::map<size_t, std::string> stand_ins_;  // by header, the one that takes its place
  std::string misread_if_malformed_;         // a header
  bool is_of_accepted_only_ = false;
  Narrowing narrowing_ = Narrowing::none;
};

}  // namespace

Row judge(const Plan& plan, const Device& device, Questions& questions) {
  return Judge(plan, device, questions).run();
}

}  // namespace leapcert::conform
