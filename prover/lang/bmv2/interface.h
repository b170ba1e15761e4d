// The JSON's storage, as the inputs and results of its `LoweredParser`.
#pragma once

#include "prover/lang/bmv2/symbols.h"
#include "prover/lang/bmv2/usage.h"
#include "prover/lang/machine/storage.h"

namespace leapcert::bmv2 {

struct Allocation {
  std::vector<p4::Place> roots;
  std::map<uint32_t, SymbolCoding> codings;  // by slot: the metadata that is stored as its code
  // By slot: a variable of one bit, for what the switch knows of a cell beyond its bits. A signed
  // field's says that it holds the number that its bits spell without a sign. A validity's says
  // that the header's `kValidField` has been set to the opposite.
  std::map<uint32_t, uint32_t> marks;
};

// Makes the storage of every root, and adds it to the draft of a flow that has just begun. That
// draft is a `CompiledParser`.
Allocation add_interface(p4::Flow& flow, p4::Storage& storage, const Declarations& declarations,
                         const Usage& usage);

}  // namespace leapcert::bmv2
