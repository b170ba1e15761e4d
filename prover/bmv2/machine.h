// The state of the switch while one of its parsers is run on symbols.
#pragma once

#include "prover/bmv2/headers.h"
#include "prover/p4/model/packet.h"

namespace leapcert::bmv2 {

struct Machine {
  Machine(const Declarations& declared, const LowerContext& context, LoweredParser& draft,
          Position position)
      : declarations(declared),
        terms(context.terms),
        flow(context, draft, position),
        storage(flow, types),
        packet(flow, true),
        headers(flow, storage, types, declared) {}
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  const Declarations& declarations;
  Terms& terms;
  p4::TypeTable types;
  p4::Flow flow;
  p4::Storage storage;
  p4::Packet packet;
  Headers headers;
};

}  // namespace leapcert::bmv2
