// What the commands have to say, before it becomes text or JSON.
#pragma once

#include "prover/prove/prove.h"

namespace leapcert {

struct ProveReport {
  Sided<std::string> files;
  ProveResult result;
  std::vector<std::string> certificate_paths;  // per parser; empty where none was saved
  std::string pcap_path;                       // empty if none was saved
};

struct PacketReport {
  uint32_t bits = 0;
  bool cut_by_capture = false;
  Trace trace;
  std::vector<NamedValue> fields;  // those that are present
};

struct RunReport {
  std::string parser;
  std::vector<std::string> warnings;
  std::vector<PacketReport> packets;
  bool from_capture = false;
};

}  // namespace leapcert
