// The parser under examination, with its headers and the setting in which it meets frames.
#pragma once

#include "prover/tasks/conform/monitor.h"
#include "prover/tasks/run/single_parser.h"

namespace leapcert::conform {

struct Header {
  struct Part {
    std::string name;
    Term value;
    Term defined;
    uint32_t offset = 0;  // as it is declared
    uint32_t width = 0;
  };
  uint32_t bits() const { return fields.empty() ? 0 : fields.back().offset + fields.back().width; }

  std::string name;
  Term valid;
  std::vector<Part> fields = {};  // up to any of variable length
  bool is_only_start = false;     // the language says where the header starts, and no more
};

// Of a field, without its header's name.
inline std::string short_name(const Header& header, size_t field) {
  const std::string name = header.fields[field].name.substr(header.name.size() + 1);
  return name.starts_with('$') ? header.name : name;
}

// One time that a run filled a header from the packet.
struct Reading {
  size_t header = 0;
  uint32_t state = 0;
  int64_t start = 0;                   // in bits from the start of the frame
  std::vector<int64_t> offsets;        // of each field, likewise
  bool is_final = false;               // the header is so at the end, and valid
  std::optional<size_t> changed = {};  // a field that no longer holds those bits
};

struct Probe {
  // The last time that it was read, or null.
  const Reading* last_of(size_t header) const;

  std::vector<Reading> readings;
  std::vector<Step> steps;
  Target end = kReject;                             // a state, if the frame was too short for it
  int64_t offset = 0;                               // from the start of the frame
  std::map<uint32_t, std::vector<BitVector>> keys;  // of the states that look in a value set
};

// After the set-up, all is constant, and threads may share it.
class Device {
 public:
  // Throws `InputError`.
  explicit Device(Request request);

  const Terms& terms() const { return single_.terms; }
  const LoweredParser& parser() const { return *single_.parser; }
  bool is_stream() const { return single_.file.language->is_stream; }
  Sources& sources() { return single_.sources; }
  std::vector<ParserName> all_parsers() const { return single_.file.program->parsers(); }
  const std::vector<Header>& headers() const { return headers_; }
  std::optional<uint32_t> length_variable() const;

  // The packet that the parser gets for a frame, and the store with which it starts.
  BitVector packet_of(const std::string& frame) const;
  Store store_for(const std::string& frame) const;
  Probe probe(const std::string& frame) const;

  // For the set-up: probes start with this value, and so will proofs.
  const BitVector& start_of(uint32_t variable) const { return start_[variable]; }
  void set_start(uint32_t variable, BitVector value);

 private:
  void find_headers();
  void keep_reported_headers();

  SingleParser single_;
  std::vector<Header> headers_;
  std::vector<std::optional<size_t>> header_of_;  // by variable
  std::vector<bool> looks_in_set_;                // by state
  Store start_;
};

}  // namespace leapcert::conform
