// Labels kept newest first: by push_front, against a shift register of headers.
#include <core.p4>

header Label { bit<23> label; bit<1> bottom; bit<8> ttl; }
struct Headers { Label[4] labels; }

parser Plain(packet_in p, out Headers h) {
    state start {
        h.labels.push_front(1);
        p.extract(h.labels[0]);
        transition select(h.labels[0].bottom) { 0: start; 1: accept; }
    }
}

parser Rewritten(packet_in p, out Headers h) {
    state start {
        Label newest;
        p.extract(newest);
        h.labels[3] = h.labels[2];
        h.labels[2] = h.labels[1];
        h.labels[1] = h.labels[0];
        h.labels[0] = newest;
        transition select(newest.bottom) { 1: accept; default: start; }
    }
}
