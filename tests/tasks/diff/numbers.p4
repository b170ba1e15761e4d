// The assigned numbers that switch.p4 selects on.
const bit<16> TYPE_IPV4 = 0x0800;
const bit<16> TYPE_ARP = 0x0806;
const bit<16> TYPE_VLAN = 0x8100;
const bit<16> TYPE_QINQ = 0x88a8;
const bit<16> TYPE_IPV6 = 0x86dd;
const bit<16> TYPE_MPLS = 0x8847;
const bit<16> TYPE_BRIDGED = 0x6558;

const bit<8> PROTO_ICMP = 1;
const bit<8> PROTO_TCP = 6;
const bit<8> PROTO_UDP = 17;
const bit<8> PROTO_GRE = 47;
const bit<8> PROTO_ICMPV6 = 58;

const bit<16> PORT_VXLAN = 8472;
const bit<9> CPU_PORT = 255;
