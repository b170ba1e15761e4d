// Three attributes, each padded to 4 bytes: rounding the length, against a running offset.
#include <core.p4>

header Attribute { bit<8> kind; bit<8> size; }
struct Headers { Attribute[3] attributes; }

parser Plain(packet_in p, out Headers h) {
    state start {
        p.extract(h.attributes.next);
        p.advance(((((bit<32>) h.attributes.last.size + 5) & ~32w3) - 2) * 8);
        transition select(h.attributes.lastIndex) { 2: accept; default: start; }
    }
}

parser Rewritten(packet_in p, out Headers h) {
    bit<2> lane;
    state start {
        p.extract(h.attributes.next);
        p.advance((bit<32>) h.attributes.last.size * 8);
        lane = h.attributes.last.size[1:0] + 2;
        transition align;
    }
    state align {
        transition select(lane, h.attributes[2].isValid()) { (0, true): accept; (0, false): start; default: pad; }
    }
    state pad { p.advance(8); lane = lane + 1; transition align; }
}
