// The state of the switch while one of its parsers is run on symbols.
#pragma once

#include "prover/lang/bmv2/headers.h"
#include "prover/lang/bmv2/paths.h"
#include "prover/lang/machine/packet.h"

namespace leapcert::bmv2 {

struct Machine {
  Machine(const Json& program, const Json& parser, const Declarations& declared,
          const LowerContext& context, LoweredParser& draft)
      : declarations(declared),
        usage(program, declared),
        terms(context.terms),
        flow(context, draft, parser.position()),
        storage(flow, types),
        packet(flow, true),
        headers(flow, storage, types, declared, usage),
        paths(flow, declared, parser) {}
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  const Declarations& declarations;
  Usage usage;
  Terms& terms;
  p4::TypeTable types;
  p4::Flow flow;
  p4::Storage storage;
  p4::Packet packet;
  Headers headers;
  Paths paths;
  Step step;  // that is being run
};

}  // namespace leapcert::bmv2
