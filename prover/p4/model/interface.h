// The parameters of a whole parser, as the inputs and fields of its `LoweredParser`.
#pragma once

#include "prover/p4/model/storage.h"

namespace leapcert::p4 {

// Makes the storage of the next parameter, and adds it to the flow's draft.
Place add_parameter(Flow& flow, Storage& storage, const std::string& name, const Type& type,
                    Direction direction);

// The names by which to show the values of a scalar type.
std::map<uint64_t, std::string> value_names(const Flow& flow, const Type& type);

}  // namespace leapcert::p4
