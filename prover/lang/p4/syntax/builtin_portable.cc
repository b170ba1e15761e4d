#include <fmt/core.h>

#include <span>

#include "prover/lang/p4/syntax/builtin_includes.h"

namespace leapcert::p4 {
namespace {

// A kind of number has a type for the data plane, and one for headers.
struct PortableNumber {
  std::string_view name;
  int width;
  int width_in_header;
  bool has_conversions = true;
};

constexpr PortableNumber kSharedNumbers[] = {{"PortId", 32, 32},
                                             {"MulticastGroup", 32, 32},
                                             {"ClassOfService", 8, 8},
                                             {"PacketLength", 16, 16},
                                             {"Timestamp", 64, 64}};
constexpr PortableNumber kPsaNumbers[] = {{"CloneSessionId", 16, 16}, {"EgressInstance", 16, 16}};
constexpr PortableNumber kPnaNumbers[] = {
    {"InterfaceId", 32, 32}, {"MirrorSessionId", 16, 16},       {"MirrorSlotId", 8, 8, false},
    {"FlowId", 32, 32},      {"MulticastInstance", 16, 16},     {"ExpireTimeProfileId", 8, 8},
    {"PassNumber", 3, 8},    {"SecurityAssocId", 32, 32, false}};

constexpr std::string_view kNumberTypes = R"(
typedef bit<{1}> {0}Uint_t; type {0}Uint_t {0}_t;
typedef bit<{2}> {0}InHeaderUint_t; type {0}InHeaderUint_t {0}InHeader_t;
)";

constexpr std::string_view kNumberConversions = R"(
{0}_t {1}_{0}_header_to_int(in {0}InHeader_t x) {{
  return ({0}_t) ({0}Uint_t) ({0}InHeaderUint_t) x;
}}
{0}InHeader_t {1}_{0}_int_to_header(in {0}_t x) {{
  return ({0}InHeader_t) ({0}InHeaderUint_t) ({0}Uint_t) x;
}}
)";

constexpr std::string_view kPortableExterns = R"(
typedef error ParserError_t;
match_kind {{ range, selector, optional }}
enum {A}_IdleTimeout_t {{ NO_TIMEOUT, NOTIFY_CONTROL }}
enum {A}_CounterType_t {{ PACKETS, BYTES, PACKETS_AND_BYTES }}
enum {A}_MeterType_t {{ PACKETS, BYTES }}
enum {A}_MeterColor_t {{ RED, GREEN, YELLOW }}
enum {A}_HashAlgorithm_t {{ {algorithms} TARGET_DEFAULT }}
extern Hash<O> {{
  Hash({A}_HashAlgorithm_t algo);
  {pure} O get_hash<D>(in D data);
  {pure} O get_hash<T, D>(in T base, in D data, in T max);
}}
extern Checksum<W> {{
  Checksum({A}_HashAlgorithm_t hash); void clear(); void update<T>(in T data); {reads} W get();
}}
extern InternetChecksum {{
  InternetChecksum();
  void clear();
  void add<T>(in T data);
  void subtract<T>(in T data);
  {reads} bit<16> get();
  {reads} bit<16> get_state();
  void set_state(in bit<16> checksum_state);
}}
extern Register<T, S> {{
  Register(bit<32> size); Register(bit<32> size, T initial_value);
  {reads} T read(in S index); void write(in S index, in T value);
}}
extern Random<T> {{ Random(T min, T max); T read(); }}
extern Digest<T> {{ Digest(); void pack(in T data); }}
extern ActionProfile {{ ActionProfile(bit<32> size); }}
extern ActionSelector {{
  ActionSelector({A}_HashAlgorithm_t algo, bit<32> size, bit<32> outputWidth);
}}
)";

