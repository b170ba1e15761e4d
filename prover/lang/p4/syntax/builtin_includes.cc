#include "prover/lang/p4/syntax/builtin_includes.h"

#include <fmt/core.h>

namespace leapcert::p4 {
namespace {

constexpr std::string_view kCore = R"(
error { NoError, PacketTooShort, NoMatch, StackOutOfBounds, HeaderTooShort, ParserTimeout,
        ParserInvalidArgument }
match_kind { exact, ternary, lpm }
extern packet_in {
  void extract<T>(out T hdr);
  void extract<T>(out T variableSizeHeader, in bit<32> variableFieldSizeInBits);
  T lookahead<T>();
  void advance(in bit<32> sizeInBits);
  bit<32> length();
}
extern packet_out { void emit<T>(in T hdr); }
extern void verify(in bool check, in error toSignal);
extern bool static_assert(bool check, string message);
extern bool static_assert(bool check);
action NoAction() {}
)";

constexpr std::string_view kV1Model = R"(
#include <core.p4>
#ifndef V1MODEL_VERSION
#define V1MODEL_VERSION 20180101
#endif
#define V1MODEL_METER_COLOR_GREEN 0
#define V1MODEL_METER_COLOR_YELLOW 1
#define V1MODEL_METER_COLOR_RED 2
const bit<32> __v1model_version = V1MODEL_VERSION;
match_kind { range, optional, selector }
enum CounterType { packets, bytes, packets_and_bytes }
enum MeterType { packets, bytes }
enum HashAlgorithm { crc32, crc32_custom, crc16, crc16_custom, random, identity, csum16, xor16 }
enum CloneType { I2E, E2E }
#if V1MODEL_VERSION >= 20200408
typedef bit<9> PortId_t;
extern register<T, I> { register(bit<32> size); @noSideEffects void read(out T result, in I index);
                        void write(in I index, in T value); }
extern counter<I> { counter(bit<32> size, CounterType type); void count(in I index); }
extern meter<I> { meter(bit<32> size, MeterType type);
                  void execute_meter<T>(in I index, out T result); }
struct standard_metadata_t {
  PortId_t ingress_port; PortId_t egress_spec; PortId_t egress_port;
#else
extern register<T> { register(bit<32> size);
                     @noSideEffects void read(out T result, in bit<32> index);
                     void write(in bit<32> index, in T value); }
extern counter { counter(bit<32> size, CounterType type); void count(in bit<32> index); }
extern meter { meter(bit<32> size, MeterType type);
               void execute_meter<T>(in bit<32> index, out T result); }
struct standard_metadata_t {
  bit<9> ingress_port; bit<9> egress_spec; bit<9> egress_port;
#endif
  bit<32> instance_type; bit<32> packet_length;
  bit<32> enq_timestamp; bit<19> enq_qdepth; bit<32> deq_timedelta; bit<19> deq_qdepth;
  bit<48> ingress_global_timestamp; bit<48> egress_global_timestamp;
  bit<16> mcast_grp; bit<16> egress_rid; bit<1> checksum_error; error parser_error; bit<3> priority;
}
extern direct_counter { direct_counter(CounterType type); void count(); }
extern direct_meter<T> { direct_meter(MeterType type); void read(out T result); }
extern action_profile { action_profile(bit<32> size); }
extern action_selector {
  action_selector(HashAlgorithm algorithm, bit<32> size, bit<32> outputWidth);
}
extern Checksum16 { Checksum16(); bit<16> get<D>(in D data); }
extern void verify_checksum<T, O>(in bool condition, in T data, in O checksum, HashAlgorithm algo);
extern void verify_checksum_with_payload<T, O>(
    in bool condition, in T data, in O checksum, HashAlgorithm algo);
@pure extern void update_checksum<T, O>(
    in bool condition, in T data, inout O checksum, HashAlgorithm algo);
@noSideEffects extern void update_checksum_with_payload<T, O>(
    in bool condition, in T data, inout O checksum, HashAlgorithm algo);
@pure extern void hash<O, T, D, M>(
    out O result, in HashAlgorithm algo, in T base, in D data, in M max);
extern void random<T>(out T result, in T lo, in T hi);
extern void mark_to_drop();
@pure extern void mark_to_drop(inout standard_metadata_t standard_metadata);
extern void truncate(in bit<32> length);
extern void digest<T>(in bit<32> receiver, in T data);
extern void clone(in CloneType type, in bit<32> session);
extern void clone3<T>(in CloneType type, in bit<32> session, in T data);
extern void resubmit<T>(in T data);
extern void recirculate<T>(in T data);
extern void clone_preserving_field_list(in CloneType type, in bit<32> session, bit<8> index);
extern void resubmit_preserving_field_list(bit<8> index);
extern void recirculate_preserving_field_list(bit<8> index);
extern void assert(in bool check);
extern void assume(in bool check);
extern void log_msg(string msg);
extern void log_msg<T>(string msg, in T data);
parser Parser<H, M>(packet_in b, out H parsedHdr, inout M meta,
                    inout standard_metadata_t standard_metadata);
control Ingress<H, M>(inout H hdr, inout M meta, inout standard_metadata_t standard_metadata);
control Egress<H, M>(inout H hdr, inout M meta, inout standard_metadata_t standard_metadata);
control VerifyChecksum<H, M>(inout H hdr, inout M meta);
control ComputeChecksum<H, M>(inout H hdr, inout M meta);
control Deparser<H>(packet_out b, in H hdr);
package V1Switch<H, M>(Parser<H, M> p, VerifyChecksum<H, M> vr, Ingress<H, M> ig, Egress<H, M> eg,
                       ComputeChecksum<H, M> ck, Deparser<H> dep);
)";

constexpr std::string_view kEbpf = R"(
#include <core.p4>
extern array_table { array_table(bit<32> size); }
extern hash_table { hash_table(bit<32> size); }
extern CounterArray { CounterArray(bit<32> max_index, bool sparse);
                      void increment(in bit<32> index);
                      void add(in bit<32> index, in bit<32> value); }
parser parse<H>(packet_in packet, out H headers);
control filter<H>(inout H headers, out bool accept);
package ebpfFilter<H>(parse<H> prs, filter<H> filt);
)";

