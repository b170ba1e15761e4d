// A length with its low byte first: swapped by arithmetic, against a skip for each of its bytes.
#include <core.p4>

header Record { bit<8> low; bit<4> flags; bit<4> high; }
header Trailer { bit<16> check; }
struct Headers { Record record; Trailer trailer; }

parser Plain(packet_in p, out Headers h) {
    state start {
        p.extract(h.record);
        p.advance(((bit<32>) h.record.high * 256 + (bit<32>) h.record.low) * 8);
        p.extract(h.trailer);
        transition accept;
    }
}

parser Rewritten(packet_in p, out Headers h) {
    state start { p.extract(h.record); p.advance((bit<32>) h.record.high << 11); transition low; }
    state low { p.advance((bit<32>) h.record.low << 3); p.extract(h.trailer); transition accept; }
}
