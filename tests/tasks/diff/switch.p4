// The parser of a switch that ends tunnels. The files in commits/ are edits to it.
#include <core.p4>
#include "numbers.p4"

error { BadVersion, BadLength }

extern Checksum {
    Checksum();
    void add<T>(in T data);
    bool verify();
}

header cpu_t { bit<9> egress_port; bit<7> reason; }
header ethernet_t { bit<48> dst; bit<48> src; bit<16> ether_type; }
header vlan_t { bit<3> pcp; bit<1> dei; bit<12> vid; bit<16> ether_type; }
header mpls_t { bit<20> label; bit<3> tc; bit<1> bos; bit<8> ttl; }
header arp_t { bit<16> hardware; bit<16> protocol; bit<8> hlen; bit<8> plen; bit<16> opcode; }
header arp_body_t { bit<48> sha; bit<32> spa; bit<48> tha; bit<32> tpa; }
header ipv4_t {
    bit<4> version; bit<4> ihl; bit<8> tos; bit<16> total_len;
    bit<16> id; bit<3> flags; bit<13> frag_offset;
    bit<8> ttl; bit<8> protocol; bit<16> checksum;
    bit<32> src; bit<32> dst;
}
header ipv4_options_t { varbit<320> bytes; }
header ipv6_t {
    bit<4> version; bit<8> traffic_class; bit<20> flow_label;
    bit<16> payload_len; bit<8> next_hdr; bit<8> hop_limit;
    bit<128> src; bit<128> dst;
}
header icmp_t { bit<8> kind; bit<8> code; bit<16> checksum; }
header tcp_t {
    bit<16> src_port; bit<16> dst_port; bit<32> seq; bit<32> ack;
    bit<4> data_offset; bit<4> reserved; bit<8> flags; bit<16> window;
    bit<16> checksum; bit<16> urgent;
}
header udp_t { bit<16> src_port; bit<16> dst_port; bit<16> len; bit<16> checksum; }
header gre_t { bit<2> unused; bit<1> has_key; bit<10> reserved; bit<3> version; bit<16> protocol; }
header gre_key_t { bit<32> key; }
header vxlan_t { bit<8> flags; bit<24> reserved; bit<24> vni; bit<8> reserved2; }

struct inner_t {
    ethernet_t ethernet;
    ipv4_t ipv4;
    ipv6_t ipv6;
    tcp_t tcp;
    udp_t udp;
}

struct headers_t {
    cpu_t cpu;
    ethernet_t ethernet;
    vlan_t[2] vlan;
    mpls_t[3] mpls;
    arp_t arp;
    arp_body_t arp_body;
    ipv4_t ipv4;
    ipv4_options_t ipv4_options;
    ipv6_t ipv6;
    icmp_t icmp;
    tcp_t tcp;
    udp_t udp;
    gre_t gre;
    gre_key_t gre_key;
    vxlan_t vxlan;
    inner_t inner;
}

struct metadata_t {
    bool dropped;
    bool is_tagged;
    bool bad_checksum;
    bit<2> tunnel;
    bit<24> tenant;
    bit<16> l4_src;
    bit<16> l4_dst;
}

struct standard_metadata_t { bit<9> ingress_port; bit<9> egress_spec; }

parser InnerParser(packet_in pkt, inout inner_t inner, in bit<16> first) {
    state start {
        transition select(first) {
            TYPE_BRIDGED: inner_ethernet;
            TYPE_IPV4: inner_ipv4;
            TYPE_IPV6: inner_ipv6;
            default: accept;
        }
    }
    state inner_ethernet {
        pkt.extract(inner.ethernet);
        transition select(inner.ethernet.ether_type) {
            TYPE_IPV4: inner_ipv4;
            TYPE_IPV6: inner_ipv6;
            default: accept;
        }
    }
    state inner_ipv4 {
        pkt.extract(inner.ipv4);
        transition select(inner.ipv4.protocol) {
            PROTO_TCP: inner_tcp;
            PROTO_UDP: inner_udp;
            default: accept;
        }
    }
    state inner_ipv6 {
        pkt.extract(inner.ipv6);
        transition select(inner.ipv6.next_hdr) {
            PROTO_TCP: inner_tcp;
            PROTO_UDP: inner_udp;
            default: accept;
        }
    }
    state inner_tcp { pkt.extract(inner.tcp); transition accept; }
    state inner_udp { pkt.extract(inner.udp); transition accept; }
}

