#include "prover/p4/syntax/builtin_includes.h"

#include <fmt/core.h>

namespace leapcert::p4 {
namespace {

constexpr std::string_view kCore = R"(
error { NoError, PacketTooShort, NoMatch, StackOutOfBounds, HeaderTooShort, ParserTimeout,
        ParserInvalidArgument }
extern packet_in {
  void extract<T>(out T hdr);
  void extract<T>(out T variableSizeHeader, in bit<32> variableFieldSizeInBits);
  T lookahead<T>();
  void advance(in bit<32> sizeInBits);
  bit<32> length();
}
extern packet_out {}
extern void verify(in bool check, in error toSignal);
extern bool static_assert(bool check, string message);
extern bool static_assert(bool check);
)";

constexpr std::string_view kV1Model = R"(
#include <core.p4>
#ifndef V1MODEL_VERSION
#define V1MODEL_VERSION 20180101
#endif
const bit<32> __v1model_version = V1MODEL_VERSION;
#if V1MODEL_VERSION >= 20200408
typedef bit<9> PortId_t;
extern register<T, I> { register(bit<32> size); void read(out T result, in I index);
                        void write(in I index, in T value); }
extern counter<I> { counter(bit<32> size, CounterType type); void count(in I index); }
#else
extern register<T> { register(bit<32> size); void read(out T result, in bit<32> index);
                     void write(in bit<32> index, in T value); }
extern counter { counter(bit<32> size, CounterType type); void count(in bit<32> index); }
#endif
struct standard_metadata_t {
  bit<9> ingress_port; bit<9> egress_spec; bit<9> egress_port;
  bit<32> instance_type; bit<32> packet_length;
  bit<32> enq_timestamp; bit<19> enq_qdepth; bit<32> deq_timedelta; bit<19> deq_qdepth;
  bit<48> ingress_global_timestamp; bit<48> egress_global_timestamp;
  bit<16> mcast_grp; bit<16> egress_rid; bit<1> checksum_error; error parser_error; bit<3> priority;
}
enum CounterType { packets, bytes, packets_and_bytes }
enum MeterType { packets, bytes }
enum HashAlgorithm { crc32, crc32_custom, crc16, crc16_custom, random, identity, csum16, xor16 }
enum CloneType { I2E, E2E }
extern Checksum16 { Checksum16(); bit<16> get<D>(in D data); }
extern void mark_to_drop();
extern void mark_to_drop(inout standard_metadata_t standard_metadata);
extern void random<T>(out T result, in T lo, in T hi);
extern void hash<O, T, D, M>(out O result, in HashAlgorithm algo, in T base, in D data, in M max);
extern void assert(in bool check);
extern void assume(in bool check);
extern void log_msg(string msg);
extern void log_msg<T>(string msg, in T data);
package V1Switch<H, M>(_ p, _ vr, _ ig, _ eg, _ ck, _ dep);
)";

// What PSA and PNA have in common. The widths are those of p4c's own targets.
constexpr std::string_view kPortable = R"(
#include <core.p4>
typedef error ParserError_t;
typedef bit<32> PortIdUint_t;         type PortIdUint_t PortId_t;
typedef bit<32> PortIdInHeaderUint_t; type PortIdInHeaderUint_t PortIdInHeader_t;
typedef bit<32> MulticastGroupUint_t; type MulticastGroupUint_t MulticastGroup_t;
typedef bit<8> ClassOfServiceUint_t;  type ClassOfServiceUint_t ClassOfService_t;
typedef bit<16> PacketLengthUint_t;   type PacketLengthUint_t PacketLength_t;
typedef bit<64> TimestampUint_t;      type TimestampUint_t Timestamp_t;
extern InternetChecksum {
  InternetChecksum();
  void clear();
  void add<T>(in T data);
  void subtract<T>(in T data);
  bit<16> get();
  bit<16> get_state();
  void set_state(in bit<16> checksum_state);
}
)";

