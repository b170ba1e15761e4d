// Thirty cells: a binary count, against a feedback shift register, which needs no adder.
#include <core.p4>

header Cell { bit<16> data; }
struct Headers { Cell cell; }

parser Plain(packet_in p, out Headers h) {
    bit<5> count = 0;
    state start { p.extract(h.cell); count = count + 1; transition select(count) { 30: accept; default: start; } }
}

parser Rewritten(packet_in p, out Headers h) {
    bit<5> lfsr = 1;
    state start {
        p.extract(h.cell);
        lfsr = lfsr[3:0] ++ (lfsr[4:4] ^ lfsr[2:2]);
        transition select(lfsr) { 16: accept; default: start; }
    }
}
