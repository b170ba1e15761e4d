// A parser that meets every built-in requirement: as a transit device, or with -DENDPOINT as an
// endpoint. It opens one tunnel. planted_faults.py edits it, state by state.
#include <core.p4>
#include <v1model.p4>

error { Malformed }

header ethernet_t { bit<48> dst_addr; bit<48> src_addr; bit<16> ether_type; }
header vlan_t { bit<3> pcp; bit<1> dei; bit<12> vid; bit<16> ether_type; }
header mpls_t { bit<20> label; bit<3> tc; bit<1> bos; bit<8> ttl; }
header arp_t {
    bit<16> htype; bit<16> ptype; bit<8> hlen; bit<8> plen; bit<16> oper;
    bit<48> sha; bit<32> spa; bit<48> tha; bit<32> tpa;
}
header ipv4_t {
    bit<4> version; bit<4> ihl; bit<8> diffserv; bit<16> total_len;
    bit<16> identification; bit<3> flags; bit<13> frag_offset;
    bit<8> ttl; bit<8> protocol; bit<16> checksum;
    bit<32> src_addr; bit<32> dst_addr;
}
header ipv6_t {
    bit<4> version; bit<8> traffic_class; bit<20> flow_label;
    bit<16> payload_len; bit<8> next_hdr; bit<8> hop_limit;
    bit<128> src_addr; bit<128> dst_addr;
}
header options_t { bit<8> next_hdr; bit<8> hdr_ext_len; }
header routing_t { bit<8> next_hdr; bit<8> hdr_ext_len; bit<8> routing_type; bit<8> segments_left; }
header srh_t {
    bit<8> next_hdr; bit<8> hdr_ext_len; bit<8> routing_type; bit<8> segments_left;
    bit<8> last_entry; bit<8> flags; bit<16> tag;
}
header fragment_t {
    bit<8> next_hdr; bit<8> unused; bit<13> frag_offset; bit<2> res; bit<1> more; bit<32> id;
}
header ah_t { bit<8> next_hdr; bit<8> payload_len; bit<16> unused; bit<32> spi; bit<32> seq; }
header icmp_t { bit<8> icmp_type; bit<8> code; bit<16> checksum; bit<16> id; bit<16> seq; }
header udp_t { bit<16> src_port; bit<16> dst_port; bit<16> len; bit<16> checksum; }
header tcp_t {
    bit<16> src_port; bit<16> dst_port; bit<32> seq_no; bit<32> ack_no;
    bit<4> data_offset; bit<4> res; bit<8> flags; bit<16> window;
    bit<16> checksum; bit<16> urgent_ptr;
}
header echo_t { bit<8> first; }
header gre_t {
    bit<1> c; bit<1> r; bit<1> k; bit<1> s; bit<2> old; bit<7> unused; bit<3> version; bit<16> proto;
}
header vxlan_t { bit<8> flags; bit<24> unused; bit<24> vni; bit<8> unused2; }
header geneve_t {
    bit<2> version; bit<6> opt_len; bit<8> flags; bit<16> proto; bit<24> vni; bit<8> unused;
}
header gtpu_t {
    bit<3> version; bit<1> pt; bit<1> spare; bit<1> e; bit<1> s; bit<1> pn;
    bit<8> msg_type; bit<16> msg_len; bit<32> teid;
}
header session_t { bit<24> numbers; bit<8> kind; bit<8> words; bit<16> content; bit<8> following; }

struct headers_t {
    ethernet_t ethernet;
    vlan_t service_tag;
    vlan_t[4] tags;
    mpls_t[8] labels;
    arp_t arp;
    ipv4_t ipv4;
    ipv6_t ipv6;
    options_t hop_by_hop;
    options_t destination;
    routing_t routing;
    srh_t srh;
    fragment_t fragment;
    ah_t ah;
    icmp_t icmp;
    icmp_t icmpv6;
    udp_t udp;
    tcp_t tcp;
    echo_t echo;
    gre_t gre;
    vxlan_t vxlan;
    geneve_t geneve;
    gtpu_t gtpu;
    session_t session;
    ethernet_t inner_ethernet;
    ipv4_t inner_ipv4;
    ipv6_t inner_ipv6;
    udp_t inner_udp;
}
struct metadata_t {}