constexpr std::string_view kPsa = R"(
typedef bit<16> CloneSessionIdUint_t; type CloneSessionIdUint_t CloneSessionId_t;
typedef bit<16> EgressInstanceUint_t; type EgressInstanceUint_t EgressInstance_t;
const PortId_t PSA_PORT_RECIRCULATE = 0xfffffffa;
const PortId_t PSA_PORT_CPU = 0xfffffffd;
enum PSA_PacketPath_t { NORMAL, NORMAL_UNICAST, NORMAL_MULTICAST, CLONE_I2E, CLONE_E2E, RESUBMIT,
                        RECIRCULATE }
enum PSA_MeterColor_t { RED, GREEN, YELLOW }
struct psa_ingress_parser_input_metadata_t { PortId_t ingress_port; PSA_PacketPath_t packet_path; }
struct psa_egress_parser_input_metadata_t { PortId_t egress_port; PSA_PacketPath_t packet_path; }
extern PacketReplicationEngine {}
extern BufferingQueueingEngine {}
package IngressPipeline(_ ip, _ ig, _ id);
package EgressPipeline(_ ep, _ eg, _ ed);
package PSA_Switch(_ ingress, _ pre, _ egress, _ bqe);
)";

constexpr std::string_view kPna = R"(
typedef bit<3> PassNumberUint_t;          type PassNumberUint_t PassNumber_t;
typedef bit<32> InterfaceIdUint_t;        type InterfaceIdUint_t InterfaceId_t;
typedef bit<32> FlowIdUint_t;             type FlowIdUint_t FlowId_t;
typedef bit<32> SecurityAssocIdUint_t;    type SecurityAssocIdUint_t SecurityAssocId_t;
typedef bit<16> MirrorSessionIdUint_t;    type MirrorSessionIdUint_t MirrorSessionId_t;
typedef bit<8> MirrorSlotIdUint_t;        type MirrorSlotIdUint_t MirrorSlotId_t;
typedef bit<8> ExpireTimeProfileIdUint_t; type ExpireTimeProfileIdUint_t ExpireTimeProfileId_t;
enum PNA_Direction_t { NET_TO_HOST, HOST_TO_NET }
enum PNA_MeterColor_t { RED, GREEN, YELLOW }
struct pna_main_parser_input_metadata_t {
  PNA_Direction_t direction; PassNumber_t pass; bool loopedback; PortId_t input_port;
}
package PNA_NIC(_ main_parser, _ pre_control, _ main_control, _ main_deparser);
)";

constexpr std::string_view kEbpf = R"(
#include <core.p4>
package ebpfFilter(_ prs, _ filt);
)";

constexpr std::string_view kUbpf = R"(
#include <core.p4>
#ifndef UBPF_MODEL_VERSION
#define UBPF_MODEL_VERSION 20200515
#endif
enum ubpf_action { ABORT, DROP, PASS, REDIRECT }
struct standard_metadata {
  bit<32> input_port; bit<32> packet_length; ubpf_action output_action; bit<32> output_port;
  bool clone; bit<32> clone_port;
}
package ubpf(_ prs, _ p, _ dprs);
)";

struct Builtin {
  std::string_view name;
  std::string_view guard;
  std::string_view common;
  std::string_view text;
};

constexpr Builtin kBuiltins[] = {
    {"core.p4", "_CORE_P4_", "", kCore},
    {"v1model.p4", "_V1_MODEL_P4_", "", kV1Model},
    {"psa.p4", "__PSA_P4__", kPortable, kPsa},
    {"bmv2/psa.p4", "__PSA_P4__", kPortable, kPsa},
    {"pna.p4", "__PNA_P4__", kPortable, kPna},
    {"ebpf_model.p4", "_EBPF_MODEL_P4_", "", kEbpf},
    {"ubpf_model.p4", "_UBPF_MODEL_P4_", "", kUbpf},
};

}  // namespace

std::optional<std::string> builtin_include(std::string_view name) {
  for (const Builtin& builtin : kBuiltins) {
    if (builtin.name == name) {
      return fmt::format("#ifndef {0}\n#define {0}{1}{2}#endif\n", builtin.guard, builtin.common,
                         builtin.text);
    }
  }
  return std::nullopt;
}

}  // namespace leapcert::p4
