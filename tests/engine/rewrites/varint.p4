// A QUIC integer of 1, 2, 4 or 8 bytes: one read for each size, against a loop that shifts bytes in.
#include <core.p4>

struct Headers { bit<64> value; }

parser Plain(packet_in p, out Headers h) {
    state start { transition select(p.lookahead<bit<2>>()) { 0: one; 1: two; 2: four; 3: eight; } }
    state one   { h.value = (bit<64>) p.lookahead<bit<8>>()[5:0];   p.advance(8);  transition accept; }
    state two   { h.value = (bit<64>) p.lookahead<bit<16>>()[13:0]; p.advance(16); transition accept; }
    state four  { h.value = (bit<64>) p.lookahead<bit<32>>()[29:0]; p.advance(32); transition accept; }
    state eight { h.value = (bit<64>) p.lookahead<bit<64>>()[61:0]; p.advance(64); transition accept; }
}

parser Rewritten(packet_in p, out Headers h) {
    bit<4> more;
    state start {
        bit<8> first = p.lookahead<bit<8>>();
        p.advance(8);
        h.value = (bit<64>) first[5:0];
        more = (4w1 << first[7:6]) - 1;
        transition test;
    }
    state test { transition select(more) { 0: accept; default: shift; } }
    state shift {
        h.value = h.value << 8 | (bit<64>) p.lookahead<bit<8>>();
        p.advance(8);
        more = more - 1;
        transition test;
    }
}
