// From Ethernet to the transport layer, and again inside one tunnel, as a transit device reads it.
// The other references are its sub-parsers.
//
// Follows:    the sections that each part cites; RFC 4928 section 2 for IP after labels; RFC 2003
//             and RFC 2473 for IP in IP; RFC 7348 section 5, RFC 8926 section 3.3 and 3GPP
//             TS 29.281 section 4.4.2 for the tunnels' ports.
// Starts at:  the Ethernet destination address.
// Rejects:    whatever a part rejects, and a header that runs past the end of its IP datagram.
//             These are payload: an unknown protocol, a later fragment, a tunnel of an unknown
//             version, and a header whose fixed part the datagram has no room for.
// Leaves out: a tunnel inside a tunnel, pseudowires, the segments of an SRH, which is skipped like
//             any routing header, and whether UDP's length agrees with IP's.
#include "headers.p4"
#include "../ethernet/reference.p4"
#include "../arp/reference.p4"
#include "../mpls/reference.p4"
#include "../ipv4/reference.p4"
#include "../ipv6/reference.p4"
#include "../icmp/reference.p4"
#include "../icmpv6/reference.p4"
#include "../tcp/reference.p4"
#include "../udp/reference.p4"
#include "../gre/reference.p4"
#include "../vxlan/reference.p4"
#include "../geneve/reference.p4"
#include "../gtpu/reference.p4"
#include "tunnel.p4"

parser StackParser(packet_in packet, out stack_headers_t hdr) {
    bit<4>  ip_version;
    bit<8>  protocol;
    bit<16> room;  // bytes of the datagram after IP; the rest of the frame is padding

    state start {
        EthernetParser.apply(packet, hdr.ethernet);
        transition select(hdr.ethernet.payload_type) {
            ETHERTYPE_ARP: parse_arp;
            ETHERTYPE_MPLS: parse_mpls;
            ETHERTYPE_MPLS_UPSTREAM: parse_mpls;
            ETHERTYPE_IPV4: parse_ipv4;
            ETHERTYPE_IPV6: parse_ipv6;
            default: accept;
        }
    }

    state parse_arp {
        ArpParser.apply(packet, hdr.arp);
        transition accept;
    }

    // A label need not name its payload, so IP is known by its version.
    state parse_mpls {
        MplsParser.apply(packet, hdr.mpls);
        transition select(packet.lookahead<bit<4>>()) {
            4: parse_ipv4;
            6: parse_ipv6;
            default: accept;
        }
    }

    state parse_ipv4 {
        Ipv4Parser.apply(packet, hdr.ipv4);
        ip_version = 4;
        protocol = hdr.ipv4.base.protocol;
        room = hdr.ipv4.base.total_length - (bit<16>) hdr.ipv4.base.ihl * 4;
        transition select(hdr.ipv4.base.fragment_offset) {
            0: after_ipv4;
            default: accept;
        }
    }

    state after_ipv4 {
        AuthenticationParser.apply(packet, protocol, room, hdr.ah.base);
        transition after_ip;
    }

    state parse_ipv6 {
        Ipv6Parser.apply(packet, hdr.ipv6);
        ip_version = 6;
        protocol = hdr.ipv6.protocol;
        room = hdr.ipv6.payload_bytes;
        transition after_ip;
    }

    state after_ip {
        TransportParser.apply(packet, ip_version, protocol, room,
                              hdr.icmp, hdr.icmpv6, hdr.tcp, hdr.udp);
        TunnelParser.apply(packet, protocol, room, hdr.udp.base,
                           hdr.gre, hdr.vxlan, hdr.geneve, hdr.gtpu, hdr.inner);
        transition accept;
    }
}