parser SwitchParser(packet_in pkt, out headers_t hdr, out metadata_t meta,
                    inout standard_metadata_t std) {
    Checksum() ipv4_checksum;
    InnerParser() inner_parser;

    state start {
        meta.dropped = false;
        meta.is_tagged = false;
        meta.bad_checksum = false;
        meta.tunnel = 0;
        meta.tenant = 0;
        meta.l4_src = 0;
        meta.l4_dst = 0;
        transition select(std.ingress_port) {
            CPU_PORT: parse_cpu;
            default: parse_ethernet;
        }
    }
    state parse_cpu {
        pkt.extract(hdr.cpu);
        std.egress_spec = hdr.cpu.egress_port;
        transition parse_ethernet;
    }
    state parse_ethernet {
        pkt.extract(hdr.ethernet);
        transition select(hdr.ethernet.ether_type) {
            TYPE_VLAN: parse_vlan;
            TYPE_QINQ: parse_vlan;
            TYPE_MPLS: parse_mpls;
            TYPE_ARP: parse_arp;
            TYPE_IPV4: parse_ipv4;
            TYPE_IPV6: parse_ipv6;
            default: accept;
        }
    }
    state parse_vlan {
        pkt.extract(hdr.vlan.next);
        meta.is_tagged = true;
        transition select(hdr.vlan.last.ether_type) {
            TYPE_VLAN: parse_vlan;
            TYPE_MPLS: parse_mpls;
            TYPE_ARP: parse_arp;
            TYPE_IPV4: parse_ipv4;
            TYPE_IPV6: parse_ipv6;
            default: accept;
        }
    }
    state parse_mpls {
        pkt.extract(hdr.mpls.next);
        transition select(hdr.mpls.last.bos) {
            0: parse_mpls;
            1: guess_payload;
        }
    }
    state guess_payload {
        transition select(pkt.lookahead<bit<4>>()) {
            4: parse_ipv4;
            6: parse_ipv6;
            default: accept;
        }
    }
    state parse_arp {
        pkt.extract(hdr.arp);
        pkt.extract(hdr.arp_body);
        transition accept;
    }
    state parse_ipv4 {
        pkt.extract(hdr.ipv4);
        verify(hdr.ipv4.ihl >= 5, error.BadLength);
        ipv4_checksum.add(hdr.ipv4);
        meta.bad_checksum = ipv4_checksum.verify();
        transition select(hdr.ipv4.ihl) {
            5: after_ipv4;
            default: parse_ipv4_options;
        }
    }
    state parse_ipv4_options {
        pkt.extract(hdr.ipv4_options, ((bit<32>)hdr.ipv4.ihl - 5) * 32);
        transition after_ipv4;
    }
    state after_ipv4 {
        transition select(hdr.ipv4.frag_offset, hdr.ipv4.protocol) {
            (0, PROTO_ICMP): parse_icmp;
            (0, PROTO_TCP): parse_tcp;
            (0, PROTO_UDP): parse_udp;
            (0, PROTO_GRE): parse_gre;
            default: accept;
        }
    }
    state parse_ipv6 {
        pkt.extract(hdr.ipv6);
        transition select(hdr.ipv6.next_hdr) {
            PROTO_ICMPV6: parse_icmp;
            PROTO_TCP: parse_tcp;
            PROTO_UDP: parse_udp;
            PROTO_GRE: parse_gre;
            0: drop;
            default: accept;
        }
    }
    state drop { meta.dropped = true; transition accept; }
    state parse_icmp { pkt.extract(hdr.icmp); transition accept; }
    state parse_tcp {
        pkt.extract(hdr.tcp);
        meta.l4_src = hdr.tcp.src_port;
        meta.l4_dst = hdr.tcp.dst_port;
        transition accept;
    }
    state parse_udp {
        pkt.extract(hdr.udp);
        meta.l4_src = hdr.udp.src_port;
        meta.l4_dst = hdr.udp.dst_port;
        transition select(hdr.udp.dst_port) {
            PORT_VXLAN: parse_vxlan;
            default: accept;
        }
    }
    state parse_gre {
        pkt.extract(hdr.gre);
        meta.tunnel = 1;
        transition select(hdr.gre.has_key) {
            1: parse_gre_key;
            0: gre_payload;
        }
    }
    state parse_gre_key {
        pkt.extract(hdr.gre_key);
        meta.tenant = hdr.gre_key.key[31:8];
        transition gre_payload;
    }
    state gre_payload {
        inner_parser.apply(pkt, hdr.inner, hdr.gre.protocol);
        transition accept;
    }
    state parse_vxlan {
        pkt.extract(hdr.vxlan);
        meta.tunnel = 2;
        meta.tenant = hdr.vxlan.vni;
        inner_parser.apply(pkt, hdr.inner, TYPE_BRIDGED);
        transition accept;
    }
}

parser Ingress(packet_in pkt, out headers_t hdr, out metadata_t meta,
               inout standard_metadata_t std);
package Switch(Ingress p);
Switch(SwitchParser()) main;
