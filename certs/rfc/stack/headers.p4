// The headers of every layer.
#ifndef RFC_STACK_HEADERS_P4
#define RFC_STACK_HEADERS_P4

#include "../ethernet/headers.p4"
#include "../arp/headers.p4"
#include "../mpls/headers.p4"
#include "../ipv4/headers.p4"
#include "../ipv6/headers.p4"
#include "../icmp/headers.p4"
#include "../icmpv6/headers.p4"
#include "../tcp/headers.p4"
#include "../udp/headers.p4"
#include "../gre/headers.p4"
#include "../vxlan/headers.p4"
#include "../geneve/headers.p4"
#include "../gtpu/headers.p4"

// The authentication header after IPv4, which has the same layout as in IPv6.
struct ah_headers_t {
    ipv6_authentication_t base;
}

// What a tunnel carries.
struct inner_headers_t {
    ethernet_headers_t ethernet;
    arp_headers_t      arp;
    mpls_headers_t     mpls;
    ipv4_headers_t     ipv4;
    ah_headers_t       ah;
    ipv6_headers_t     ipv6;
    icmp_headers_t     icmp;
    icmpv6_headers_t   icmpv6;
    tcp_headers_t      tcp;
    udp_headers_t      udp;
}

struct stack_headers_t {
    ethernet_headers_t ethernet;
    arp_headers_t      arp;
    mpls_headers_t     mpls;
    ipv4_headers_t     ipv4;
    ah_headers_t       ah;
    ipv6_headers_t     ipv6;
    icmp_headers_t     icmp;
    icmpv6_headers_t   icmpv6;
    tcp_headers_t      tcp;
    udp_headers_t      udp;
    gre_headers_t      gre;
    vxlan_headers_t    vxlan;
    geneve_headers_t   geneve;
    gtpu_headers_t     gtpu;
    inner_headers_t    inner;
}

#endif
