#include <core.p4>
const bit<32> PORT_METADATA_SIZE = 16;
extern T port_metadata_unpack<T>(packet_in p);
extern Checksum { Checksum(); void add<T>(in T data); bool verify(); }
extern ParserCounter {
  ParserCounter();
  void set<T>(in T field, in bit<8> max, in bit<8> rotate, in bit<3> mask, in bit<8> add);
  void decrement(in bit<8> by);
  bool is_zero();
}
header h_t { bit<8> a; bit<8> b; }
struct key_t { @match(ternary) bit<8> a; @match(lpm) bit<8> b; }
parser P(packet_in p, out h_t h, out bit<16> total) {
  Checksum() sum;
  ParserCounter() counter;
  value_set<key_t>(2) keys;
  state start {
    h = port_metadata_unpack<h_t>(p);
    counter.set(h.a, 8w15, 8w1, 3w7, 8w0);
    transition select(h.a, h.b) { keys: loop; default: accept; }
  }
  state loop {
    p.extract(h);
    sum.add({ h.a, h.b });
    total = (bit<16>)(bit)sum.verify();
    counter.decrement(1);
    transition select(counter.is_zero()) { true: accept; false: loop; }
  }
}
