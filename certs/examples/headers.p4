// The headers that the example parsers share.
#include <core.p4>

const bit<16> TYPE_IPV4 = 0x0800;
const bit<16> TYPE_VLAN = 0x8100;
const bit<8> PROTOCOL_UDP = 17;

header ethernet_t {
    bit<48> destination;
    bit<48> source;
    bit<16> etherType;
}

header vlan_t {
    bit<3>  priority;
    bit<1>  dropEligible;
    bit<12> id;
    bit<16> etherType;
}

header ipv4_t {
    bit<4>  version;
    bit<4>  ihl;
    bit<8>  service;
    bit<16> totalLength;
    bit<16> identification;
    bit<3>  flags;
    bit<13> fragmentOffset;
    bit<8>  ttl;
    bit<8>  protocol;
    bit<16> checksum;
    bit<32> source;
    bit<32> destination;
}

header udp_t {
    bit<16> sourcePort;
    bit<16> destinationPort;
    bit<16> length;
    bit<16> checksum;
}

struct headers_t {
    ethernet_t ethernet;
    vlan_t     vlan;
    ipv4_t     ipv4;
    udp_t      udp;
}

parser Parser(packet_in packet, out headers_t hdr);
package Switch(Parser p);
