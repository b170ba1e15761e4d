// A LEB128 number of up to 4 bytes: a shift by a counter, against four states with slices.
#include <core.p4>

header Group { bit<1> more; bit<7> bits; }
struct Headers { bit<28> value; }

parser Plain(packet_in p, out Headers h) {
    bit<5> shift;
    state start { h.value = 0; shift = 0; transition group; }
    state group {
        Group g;
        p.extract(g);
        h.value = h.value | (bit<28>) g.bits << shift;
        shift = shift + 7;
        transition select(g.more, shift) { (0, _): accept; (1, 28): reject; default: group; }
    }
}

parser Rewritten(packet_in p, out Headers h) {
    Group g;
    state start {
        p.extract(g);
        h.value = (bit<28>) g.bits;
        transition select(g.more) { 0: accept; 1: group1; }
    }
    state group1 {
        p.extract(g);
        h.value[13:7] = g.bits;
        transition select(g.more) { 0: accept; 1: group2; }
    }
    state group2 {
        p.extract(g);
        h.value[20:14] = g.bits;
        transition select(g.more) { 0: accept; 1: group3; }
    }
    state group3 {
        p.extract(g);
        h.value[27:21] = g.bits;
        transition select(g.more) { 0: accept; 1: reject; }
    }
}
