#include "prover/tasks/conform/wording.h"

#include <fmt/format.h>

namespace leapcert::conform {

std::string depth_in_words(uint32_t depth, std::string nouns) {
  const size_t end = std::min(nouns.find(" of "), nouns.size());
  if (depth == 1 && end > 0 && nouns[end - 1] == 's') {
    nouns.erase(end - 1, 1);
  }
  return fmt::format("{}{} {}", depth == 1 ? "" : "up to ", depth, nouns);
}

std::string subject_and_verb(std::vector<std::string> names) {
  constexpr size_t kMostNamed = 4;
  if (names.size() > kMostNamed) {
    names[kMostNamed - 1] = fmt::format("{} more", names.size() - kMostNamed + 1);
    names.resize(kMostNamed);
  }
  return names.size() == 1
             ? names[0] + " is"
             : fmt::format("{} and {} are", fmt::join(names.begin(), names.end() - 1, ", "),
                           names.back());
}

std::string misreading_in_words(const Subject& subject, const Probe& probe, uint32_t due,
                                const std::string& about, const Device& device) {
  const Header& header = device.headers()[subject.holder.header];
  const Reading* reading = probe.last_of(subject.holder.header);
  const Placement& first = subject.holder.placements[0];
  if (reading != nullptr) {
    const int64_t found = reading->offsets[first.field] + first.field_offset - first.offset;
    if (found != 8 * int64_t{due}) {
      return fmt::format("{} is read at byte {} of {}, which has {} at byte {}", header.name,
                         found / 8, about, subject.protocol().title, due);
    }
  }
  return fmt::format(
      "{} is changed after it is read from {}",
      reading != nullptr && reading->changed ? header.fields[*reading->changed].name : header.name,
      about);
}

}  // namespace leapcert::conform
