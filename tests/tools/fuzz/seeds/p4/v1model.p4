#include <v1model.p4>
error { BadVersion }
header eth_t { bit<48> to; bit<16> type; }
header ip_t { bit<4> version; bit<4> words; varbit<64> options; }
struct headers_t { eth_t eth; ip_t ip; }
struct meta_t { bit<8> count; bool seen; }
parser P(packet_in p, out headers_t h, inout meta_t m, inout standard_metadata_t s) {
  value_set<bit<16>>(2) types;
  state start {
    p.extract(h.eth);
    transition select(h.eth.type) { 0x0800: ip; 0x80 &&& 0xf0: reject; 1 .. 5: accept; types: ip; }
  }
  state ip {
    bit<8> first = p.lookahead<bit<8>>();
    verify(first[7:4] == 4, error.BadVersion);
    p.extract(h.ip, (bit<32>)first[1:0] * 16);
    m.count = m.count |+| 1;
    transition accept;
  }
}
control C(inout headers_t h, inout meta_t m) { apply {} }
control I(inout headers_t h, inout meta_t m, inout standard_metadata_t s) {
  action drop() { exit; }
  table t { key = { h.eth.to: exact; } actions = { drop; } const entries = { 1: drop(); } size = 2; }
  apply { t.apply(); }
}
control D(packet_out p, in headers_t h) { apply { p.emit(h); } }
V1Switch(P(), C(), I(), I(), C(), D()) main;
filter
h.ip.isValid() && !(m.count > 3 || m.seen)
