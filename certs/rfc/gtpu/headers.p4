// The GTP-U header, its optional word, and the extension header that names a 5G flow.
#ifndef RFC_GTPU_HEADERS_P4
#define RFC_GTPU_HEADERS_P4

#include "../common.p4"

const bit<8> GTPU_G_PDU = 255;  // the message that carries a user's packet

const bit<8> GTPU_NO_EXTENSION = 0;
const bit<8> GTPU_PDU_SESSION  = 0x85;

header gtpu_t {
    bit<3>  version;
    bit<1>  protocol_type;  // 0 is GTP', which has another header
    bit<1>  reserved;
    bit<1>  has_extension;
    bit<1>  has_sequence;
    bit<1>  has_n_pdu;
    bit<8>  message_type;
    bit<16> length;         // in bytes, after this header
    bit<32> teid;
}

// All of it is there if any of the three flags is set, but a field counts only with its own flag.
header gtpu_optional_t {
    bit<16> sequence;
    bit<8>  n_pdu;
    bit<8>  next_extension;
}

// How a PDU session container starts.
header gtpu_session_t {
    bit<8> length;  // in words of 4 bytes
    bit<4> pdu_type;
    bit<6> flags;
    bit<6> qfi;
}

struct gtpu_headers_t {
    gtpu_t          base;
    gtpu_optional_t optional;
    gtpu_session_t  session;        // the last, if there are several
    bit<16>         payload_bytes;  // what the length leaves after the last header
}

#endif
