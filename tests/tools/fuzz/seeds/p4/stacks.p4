#include <core.p4>
header a_t { bit<7> v; bit<1> last; }
header b_t { int<8> s; }
header_union u_t { a_t a; b_t b; }
struct h_t { a_t[3] labels; u_t u; u_t[2] us; tuple<bit<2>, bool> t; }
parser P(packet_in p, out h_t h, in bit<2> i) {
  state start {
    p.extract(h.labels.next);
    transition select(h.labels.last.last, h.labels.lastIndex) { (0, _): start; default: rest; }
  }
  state rest {
    h.labels.push_front(1);
    h.labels[i].setValid();
    h.labels[0] = { v = 3, last = 1 };
    p.extract(h.us.next.b);
    h.u.a.setInvalid();
    h.t = { i, h.labels[1] == h.labels[2] };
    h.u.b = {#};
    h.labels.pop_front(2);
    p.advance((bit<32>)h.labels[0].v);
    transition accept;
  }
}