parser Careful(packet_in pkt, out headers_t hdr, inout metadata_t meta,
               inout standard_metadata_t standard) {
    state start {
        pkt.extract(hdr.ethernet);
        transition select(hdr.ethernet.ether_type) {
            0x0800: ipv4;
            0x86dd: ipv6;
            0x0806: arp;
            0x8100: tag;
            0x88a8: service_tag;
            0x8847: label;
            default: accept;
        }
    }
    state service_tag {
        pkt.extract(hdr.service_tag);
        transition select(hdr.service_tag.ether_type) {
            0x0800: ipv4;
            0x86dd: ipv6;
            0x8100: tag;
            default: accept;
        }
    }
    state tag {
        pkt.extract(hdr.tags.next);
        transition select(hdr.tags.last.ether_type) {
            0x0800: ipv4;
            0x86dd: ipv6;
            0x8100: tag;
            default: accept;
        }
    }
    state label {
        pkt.extract(hdr.labels.next);
        transition select(hdr.labels.last.bos) {
            0: label;
            1: inner_ip;
        }
    }
    state arp {
        pkt.extract(hdr.arp);
        transition accept;
    }
    state ipv4 {
        pkt.extract(hdr.ipv4);
        verify(hdr.ipv4.version == 4, error.Malformed);
        verify(hdr.ipv4.ihl >= 5, error.Malformed);
        verify(hdr.ipv4.total_len >= 20, error.Malformed);
        pkt.advance((bit<32>)(hdr.ipv4.ihl - 5) * 32);
        transition select(hdr.ipv4.frag_offset, hdr.ipv4.protocol) {
            (0, 6): tcp;
            (0, 17): udp;
            (0, 1): icmp;
            (0, 47): gre;
            (0, 51): ah;
            (0, 4): inner_ipv4;
            (0, 41): inner_ipv6;
            default: accept;
        }
    }
    state ipv6 {
        pkt.extract(hdr.ipv6);
        verify(hdr.ipv6.version == 6, error.Malformed);
        transition select(hdr.ipv6.next_hdr) {
            6: tcp;
            17: udp;
            58: icmpv6;
            0: hop_by_hop;
            60: destination;
            43: some_routing;
            44: fragment;
            51: ah;
            4: inner_ipv4;
            41: inner_ipv6;
            default: accept;
        }
    }
    state hop_by_hop {
        pkt.extract(hdr.hop_by_hop);
        pkt.advance((bit<32>)hdr.hop_by_hop.hdr_ext_len * 64 + 48);
        transition select(hdr.hop_by_hop.next_hdr) {
            6: tcp;
            17: udp;
            58: icmpv6;
            60: destination;
            default: accept;
        }
    }
    state destination {
        pkt.extract(hdr.destination);
#ifdef ENDPOINT
        verify(hdr.destination.next_hdr != 0, error.Malformed);
#endif
        pkt.advance((bit<32>)hdr.destination.hdr_ext_len * 64 + 48);
        transition select(hdr.destination.next_hdr) {
            6: tcp;
            17: udp;
            58: icmpv6;
            44: fragment;
            default: accept;
        }
    }
    state some_routing {
        transition select(pkt.lookahead<bit<24>>()[7:0]) {
            4: srh;
            default: routing;
        }
    }
    state routing {
        pkt.extract(hdr.routing);
#ifdef ENDPOINT
        verify(hdr.routing.segments_left == 0, error.Malformed);
#endif
        pkt.advance((bit<32>)hdr.routing.hdr_ext_len * 64 + 32);
        transition select(hdr.routing.next_hdr) {
            6: tcp;
            17: udp;
            default: accept;
        }
    }
    state srh {
        pkt.extract(hdr.srh);
#ifdef ENDPOINT
        verify(hdr.srh.last_entry < hdr.srh.hdr_ext_len >> 1, error.Malformed);
        verify(hdr.srh.segments_left <= hdr.srh.last_entry + 1, error.Malformed);
#endif
        pkt.advance((bit<32>)hdr.srh.hdr_ext_len * 64);
        transition select(hdr.srh.next_hdr) {
            6: tcp;
            17: udp;
            4: inner_ipv4;
            41: inner_ipv6;
            default: accept;
        }
    }
    state fragment {
        pkt.extract(hdr.fragment);
        transition select(hdr.fragment.frag_offset, hdr.fragment.next_hdr) {
            (0, 6): tcp;
            (0, 17): udp;
            (0, 58): icmpv6;
            default: accept;
        }
    }
    state ah {
        pkt.extract(hdr.ah);
        verify(hdr.ah.payload_len >= 1, error.Malformed);
        pkt.advance((bit<32>)(hdr.ah.payload_len - 1) * 32);
        transition select(hdr.ah.next_hdr) {
            6: tcp;
            17: udp;
            default: accept;
        }
    }
    state icmp {
        pkt.extract(hdr.icmp);
        transition accept;
    }
    state icmpv6 {
        pkt.extract(hdr.icmpv6);
        transition accept;
    }
    state tcp {
        pkt.extract(hdr.tcp);
        verify(hdr.tcp.data_offset >= 5, error.Malformed);
        pkt.advance((bit<32>)(hdr.tcp.data_offset - 5) * 32);
        transition select(hdr.tcp.dst_port) {
            7: echo;
            default: accept;
        }
    }
    state echo {
        pkt.extract(hdr.echo);
        transition accept;
    }
    state udp {
        pkt.extract(hdr.udp);
        verify(hdr.udp.len >= 8, error.Malformed);
        transition select(hdr.udp.dst_port) {
            4789: vxlan;
            6081: geneve;
            2152: gtpu;
            default: accept;
        }
    }
    state gre {
        pkt.extract(hdr.gre);
#ifdef ENDPOINT
        verify(hdr.gre.version == 0, error.Malformed);
#endif
        pkt.advance(((bit<32>)hdr.gre.c + (bit<32>)hdr.gre.k + (bit<32>)hdr.gre.s) * 32);
        transition select(hdr.gre.proto) {
            0x0800: inner_ipv4;
            0x86dd: inner_ipv6;
            0x6558: inner_ethernet;
            default: accept;
        }
    }
    state vxlan {
        pkt.extract(hdr.vxlan);
        transition inner_ethernet;
    }
    state geneve {
        pkt.extract(hdr.geneve);
#ifdef ENDPOINT
        verify(hdr.geneve.version == 0, error.Malformed);
        transition geneve_payload;
#else
        transition select(hdr.geneve.version) {
            0: geneve_payload;
            default: accept;
        }
#endif
    }
    state geneve_payload {
        pkt.advance((bit<32>)hdr.geneve.opt_len * 32);
        transition select(hdr.geneve.proto) {
            0x0800: inner_ipv4;
            0x86dd: inner_ipv6;
            0x6558: inner_ethernet;
            default: accept;
        }
    }
    state gtpu {
        pkt.extract(hdr.gtpu);
        transition select(hdr.gtpu.msg_type, hdr.gtpu.e) {
            (255, 0): gtpu_numbers;
            (255, 1): session;
            default: accept;
        }
    }
    state gtpu_numbers {
        pkt.advance((bit<32>)(hdr.gtpu.s | hdr.gtpu.pn) * 32);
        transition inner_ip;
    }
    state session {
        pkt.extract(hdr.session);
        transition select(hdr.session.kind, hdr.session.words, hdr.session.following) {
            (0x85, 1, 0): inner_ip;
            default: accept;
        }
    }
    state inner_ethernet {
        pkt.extract(hdr.inner_ethernet);
        transition select(hdr.inner_ethernet.ether_type) {
            0x0800: inner_ipv4;
            0x86dd: inner_ipv6;
            default: accept;
        }
    }
    state inner_ip {
        transition select(pkt.lookahead<bit<4>>()) {
            4: inner_ipv4;
            6: inner_ipv6;
            default: accept;
        }
    }
    state inner_ipv4 {
        pkt.extract(hdr.inner_ipv4);
        verify(hdr.inner_ipv4.version == 4, error.Malformed);
        verify(hdr.inner_ipv4.ihl >= 5, error.Malformed);
        verify(hdr.inner_ipv4.total_len >= 20, error.Malformed);
        pkt.advance((bit<32>)(hdr.inner_ipv4.ihl - 5) * 32);
        transition select(hdr.inner_ipv4.frag_offset, hdr.inner_ipv4.protocol) {
            (0, 17): inner_udp;
            default: accept;
        }
    }
    state inner_ipv6 {
        pkt.extract(hdr.inner_ipv6);
        verify(hdr.inner_ipv6.version == 6, error.Malformed);
        transition select(hdr.inner_ipv6.next_hdr) {
            17: inner_udp;
            default: accept;
        }
    }
    state inner_udp {
        pkt.extract(hdr.inner_udp);
        verify(hdr.inner_udp.len >= 8, error.Malformed);
        transition accept;
    }
}

control Checksums(inout headers_t hdr, inout metadata_t meta) { apply {} }
control Pipe(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t standard) { apply {} }
control Emit(packet_out pkt, in headers_t hdr) { apply {} }
V1Switch(Careful(), Checksums(), Pipe(), Pipe(), Checksums(), Emit()) main;