constexpr std::string_view kCountersAndMeters = R"(
extern Counter<W, S> {{
  Counter(bit<32> n_counters, {A}_CounterType_t type);
  void count(in S index{comma}{increment});
  {dpdk}void count(in S index, in bit<32> pkt_len);
}}
extern DirectCounter<W> {{
  DirectCounter({A}_CounterType_t type);
  void count({increment});
  {dpdk}void count(in bit<32> pkt_len);
}}
extern Meter<S> {{
  Meter(bit<32> n_meters, {A}_MeterType_t type);
  {A}_MeterColor_t execute(in S index, in {A}_MeterColor_t color);
  {A}_MeterColor_t execute(in S index);
  {dpdk}{A}_MeterColor_t dpdk_execute(in S index, in {A}_MeterColor_t color, in bit<32> pkt_len);
  {dpdk}{A}_MeterColor_t dpdk_execute(in S index, in bit<32> pkt_len);
}}
extern DirectMeter {{
  DirectMeter({A}_MeterType_t type);
  {A}_MeterColor_t execute(in {A}_MeterColor_t color{comma}{length});
  {A}_MeterColor_t execute({length});
  {dpdk}{A}_MeterColor_t dpdk_execute(in {A}_MeterColor_t color, in bit<32> pkt_len);
  {dpdk}{A}_MeterColor_t dpdk_execute(in bit<32> pkt_len);
}}
)";

constexpr std::string_view kPsa = R"(
const PortId_t PSA_PORT_RECIRCULATE = (PortId_t) 0xfffffffa;
const PortId_t PSA_PORT_CPU = (PortId_t) 0xfffffffd;
const CloneSessionId_t PSA_CLONE_SESSION_TO_CPU = (CloneSessionId_t) 0;
enum PSA_PacketPath_t { NORMAL, NORMAL_UNICAST, NORMAL_MULTICAST, CLONE_I2E, CLONE_E2E, RESUBMIT,
                        RECIRCULATE }
struct psa_ingress_parser_input_metadata_t { PortId_t ingress_port; PSA_PacketPath_t packet_path; }
struct psa_egress_parser_input_metadata_t { PortId_t egress_port; PSA_PacketPath_t packet_path; }
struct psa_egress_deparser_input_metadata_t { PortId_t egress_port; }
struct psa_ingress_input_metadata_t {
  PortId_t ingress_port; PSA_PacketPath_t packet_path; Timestamp_t ingress_timestamp;
  ParserError_t parser_error;
}
struct psa_egress_input_metadata_t {
  ClassOfService_t class_of_service; PortId_t egress_port; PSA_PacketPath_t packet_path;
  EgressInstance_t instance; Timestamp_t egress_timestamp; ParserError_t parser_error;
}
struct psa_ingress_output_metadata_t {
  ClassOfService_t class_of_service; bool clone; CloneSessionId_t clone_session_id; bool drop;
  bool resubmit; MulticastGroup_t multicast_group; PortId_t egress_port;
}
struct psa_egress_output_metadata_t { bool clone; CloneSessionId_t clone_session_id; bool drop; }
extern PacketReplicationEngine { PacketReplicationEngine(); }
extern BufferingQueueingEngine { BufferingQueueingEngine(); }
extern void assert(in bool check);
extern void assume(in bool check);
@pure extern bool psa_normal(in psa_ingress_output_metadata_t istd);
@pure extern bool psa_resubmit(in psa_ingress_output_metadata_t istd);
@pure extern bool psa_clone_i2e(in psa_ingress_output_metadata_t istd);
@pure extern bool psa_clone_e2e(in psa_egress_output_metadata_t istd);
@pure extern bool psa_recirculate(in psa_egress_output_metadata_t istd,
                                  in psa_egress_deparser_input_metadata_t edstd);
action ingress_drop(inout psa_ingress_output_metadata_t meta) { meta.drop = true; }
action egress_drop(inout psa_egress_output_metadata_t meta) { meta.drop = true; }
action send_to_port(inout psa_ingress_output_metadata_t meta, in PortId_t egress_port) {
  meta.drop = false; meta.multicast_group = (MulticastGroup_t) 0; meta.egress_port = egress_port;
}
action multicast(inout psa_ingress_output_metadata_t meta, in MulticastGroup_t multicast_group) {
  meta.drop = false; meta.multicast_group = multicast_group;
}
parser IngressParser<H, M, RESUBM, RECIRCM>(
    packet_in buffer, out H parsed_hdr, inout M user_meta,
    in psa_ingress_parser_input_metadata_t istd, in RESUBM resubmit_meta,
    in RECIRCM recirculate_meta);
