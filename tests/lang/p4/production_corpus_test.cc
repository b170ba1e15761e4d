// Four large programs, as their authors wrote them.
#include <doctest/doctest.h>

#include "prover/base/files.h"
#include "tests/lang/p4/running.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {
namespace {

struct Production {
  const char* file;
  const char* define;
  size_t parsers;

  std::string path() const { return corpus_dir() / "production" / file; }
  ReadOptions options() const {
    return {{corpus_dir() / "production/include", corpus_dir() / "production/include/tofino"},
            {define}};
  }
  ProveResult prove_against(const std::string& other) const {
    const ReadOptions read = options();
    return prove_checked(
        {path(), other, "-I", read.include_dirs[0], "-I", read.include_dirs[1], "-D", define});
  }
};

constexpr Production kSwitch2016 = {"switch-2016/switch.p4", "UNUSED", 1};
constexpr Production kSwitchTofino2 = {"switch-tofino2/switch_tofino2_y1_mod.p4",
                                       "__TARGET_TOFINO__=2", 2};
constexpr Production kSwitchMl = {"switchml/switchml.p4", "__TARGET_TOFINO__=1", 2};
constexpr Production kSimpleSwitch = {"tna-simple-switch/tna_simple_switch.p4",
                                      "__TARGET_TOFINO__=1", 2};

// Ethernet, IPv4, and a TCP SYN from port 49152 to port 80.
constexpr const char* kTcpPacket =
    "020000000002 020000000001 0800"
    "4500 0028 0001 0000 4006 66cd 0a000001 0a000002"
    "c000 0050 00000001 00000000 5002 2000 0000 0000";

TEST_SUITE("corpus") {
  TEST_CASE("each production parser is proved against itself") {
    for (const Production& program : {kSwitch2016, kSwitchTofino2, kSwitchMl, kSimpleSwitch}) {
      CAPTURE(program.path());
      const ProveResult result = program.prove_against(program.path());
      CHECK(result.parsers.size() == program.parsers);
      CHECK(result.verdict() == Verdict::proved);
      CHECK(std::ranges::none_of(result.parsers, &ParserResult::vacuous));
    }
  }

  TEST_CASE("each production parser is refuted against a copy with one change") {
    const struct {
      Production program;
      size_t parser;
      std::string after;  // the change is to the first `from` after this
      std::string from;
      std::string to;
    } changes[] = {
        {kSwitch2016, 0, "state parse_ipv4 ", "8w0x6)", "8w0x7)"},
        {kSwitch2016, 0, "header vxlan_t", "bit<24>", "bit<32>"},
        {kSwitchTofino2, 0, "parser SwitchIngressParser", "0x800:", "0x801:"},
        {kSwitchTofino2, 1, "parser SwitchEgressParser", "0x8100", "0x8101"},
        {kSwitchMl, 0, "parser IngressParser", "&&& 0x180", "&&& 0x1c0"},
        {kSwitchMl, 1, " switchml_rdma_md_h {", "bit<64>", "bit<72>"},
        {kSimpleSwitch, 0, "parser SwitchIngressParser", "ETHERTYPE_IPV4:", "0x801:"},
        {kSimpleSwitch, 1, "parser SwitchEgressParser", "IP_PROTOCOLS_TCP:", "7:"},
    };
    for (const auto& change : changes) {
      CAPTURE(change.after);
      std::string text = read_file(change.program.path());
      const size_t place = text.find(change.from, text.find(change.after));
      REQUIRE(place != std::string::npos);
      text.replace(place, change.from.size(), change.to);
      const ScratchDir scratch;
      const ProveResult result = change.program.prove_against(scratch.write("changed.p4", text));
      CHECK(result.parsers.at(change.parser).verdict == Verdict::refuted);
    }
  }

  TEST_CASE("each production parser finds the headers of a TCP packet behind its metadata") {
    // Intrinsic metadata, then port metadata on ingress or the program's bridged header on egress.
    // The egress of SwitchML reads only metadata, and neither it nor the last reads TCP.
    const struct {
      Production program;
      size_t parser;
      uint32_t leading_bits;
      const char* tcp_port;
    } cases[] = {
        {kSwitch2016, 0, 0, "hdr.tcp.dstPort"},
        {kSwitchTofino2, 0, 64 + 192, "hdr.tcp.dst_port"},
        {kSimpleSwitch, 0, 64 + 64, "hdr.tcp.dst_port"},
        {kSimpleSwitch, 1, 216 + 24, "hdr.tcp.dst_port"},
        {kSwitchMl, 0, 64 + 64, nullptr},
        {kSwitchTofino2, 1, 224 + 260, nullptr},
    };
    for (const auto& c : cases) {
      CAPTURE(c.program.path());
      CAPTURE(c.parser);
      RunOptions options;
      options.read = c.program.options();
      options.parser = c.parser;
      Outcome outcome =
          Runner(c.program.path(), options)
              .run(BitVector(c.leading_bits, 0).followed_by(packet_from_hex(kTcpPacket)));
      CHECK(outcome.end == "accept");
      CHECK(outcome.header_offsets.at("hdr.ethernet") == c.leading_bits);
      CHECK(outcome.header_offsets.at("hdr.ipv4") == c.leading_bits + 112);
      CHECK(outcome.fields["hdr.ipv4.protocol"] == "0x06");
      if (c.tcp_port != nullptr) {
        CHECK(outcome.header_offsets.at("hdr.tcp") == c.leading_bits + 272);
        CHECK(outcome.fields[c.tcp_port] == "0x0050");
      }
    }
  }
}

}  // namespace
}  // namespace leapcert::testing
