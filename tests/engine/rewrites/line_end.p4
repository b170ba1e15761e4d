// Text up to CR LF: two states, against one that remembers the last byte.
#include <core.p4>

header Byte { bit<8> value; }
struct Headers { Byte last; }

parser Plain(packet_in p, out Headers h) {
    state start { p.extract(h.last); transition select(h.last.value) { 13: after_cr; default: start; } }
    state after_cr {
        p.extract(h.last);
        transition select(h.last.value) { 10: accept; 13: after_cr; default: start; }
    }
}

parser Rewritten(packet_in p, out Headers h) {
    bit<16> recent = 0;
    state start {
        p.extract(h.last);
        recent = recent[7:0] ++ h.last.value;
        transition select(recent) { 0x0d0a: accept; default: start; }
    }
}