// What XDP and uBPF have in common.
constexpr std::string_view kChecksumUpdates = R"(
extern bit<16> csum_replace2(in bit<16> csum, in bit<16> old, in bit<16> new);
extern bit<16> csum_replace4(in bit<16> csum, in bit<32> old, in bit<32> new);
)";

constexpr std::string_view kXdp = R"(
#include <ebpf_model.p4>
enum xdp_action { XDP_ABORTED, XDP_DROP, XDP_PASS, XDP_TX, XDP_REDIRECT }
struct xdp_input { bit<32> input_port; }
struct xdp_output { xdp_action output_action; bit<32> output_port; }
extern bit<32> BPF_KTIME_GET_NS();
extern bit<32> BPF_PERF_EVENT_OUTPUT();
extern bit<16> ebpf_ipv4_checksum(
    in bit<4> version, in bit<4> ihl, in bit<8> diffserv, in bit<16> totalLen,
    in bit<16> identification, in bit<3> flags, in bit<13> fragOffset, in bit<8> ttl,
    in bit<8> protocol, in bit<32> srcAddr, in bit<32> dstAddr);
parser xdp_parse<H>(packet_in packet, out H headers);
control xdp_switch<H>(inout H headers, in xdp_input imd, out xdp_output omd);
control xdp_deparse<H>(in H headers, packet_out packet);
package xdp<H>(xdp_parse<H> p, xdp_switch<H> s, xdp_deparse<H> d);
)";

constexpr std::string_view kUbpf = R"(
#include <core.p4>
#ifndef UBPF_MODEL_VERSION
#define UBPF_MODEL_VERSION 20200515
#endif
const bit<32> __ubpf_model_version = UBPF_MODEL_VERSION;
enum HashAlgorithm { lookup3 }
extern Register<T, S> { Register(bit<32> size); T read(in S index);
                        void write(in S index, in T value); }
extern void hash<D>(out bit<32> result, in HashAlgorithm algo, in D data);
extern void mark_to_drop();
extern void mark_to_pass();
extern void truncate(in bit<32> len);
extern bit<48> ubpf_time_get_ns();
#if UBPF_MODEL_VERSION >= 20200515
enum ubpf_action { ABORT, DROP, PASS, REDIRECT }
struct standard_metadata {
  bit<32> input_port; bit<32> packet_length; ubpf_action output_action; bit<32> output_port;
  bool clone; bit<32> clone_port;
}
parser parse<H, M>(packet_in packet, out H headers, inout M meta, inout standard_metadata std);
control pipeline<H, M>(inout H headers, inout M meta, inout standard_metadata std);
#else
parser parse<H, M>(packet_in packet, out H headers, inout M meta);
control pipeline<H, M>(inout H headers, inout M meta);
#endif
control deparser<H>(packet_out b, in H headers);
package ubpf<H, M>(parse<H, M> prs, pipeline<H, M> p, deparser<H> dprs);
)";

struct BuiltinFile {
  std::string_view name;
  std::string_view guard;
  std::string (*text)();
};

constexpr BuiltinFile kBuiltinFiles[] = {
    {"core.p4", "_CORE_P4_", [] { return std::string(kCore); }},
    {"v1model.p4", "_V1_MODEL_P4_", [] { return std::string(kV1Model); }},
    {"psa.p4", "__PSA_P4__", [] { return psa_declarations(PortableTarget::plain); }},
    {"bmv2/psa.p4", "__PSA_P4__", [] { return psa_declarations(PortableTarget::plain); }},
    {"dpdk/psa.p4", "__PSA_P4__", [] { return psa_declarations(PortableTarget::dpdk); }},
    {"pna.p4", "__PNA_P4__", [] { return pna_declarations(PortableTarget::plain); }},
    {"dpdk/pna.p4", "__PNA_P4__", [] { return pna_declarations(PortableTarget::dpdk); }},
    {"ebpf_model.p4", "_EBPF_MODEL_P4_", [] { return std::string(kEbpf); }},
    {"xdp_model.p4", "_XDP_MODEL_P4", [] { return std::string(kChecksumUpdates).append(kXdp); }},
    {"ubpf_model.p4", "_UBPF_MODEL_P4_",
     [] { return std::string(kChecksumUpdates).append(kUbpf); }},
};

}  // namespace

std::optional<std::string> builtin_include(std::string_view name) {
  for (const BuiltinFile& builtin : kBuiltinFiles) {
    if (builtin.name == name) {
      return fmt::format("#ifndef {0}\n#define {0}\n{1}#endif\n", builtin.guard, builtin.text());
    }
  }
  return std::nullopt;
}

}  // namespace leapcert::p4
