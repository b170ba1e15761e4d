// Packets in capture files, by libpcap.
#pragma once

#include <string>
#include <vector>

namespace leapcert {

struct CapturedPacket {
  std::string bytes;
  size_t length_on_wire = 0;  // more than the bytes, if the capture cut it short
};

// Reads a pcap or pcapng file. Throws `InputError`.
std::vector<CapturedPacket> read_capture(const std::string& path);

// The bytes of a pcap file with these packets as Ethernet frames, all at time zero.
std::string capture_bytes(const std::vector<std::string>& packets);

}  // namespace leapcert
