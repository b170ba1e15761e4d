// The IPv6 header, and the fixed part of each extension header.
#ifndef RFC_IPV6_HEADERS_P4
#define RFC_IPV6_HEADERS_P4

#include "../common.p4"

header ipv6_t {
    bit<4>   version;
    bit<8>   traffic_class;
    bit<20>  flow_label;
    bit<16>  payload_length;
    bit<8>   next_header;
    bit<8>   hop_limit;
    bit<128> source;
    bit<128> destination;
}

header ipv6_options_t {
    bit<8> next_header;
    bit<8> length;  // in units of 8 bytes, less one
}

header ipv6_routing_t {
    bit<8> next_header;
    bit<8> length;  // in units of 8 bytes, less one
    bit<8> routing_type;
    bit<8> segments_left;
}

header ipv6_fragment_t {
    bit<8>  next_header;
    bit<8>  reserved;
    bit<13> offset;
    bit<2>  reserved_flags;
    bit<1>  more_fragments;
    bit<32> identification;
}

header ipv6_authentication_t {
    bit<8>  next_header;
    bit<8>  length;  // in units of 4 bytes, less two
    bit<16> reserved;
    bit<32> spi;
    bit<32> sequence;
}

// Of several extension headers of one kind, the last is kept.
struct ipv6_headers_t {
    ipv6_t                base;
    ipv6_options_t        hop_by_hop;
    ipv6_options_t        destination;
    ipv6_routing_t        routing;
    ipv6_fragment_t       fragment;
    ipv6_authentication_t authentication;
    bit<8>                protocol;       // of what follows; PROTOCOL_NONE in a later fragment
    bit<16>               payload_bytes;  // what the payload length leaves for it
}

#endif
