// A stand-in for Tofino's architecture file, with only what the example's ingress parser needs. The
// real one has controls, deparsers, an egress pipeline and many more externs.
#include <core.p4>

#if __TARGET_TOFINO__ != 1
#error "this file is for Tofino 1: pass -D __TARGET_TOFINO__=1"
#endif

// The chip puts 8 bytes of intrinsic metadata, and then these bits, before each frame.
const bit<32> PORT_METADATA_SIZE = 64;

extern T port_metadata_unpack<T>(packet_in packet);

header ingress_intrinsic_metadata_t {
    bit<1>  resubmit_flag;
    bit<6>  unused;
    bit<9>  ingress_port;
    bit<48> ingress_mac_tstamp;
}

parser IngressParserT<H, M>(packet_in packet, out H hdr, out M meta,
                            out ingress_intrinsic_metadata_t ig_intr_md);

package Pipeline<H, M>(IngressParserT<H, M> ingress_parser);
package Switch<H, M>(Pipeline<H, M> pipe0);