parser EgressParser<H, M, NM, CI2EM, CE2EM>(
    packet_in buffer, out H parsed_hdr, inout M user_meta,
    in psa_egress_parser_input_metadata_t istd, in NM normal_meta, in CI2EM clone_i2e_meta,
    in CE2EM clone_e2e_meta);
control Ingress<H, M>(inout H hdr, inout M user_meta, in psa_ingress_input_metadata_t istd,
                      inout psa_ingress_output_metadata_t ostd);
control Egress<H, M>(inout H hdr, inout M user_meta, in psa_egress_input_metadata_t istd,
                     inout psa_egress_output_metadata_t ostd);
control IngressDeparser<H, M, CI2EM, RESUBM, NM>(
    packet_out buffer, out CI2EM clone_i2e_meta, out RESUBM resubmit_meta, out NM normal_meta,
    inout H hdr, in M meta, in psa_ingress_output_metadata_t istd);
control EgressDeparser<H, M, CE2EM, RECIRCM>(
    packet_out buffer, out CE2EM clone_e2e_meta, out RECIRCM recirculate_meta, inout H hdr,
    in M meta, in psa_egress_output_metadata_t istd, in psa_egress_deparser_input_metadata_t edstd);
package IngressPipeline<IH, IM, NM, CI2EM, RESUBM, RECIRCM>(
    IngressParser<IH, IM, RESUBM, RECIRCM> ip, Ingress<IH, IM> ig,
    IngressDeparser<IH, IM, CI2EM, RESUBM, NM> id);
package EgressPipeline<EH, EM, NM, CI2EM, CE2EM, RECIRCM>(
    EgressParser<EH, EM, NM, CI2EM, CE2EM> ep, Egress<EH, EM> eg,
    EgressDeparser<EH, EM, CE2EM, RECIRCM> ed);
package PSA_Switch<IH, IM, EH, EM, NM, CI2EM, CE2EM, RESUBM, RECIRCM>(
    IngressPipeline<IH, IM, NM, CI2EM, RESUBM, RECIRCM> ingress, PacketReplicationEngine pre,
    EgressPipeline<EH, EM, NM, CI2EM, CE2EM, RECIRCM> egress, BufferingQueueingEngine bqe);
)";

constexpr std::string_view kPna = R"(
const InterfaceId_t PNA_PORT_CPU = (InterfaceId_t) 0xfffffffd;
const MirrorSessionId_t PNA_MIRROR_SESSION_TO_CPU = (MirrorSessionId_t) 0;
enum PNA_Direction_t { NET_TO_HOST, HOST_TO_NET }
enum PNA_PacketPath_t { FROM_NET_PORT, FROM_NET_LOOPEDBACK, FROM_NET_RECIRCULATED, FROM_HOST,
                        FROM_HOST_LOOPEDBACK, FROM_HOST_RECIRCULATED }
struct pna_main_parser_input_metadata_t {
  PNA_Direction_t direction; PassNumber_t pass; bool loopedback; PortId_t input_port;
}
struct pna_pre_input_metadata_t {
  PortId_t input_port; ParserError_t parser_error; PNA_Direction_t direction; PassNumber_t pass;
  bool loopedback;
}
struct pna_main_input_metadata_t {
  PNA_Direction_t direction; PassNumber_t pass; bool loopedback; Timestamp_t timestamp;
  ParserError_t parser_error; ClassOfService_t class_of_service; PortId_t input_port;
}
struct pna_pre_output_metadata_t {
  bool decrypt; SecurityAssocId_t said; bit<16> decrypt_start_offset;
}
struct pna_main_output_metadata_t { ClassOfService_t class_of_service; }
extern void drop_packet();
extern void recirculate();
extern void send_to_port(PortId_t dest_port);
extern void mirror_packet(MirrorSlotId_t mirror_slot_id, MirrorSessionId_t mirror_session_id);
extern FlowId_t allocate_flow_id();
extern bool add_entry<T>(string action_name, in T action_params,
                         in ExpireTimeProfileId_t expire_time_profile_id);
