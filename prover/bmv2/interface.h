// The JSON's storage, as the inputs and results of its `LoweredParser`.
#pragma once

#include "prover/bmv2/symbols.h"
#include "prover/p4/model/storage.h"

namespace leapcert::bmv2 {

struct Allocation {
  std::vector<p4::Place> roots;
  std::map<uint32_t, SymbolCoding> codings;  // by slot: the metadata that is stored as its code
};

// Makes the storage of every root, and adds it to the draft of a flow that has just begun.
Allocation add_interface(p4::Flow& flow, p4::Storage& storage, const Declarations& declarations);

}  // namespace leapcert::bmv2
