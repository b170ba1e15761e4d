// The transport header of an IP datagram, outside a tunnel or inside one. `room` is the bytes that
// the datagram has for it. Include the parts first, as references or as variants.
#include "headers.p4"

parser TransportParser(packet_in packet, in bit<4> ip_version, in bit<8> protocol, in bit<16> room,
                       out icmp_headers_t icmp, out icmpv6_headers_t icmpv6,
                       out tcp_headers_t tcp, out udp_headers_t udp) {
    state start {
        transition select(ip_version, protocol, room) {
            (4, PROTOCOL_ICMP, 8 .. 0xffff): parse_icmp;
            (6, PROTOCOL_ICMPV6, 4 .. 0xffff): parse_icmpv6;
            (_, PROTOCOL_TCP, 20 .. 0xffff): parse_tcp;
            (_, PROTOCOL_UDP, 8 .. 0xffff): parse_udp;
            default: accept;
        }
    }

    state parse_icmp {
        IcmpParser.apply(packet, icmp);
        verify(!icmp.times.isValid() || room >= 20, error.BadLength);
        transition accept;
    }

    state parse_icmpv6 {
        Icmpv6Parser.apply(packet, icmpv6);
        transition select(icmpv6.base.message_type, room) {
            (ICMPV6_UNREACHABLE .. ICMPV6_PARAMETER_PROBLEM, 0 .. 7): past_the_end;
            (ICMPV6_ECHO_REQUEST .. ICMPV6_ECHO_REPLY, 0 .. 7): past_the_end;
            (ICMPV6_ROUTER_SOLICITATION, 0 .. 7): past_the_end;
            (ICMPV6_ROUTER_ADVERTISEMENT, 0 .. 15): past_the_end;
            (ICMPV6_ROUTER_ADVERTISEMENT, _): accept;
            (ICMPV6_ROUTER_ADVERTISEMENT .. ICMPV6_REDIRECT, 0 .. 23): past_the_end;
            (ICMPV6_REDIRECT, 0 .. 39): past_the_end;
            default: accept;
        }
    }

    state parse_tcp {
        TcpParser.apply(packet, tcp);
        verify((bit<16>) tcp.base.data_offset * 4 <= room, error.BadLength);
        transition accept;
    }

    state parse_udp {
        UdpParser.apply(packet, udp);
        transition accept;
    }

    state past_the_end {
        verify(false, error.BadLength);
        transition reject;
    }
}
