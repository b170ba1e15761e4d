// The errors and assigned numbers that the parsers share.
#ifndef RFC_COMMON_P4
#define RFC_COMMON_P4

#include <core.p4>

error { BadVersion, BadLength, BadValue, BadOrder }

const bit<16> ETHERTYPE_IPV4  = 0x0800;
const bit<16> ETHERTYPE_ARP   = 0x0806;
const bit<16> ETHERTYPE_C_TAG = 0x8100;
const bit<16> ETHERTYPE_IPV6  = 0x86dd;
const bit<16> ETHERTYPE_MPLS  = 0x8847;
const bit<16> ETHERTYPE_S_TAG = 0x88a8;

const bit<16> ETHERTYPE_BRIDGING      = 0x6558;  // an Ethernet frame, in GRE or Geneve
const bit<16> ETHERTYPE_MPLS_UPSTREAM = 0x8848;

const bit<8> PROTOCOL_HOP_BY_HOP     = 0;
const bit<8> PROTOCOL_ICMP           = 1;
const bit<8> PROTOCOL_IPV4           = 4;
const bit<8> PROTOCOL_TCP            = 6;
const bit<8> PROTOCOL_UDP            = 17;
const bit<8> PROTOCOL_IPV6           = 41;
const bit<8> PROTOCOL_ROUTING        = 43;
const bit<8> PROTOCOL_FRAGMENT       = 44;
const bit<8> PROTOCOL_GRE            = 47;
const bit<8> PROTOCOL_AUTHENTICATION = 51;
const bit<8> PROTOCOL_ICMPV6         = 58;
const bit<8> PROTOCOL_NONE           = 59;
const bit<8> PROTOCOL_DESTINATION    = 60;

const bit<16> PORT_GTPU   = 2152;
const bit<16> PORT_VXLAN  = 4789;
const bit<16> PORT_GENEVE = 6081;

#endif
