#include "prover/base/capture.h"

#include <pcap/pcap.h>

#include <algorithm>
#include <array>
#include <memory>

#include "prover/base/error.h"
#include "prover/base/memory_file.h"
#include "prover/base/shared_library.h"

namespace leapcert {
namespace {

const SharedLibrary& libpcap() {
  static const SharedLibrary library(LEAPCERT_PCAP_LIBRARY);
  return library;
}

#define PCAP(function) LEAPCERT_FUNCTION(libpcap(), function)

using Handle = std::unique_ptr<pcap_t, decltype(&pcap_close)>;

}  // namespace

std::vector<CapturedPacket> read_capture(const std::string& path) {
  std::array<char, PCAP_ERRBUF_SIZE> problem{};
  const Handle capture(PCAP(pcap_open_offline)(path.c_str(), problem.data()), PCAP(pcap_close));
  if (!capture) {
    throw InputError({}, "cannot read '{}' as pcap or pcapng: {}", path, problem.data());
  }
  std::vector<CapturedPacket> packets;
  pcap_pkthdr* header = nullptr;
  const u_char* data = nullptr;
  int status = 0;
  while ((status = PCAP(pcap_next_ex)(capture.get(), &header, &data)) == 1) {
    packets.push_back({{reinterpret_cast<const char*>(data), header->caplen}, header->len});
  }
  if (status != PCAP_ERROR_BREAK) {
    throw InputError({}, "cannot read packet {} of '{}': {}", packets.size() + 1, path,
                     PCAP(pcap_geterr)(capture.get()));
  }
  return packets;
}

std::string capture_bytes(const std::vector<std::string>& packets) {
  constexpr size_t kLargestFrame = 262144;  // that readers of Ethernet captures accept
  const Handle capture(PCAP(pcap_open_dead)(DLT_EN10MB, kLargestFrame), PCAP(pcap_close));
  MemoryFile file;
  pcap_dumper_t* dumper = capture ? PCAP(pcap_dump_fopen)(capture.get(), file.file()) : nullptr;
  ensure(dumper != nullptr, "libpcap can write to memory");
  for (const std::string& packet : packets) {
    if (packet.size() > kLargestFrame) {
      throw InputError({}, "a packet of {} bytes is too long for a pcap file", packet.size());
    }
    pcap_pkthdr header{};
    header.caplen = header.len = static_cast<bpf_u_int32>(packet.size());
    PCAP(pcap_dump)
    (reinterpret_cast<u_char*>(dumper), &header, reinterpret_cast<const u_char*>(packet.data()));
  }
  return std::string(file.content());
}

}  // namespace leapcert
