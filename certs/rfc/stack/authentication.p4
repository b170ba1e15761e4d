// The authentication header after IPv4 (RFC 4302 sections 2 and 3.1.1), if `protocol` names one. It
// leaves the protocol and the room of what follows. Ipv6Parser reads its own.
#include "headers.p4"

parser AuthenticationParser(packet_in packet, inout bit<8> protocol, inout bit<16> room,
                            out ipv6_authentication_t authentication) {
    state start {
        transition select(protocol, room) {
            (PROTOCOL_AUTHENTICATION, 12 .. 0xffff): parse_authentication;
            default: accept;
        }
    }

    state parse_authentication {
        packet.extract(authentication);
        bit<16> bytes = 8 + 4 * (bit<16>) authentication.length;
        verify(bytes >= 12 && bytes <= room, error.BadLength);
        packet.advance((bit<32>) (authentication.length - 1) * 32);
        protocol = authentication.next_header;
        room = room - bytes;
        transition accept;
    }
}
