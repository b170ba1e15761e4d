// Fault: a forgotten fragment. The payload of a later IPv4 fragment is read as a transport header.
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
        transition after_ipv4;  // the fault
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
