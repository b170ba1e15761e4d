// Holds single runs to p4c's STF tests, whose expected packets came out of real switches.
//
// A test's packets show what the parser did only through the program's controls, which the front
// end gives no meaning. So each program comes with a few lines here that do what its controls do.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "prover/base/files.h"
#include "tests/lang/p4/running.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

// A parsed packet on its way through a switch. All contents are hex digits.
struct Packet : Outcome {
  std::string* find(std::string_view header) {
    const auto found =
        std::ranges::find(headers, header, [](const auto& h) { return std::string_view(h.first); });
    return found == headers.end() ? nullptr : &found->second;
  }
  bool has(std::string_view header) { return find(header) != nullptr; }
  // Overwrites digits of a header from `digit` on, if it is valid.
  void write(std::string_view header, size_t digit, const std::string& digits) {
    if (std::string* content = find(header)) {
      content->replace(digit, digits.size(), digits);
    }
  }
  // Gives a header other content, if it is valid.
  void replace(std::string_view header, const std::string& digits) {
    if (std::string* content = find(header)) {
      *content = digits;
    }
  }
  void strip(std::string_view header) { replace(header, ""); }
  // A byte with bit i set if header `pattern`, with i in it, is valid.
  unsigned validity_bits(const std::string& pattern) {
    unsigned bits = 0;
    for (unsigned index = 0; index < 5; ++index) {
      bits |= has(fmt::format(fmt::runtime(pattern), index)) ? 1U << index : 0;
    }
    return bits;
  }

  bool is_dropped = false;
};

using Controls = void (*)(Packet&);

void emit_all(Packet& /*packet*/) {}
void show_ranges(Packet& p) {
  p.write("hdr.ethernet", 0, fmt::format("{:02x}", 0xe0U | p.validity_bits("hdr.h{}")));
}
void strip_union(Packet& p) {
  for (const char* member : {"hdr.u.byte", "hdr.u.short", "hdr.u[0].byte", "hdr.u[0].short"}) {
    p.strip(member);
  }
}
void keep_second_size(Packet& p) {
  p.strip("hdr.s1");
  p.strip("hdr.h");
}
void fill_union(Packet& p) {
  for (const char* member : {"hdr.u.", "hdr.u[0]."}) {
    p.replace(member + std::string("byte"), "ff");
    p.replace(member + std::string("short"), "ffff");
  }
}
void strip_third(Packet& p) { p.strip("hdr.h3"); }
void show_error(Packet& p) {
  const std::map<std::string, std::string> codes = {{"accept", "00"},
                                                    {"PacketTooShort", "01"},
                                                    {"HeaderTooShort", "04"},
                                                    {"ParserInvalidArgument", "06"}};
  p.write("hdr.ethernet", 10, codes.at(p.end));
  p.strip("hdr.custom_var_len");
}

