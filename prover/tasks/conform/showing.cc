#include "prover/tasks/conform/showing.h"

namespace leapcert::conform {

ShownFrame shown_frame(const Path& path, const Frame& frame, const Probe& probe,
                       const Device& device) {
  ShownFrame shown;
  shown.prefix.resize(device.parser().prefix_bits / 8);
  shown.bytes = frame.bytes;
  for (size_t index = 0; index < path.layers.size(); ++index) {
    const Protocol& protocol = *path.layers[index].protocol;
    const uint32_t start = 8 * frame.start_of(index);
    for (const ProtocolField& field : protocol.fields) {
      shown.by_specification.push_back(
          {field.name, protocol.title, start + field.offset, field.width});
    }
    if (const auto rest = static_cast<uint32_t>(8 * frame.rest[index].size()); rest > 0) {
      shown.by_specification.push_back({"options", protocol.title, start + protocol.bits(), rest});
    }
  }
  for (const Reading& reading : probe.readings) {
    const Header& read = device.headers()[reading.header];
    for (size_t field = 0; reading.is_final && reading.start >= 0 && field < read.fields.size();
         ++field) {
      shown.by_parser.push_back({short_name(read, field), read.name,
                                 static_cast<uint32_t>(reading.offsets[field]),
                                 read.fields[field].width});
    }
  }
  return shown;
}

std::string place_of(const Probe& probe, std::optional<size_t> header, const Device& device) {
  std::string place;
  std::vector<Target> states;
  std::ranges::transform(probe.steps, std::back_inserter(states), &Step::state);
  const Reading* reading = header ? probe.last_of(*header) : nullptr;
  states.push_back(reading != nullptr ? reading->state : probe.end);
  for (const Target state : states) {
    if (!is_finished(state) && !device.parser().notes[state].label.empty() &&
        device.parser().notes[state].position.file != nullptr) {
      place = device.parser().notes[state].position.to_string();
    }
  }
  return place;
}

}  // namespace leapcert::conform
