// A tunnel, as a transit device reads it, and what it carries. It starts after the outer IP or UDP
// header; `ip_room` is the bytes of the outer datagram after IP. Include the parts first.
#include "authentication.p4"
#include "transport.p4"
#include "../geneve/transit.p4"

parser TunnelParser(packet_in packet, in bit<8> outer_protocol, in bit<16> ip_room,
                    in udp_t outer_udp, out gre_headers_t gre, out vxlan_headers_t vxlan,
                    out geneve_headers_t geneve, out gtpu_headers_t gtpu,
                    out inner_headers_t inner) {
    bit<16> room;        // bytes of the outer datagram, and then of the inner one
    bit<16> ether_type;  // of what follows
    bit<4>  ip_version;
    bit<8>  protocol;

    state start {
        room = ip_room;
        transition select(outer_protocol, outer_udp.isValid(), room) {
            (PROTOCOL_IPV4, _, 20 .. 0xffff): parse_ipv4;
            (PROTOCOL_IPV6, _, 40 .. 0xffff): parse_ipv6;
            (PROTOCOL_GRE, _, 4 .. 0xffff): check_gre;
            (_, true, 16 .. 0xffff): check_port;
            default: accept;
        }
    }

    state check_port {
        room = room - 8;
        transition select(outer_udp.destination_port, room) {
            (PORT_VXLAN, 22 .. 0xffff): check_vxlan;
            (PORT_GENEVE, _): check_geneve;
            (PORT_GTPU, _): check_gtpu;
            default: accept;
        }
    }

    // What only an endpoint may drop, such as an unknown version, is payload here.
    state check_gre {
        gre_t next = packet.lookahead<gre_t>();
        transition select(next.version, next.has_routing, next.obsolete) {
            (0, 0, 0): parse_gre;
            default: accept;
        }
    }

    state check_vxlan {
        transition select(packet.lookahead<vxlan_t>().vni_valid) {
            1: parse_vxlan;
            0: accept;
        }
    }

    state check_geneve {
        transition select(packet.lookahead<geneve_t>().version) {
            0: parse_geneve;
            default: accept;
        }
    }

    state check_gtpu {
        gtpu_t next = packet.lookahead<gtpu_t>();
        transition select(next.version, next.protocol_type) {
            (1, 1): parse_gtpu;
            default: accept;
        }
    }

    state parse_gre {
        GreParser.apply(packet, gre);
        bit<16> bytes = 4 + 4 * ((bit<16>) gre.base.has_checksum + (bit<16>) gre.base.has_key +
                                 (bit<16>) gre.base.has_sequence);
        verify(bytes <= room, error.BadLength);
        room = room - bytes;
        ether_type = gre.base.protocol_type;
        transition check_bridging;
    }

    // VxlanParser reads the inner Ethernet header too.
    state parse_vxlan {
        VxlanParser.apply(packet, vxlan);
        room = room - 22;
        inner.ethernet.base = vxlan.inner;
        ether_type = vxlan.inner.ether_type;
        transition check_tag;
    }

    state parse_geneve {
        GeneveTransitParser.apply(packet, geneve);
        bit<16> bytes = 8 + 4 * (bit<16>) geneve.base.options_length;
        verify(bytes <= room, error.BadLength);
        room = room - bytes;
        ether_type = geneve.base.protocol_type;
        transition check_bridging;
    }

    state parse_gtpu {
        GtpuParser.apply(packet, gtpu);
        room = room - 8;
        bit<16> bytes = gtpu.base.length - gtpu.payload_bytes;
        verify(bytes <= room, error.BadLength);
        room = room - bytes;
        transition select(gtpu.base.message_type) {
            GTPU_G_PDU: guess_ip;
            default: accept;
        }
    }

    state check_bridging {
        transition select(ether_type, room) {
            (ETHERTYPE_BRIDGING, 14 .. 0xffff): parse_ethernet;
            default: check_type;
        }
    }

    state parse_ethernet {
        packet.extract(inner.ethernet.base);
        room = room - 14;
        ether_type = inner.ethernet.base.ether_type;
        transition check_tag;
    }

    state check_tag {
        inner.ethernet.payload_type = ether_type;
        transition select(ether_type, room) {
            (ETHERTYPE_C_TAG, 4 .. 0xffff): parse_tag;
            (ETHERTYPE_S_TAG, 4 .. 0xffff): parse_tag;
            default: check_type;
        }
    }

    state parse_tag {
        packet.extract(inner.ethernet.tags.next);
        room = room - 4;
        ether_type = inner.ethernet.tags.last.ether_type;
        transition check_tag;
    }

    state check_type {
        transition select(ether_type, room) {
            (ETHERTYPE_ARP, 28 .. 0xffff): parse_arp;
            (ETHERTYPE_MPLS, 4 .. 0xffff): parse_label;
            (ETHERTYPE_MPLS_UPSTREAM, 4 .. 0xffff): parse_label;
            (ETHERTYPE_IPV4, 20 .. 0xffff): parse_ipv4;
            (ETHERTYPE_IPV6, 40 .. 0xffff): parse_ipv6;
            default: accept;
        }
    }

    state parse_arp {
        ArpParser.apply(packet, inner.arp);
        transition accept;
    }

    state parse_label {
        packet.extract(inner.mpls.labels.next);
        room = room - 4;
        transition select(inner.mpls.labels.last.bottom, room) {
            (1, _): at_bottom;
            (0, 4 .. 0xffff): parse_label;
            default: accept;
        }
    }

    state at_bottom {
        inner.mpls.bottom_label = inner.mpls.labels.last.label;
        transition guess_ip;
    }

    // Neither a label nor GTP-U names its payload.
    state guess_ip {
        transition select(room) {
            20 .. 0xffff: check_version;
            default: accept;
        }
    }

    state check_version {
        transition select(packet.lookahead<bit<4>>(), room) {
            (4, _): parse_ipv4;
            (6, 40 .. 0xffff): parse_ipv6;
            default: accept;
        }
    }

    // The inner datagram may be longer than the outer one, if that is a first fragment.
    state parse_ipv4 {
        Ipv4Parser.apply(packet, inner.ipv4);
        bit<16> bytes = (bit<16>) inner.ipv4.base.ihl * 4;
        verify(bytes <= room, error.BadLength);
        room = (inner.ipv4.base.total_length < room ? inner.ipv4.base.total_length : room) - bytes;
        ip_version = 4;
        protocol = inner.ipv4.base.protocol;
        transition select(inner.ipv4.base.fragment_offset) {
            0: after_ipv4;
            default: accept;
        }
    }

    state after_ipv4 {
        AuthenticationParser.apply(packet, protocol, room, inner.ah.base);
        transition parse_transport;
    }

    state parse_ipv6 {
        Ipv6Parser.apply(packet, inner.ipv6);
        room = room - 40;
        bit<16> stated = inner.ipv6.base.payload_length;
        bit<16> bytes = stated - inner.ipv6.payload_bytes;
        verify(bytes <= room, error.BadLength);
        room = (stated < room ? stated : room) - bytes;
        ip_version = 6;
        protocol = inner.ipv6.protocol;
        transition parse_transport;
    }

    state parse_transport {
        TransportParser.apply(packet, ip_version, protocol, room,
                              inner.icmp, inner.icmpv6, inner.tcp, inner.udp);
        transition accept;
    }
}
