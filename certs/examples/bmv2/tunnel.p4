// A tunnel header, followed by a key if its version is 1 and its last flag is set.
#include <core.p4>
#include <v1model.p4>

header tunnel_t { bit<4> version; bit<4> flags; bit<24> id; }
header key_t { bit<32> value; }

struct headers_t { tunnel_t tunnel; key_t key; }
struct metadata_t { bit<24> tenant; }

parser TunnelParser(packet_in packet, out headers_t hdr, inout metadata_t meta,
                    inout standard_metadata_t standard_metadata) {
  state start {
    packet.extract(hdr.tunnel);
    meta.tenant = hdr.tunnel.id;
    transition select(hdr.tunnel.version, hdr.tunnel.flags) {
      (1, 1 &&& 1): parse_key;
      default: accept;
    }
  }
  state parse_key {
    packet.extract(hdr.key);
    transition accept;
  }
}

control NoChecksum(inout headers_t hdr, inout metadata_t meta) { apply {} }
control Pass(inout headers_t hdr, inout metadata_t meta,
             inout standard_metadata_t standard_metadata) { apply {} }
control Deparser(packet_out packet, in headers_t hdr) { apply { packet.emit(hdr); } }

V1Switch(TunnelParser(), NoChecksum(), Pass(), Pass(), NoChecksum(), Deparser()) main;