extern void set_entry_expire_time(in ExpireTimeProfileId_t expire_time_profile_id);
extern void restart_expire_timer();
@pure extern T SelectByDirection<T>(in PNA_Direction_t direction, in T n2h_value, in T h2n_value);
parser MainParserT<MH, MM>(packet_in pkt, out MH main_hdr, inout MM main_user_meta,
                           in pna_main_parser_input_metadata_t istd);
control PreControlT<PH, PM>(in PH pre_hdr, inout PM pre_user_meta, in pna_pre_input_metadata_t istd,
                            inout pna_pre_output_metadata_t ostd);
control MainControlT<MH, MM>(inout MH main_hdr, inout MM main_user_meta,
                             in pna_main_input_metadata_t istd,
                             inout pna_main_output_metadata_t ostd);
control MainDeparserT<MH, MM>(packet_out pkt, in MH main_hdr, in MM main_user_meta,
                              in pna_main_output_metadata_t ostd);
package PNA_NIC<PH, PM, MH, MM>(MainParserT<MH, MM> main_parser, PreControlT<PH, PM> pre_control,
                                MainControlT<MH, MM> main_control,
                                MainDeparserT<MH, MM> main_deparser);
)";

constexpr std::string_view kDpdkIpsec = R"(
enum ipsec_status { IPSEC_SUCCESS, IPSEC_ERROR }
extern ipsec_accelerator {
  ipsec_accelerator();
  void set_sa_index<T>(in T sa_index); void set_ip_header_offset<T>(in T offset);
  void enable(); void disable(); bool from_ipsec(out ipsec_status status);
}
)";

constexpr std::string_view kHashAlgorithms =
    "IDENTITY, CRC32, CRC32_CUSTOM, CRC16, CRC16_CUSTOM, ONES_COMPLEMENT16,";

std::string portable_numbers(std::string_view prefix, std::span<const PortableNumber> own) {
  std::string text = "#include <core.p4>";
  for (const auto numbers : {std::span<const PortableNumber>(kSharedNumbers), own}) {
    for (const PortableNumber& number : numbers) {
      text += fmt::format(kNumberTypes, number.name, number.width, number.width_in_header);
      text += number.has_conversions ? fmt::format(kNumberConversions, number.name, prefix) : "";
    }
  }
  return text;
}

std::string portable_externs(std::string_view prefix, std::string_view algorithms,
                             PortableTarget target) {
  const bool is_psa = prefix == "PSA";
  const bool is_dpdk = target == PortableTarget::dpdk;
  const bool has_lengths = !is_psa && !is_dpdk;
  return fmt::format(kPortableExterns, fmt::arg("A", prefix), fmt::arg("algorithms", algorithms),
                     fmt::arg("pure", is_psa ? "@pure" : ""),
                     fmt::arg("reads", is_psa ? "@noSideEffects" : "")) +
         fmt::format(kCountersAndMeters, fmt::arg("A", prefix),
                     fmt::arg("dpdk", is_dpdk ? "" : "// "),
                     fmt::arg("comma", has_lengths ? ", " : ""),
                     fmt::arg("increment", has_lengths ? "@optional in bit<32> increment" : ""),
                     fmt::arg("length", has_lengths ? "@optional in bit<32> pkt_len" : ""));
}

}  // namespace

std::string psa_declarations(PortableTarget target) {
  return portable_numbers("psa", kPsaNumbers)
      .append(portable_externs("PSA", kHashAlgorithms, target))
      .append(kPsa);
}

std::string pna_declarations(PortableTarget target) {
  const bool is_dpdk = target == PortableTarget::dpdk;
  const std::string algorithms = is_dpdk ? fmt::format("{} TOEPLITZ,", kHashAlgorithms) : "";
  return portable_numbers("pna", kPnaNumbers)
      .append(portable_externs("PNA", algorithms, target))
      .append(kPna)
      .append(is_dpdk ? kDpdkIpsec : "");
}

}  // namespace leapcert::p4