constexpr std::pair<const char*, Controls> kPrograms[] = {
    {"advance_ubpf", emit_all},
    {"header-bool-bmv2", [](Packet& p) { p.strip("h.u.h2"); }},
    {"issue-2123-2-bmv2", show_ranges},
    {"issue-2123-3-bmv2", show_ranges},
    {"issue1824-bmv2",
     [](Packet& p) { p.write("hdr.h1", 0, p.end == "accept" ? "" : "000000000bad"); }},
    {"issue447-1-bmv2", [](Packet& p) { std::ranges::reverse(p.headers); }},
    {"issue447-3-bmv2", keep_second_size},
    {"issue447-4-bmv2", keep_second_size},
    {"issue447-5-bmv2",
     [](Packet& p) {
       p.strip("hdr.s1");
       std::ranges::reverse(p.headers);
     }},
    {"issue510-bmv2",
     [](Packet& p) { p.strip(p.fields["meta.parser_error"] == "NoMatch" ? "hdr.s" : ""); }},
    {"issue561-1-bmv2", fill_union},
    {"issue561-2-bmv2", strip_union},
    {"issue561-3-bmv2",
     [](Packet& p) {
       p.replace("hdr.u.byte", "ffff");
       p.replace("hdr.u.short", "ff");
     }},
    {"issue561-4-bmv2",
     [](Packet& p) {
       for (const char* element : {"hdr.u[0].", "hdr.u[1]."}) {
         p.replace(element + std::string("byte"), "aa");
         p.replace(element + std::string("short"), "ffff");
       }
     }},
    {"issue561-5-bmv2", fill_union},
    {"issue561-7-bmv2", strip_union},
    {"issue995-bmv2",
     [](Packet& p) { p.write("hdr.ethernet", 24, p.fields["meta.transition_taken"].substr(2)); }},
    {"length_ebpf", [](Packet& p) { p.is_dropped = p.end != "accept"; }},
    {"lookahead_ubpf", emit_all},
    {"parser-inline/parser-inline-test1", emit_all},
    {"parser-inline/parser-inline-test3", emit_all},
    {"parser-inline/parser-inline-test4", emit_all},
    {"parser-inline/parser-inline-test5", emit_all},
    {"parser-inline/parser-inline-test6", emit_all},
    {"parser-inline/parser-inline-test8", emit_all},
    {"parser-inline/parser-inline-test9", strip_third},
    {"parser-inline/parser-inline-test10", strip_third},
    {"parser-inline/parser-inline-test11", emit_all},
    {"parser-inline/parser-inline-test12", emit_all},
    {"parser-inline/parser-inline-test13", emit_all},
    {"parser_error-bmv2",
     [](Packet& p) {
       if (p.end == "PacketTooShort") {
         p.headers.emplace_back("hdr.eth", std::string(28, '0'));
       }
     }},
    {"subparser-with-header-stack-bmv2",
     [](Packet& p) { p.write("hdr.h1", 8, fmt::format("{:02x}", p.validity_bits("hdr.h2[{}]"))); }},
    {"test-parserinvalidargument-error-bmv2", show_error},
    {"union1-bmv2", [](Packet& p) { p.strip("h.u.h2"); }},
    {"union2-bmv2", [](Packet& p) { p.replace("h.u.h2", "ff"); }},
};

struct Stf {
  std::vector<std::pair<unsigned, std::string>> packets;  // with their ports
  std::vector<std::string> expected;
};

Stf read_stf(const std::string& path) {
  Stf stf;
  std::istringstream lines(read_file(path));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line.substr(0, line.find('#')));
    std::string command;
    std::string digits;
    unsigned port = 0;
    words >> command >> port;
    for (char digit = 0; words >> digit;) {
      digits += digit == '$' ? "" : std::string(1, static_cast<char>(std::tolower(digit)));
    }
    if (command == "packet") {
      stf.packets.emplace_back(port, digits);
    } else if (command == "expect") {
      stf.expected.push_back(digits);
    }
  }
  return stf;
}

TEST_SUITE("corpus") {
  TEST_CASE("single runs give the packets that p4c's STF tests expect") {
    RunOptions options;
    options.read.include_dirs = {corpus_dir() / "p4c/include"};
    options.undefined = Undefined::zero;
    size_t packets = 0;
    for (const auto& [name, controls] : kPrograms) {
      const std::string stem = corpus_dir() / "p4c/p4_16" / name;
      CAPTURE(stem);
      const Runner runner(stem + ".p4", options);
      const Stf stf = read_stf(stem + ".stf");
      std::vector<std::string> sent;
      for (const auto& [port, digits] : stf.packets) {
        Packet packet{runner.run(digits, {{"standard_metadata.ingress_port", port}})};
        controls(packet);
        std::string out;
        for (const auto& header : packet.headers) {
          out += header.second;
        }
        if (!packet.is_dropped) {
          sent.push_back(out + digits.substr(packet.offset / 4));
        }
      }
      CHECK(sent == stf.expected);
      packets += stf.packets.size();
    }
    MESSAGE(std::size(kPrograms), " programs, ", packets, " packets");
  }
}

}  // namespace
}  // namespace leapcert::testing
