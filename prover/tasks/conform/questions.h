// Puts one statement about a parser and a class of frames to the search, and certifies the answer.
#pragma once

#include <future>
#include <mutex>

#include "prover/tasks/conform/cut.h"
#include "prover/tasks/conform/matching.h"

namespace leapcert::conform {

// "On no frame of the class does the event happen", or with placements: "...with other bits".
struct Statement {
  std::optional<Event> event;  // none for "the class is empty", which is there to be refuted
  std::optional<size_t> header = {};
  std::vector<Placement> placements = {};
  FrameClass frames = {};
};

struct Answer {
  // The byte of `frame` at which the last layer of `path` starts.
  uint32_t target_start() const { return frame.value().start_of(path.layers.size() - 1); }

  Verdict verdict = Verdict::unknown;
  std::string reason = {};                // why it is unknown
  Narrowing narrowing = Narrowing::none;  // of the class, for which it was proved
  // What refutes it is well-formed.
  std::optional<Frame> frame = {};
  Path path = {};
  std::string certificate = {};  // its name
};

// To follow a sentence about a class.
const char* narrowing_in_words(Narrowing narrowing);

// Threads may share it. A statement is decided once, however often it is asked.
class Questions {
 public:
  Questions(const Device& device, const Setting& setting, Provenance provenance,
            const ProveOptions& options)
      : device_(device), setting_(setting), provenance_(std::move(provenance)), options_(options) {}

  Answer ask(const Statement& statement);

  // Those of the names that answers have given.
  Evidence take_certificate(const std::string& name) { return std::move(certificates_.at(name)); }

 private:
  class Inquiry;

  const Device& device_;
  const Setting& setting_;
  const Provenance provenance_;
  const ProveOptions& options_;
  std::mutex mutex_;
  std::map<std::string, std::shared_future<Answer>> answers_;
  std::map<std::string, Evidence> certificates_;
};

}  // namespace leapcert::conform
