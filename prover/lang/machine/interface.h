// The parameters of a whole parser, as the inputs and fields of its `LoweredParser`.
#pragma once

#include <string>
#include <vector>

#include "prover/lang/machine/storage.h"
#include "prover/lang/machine/types.h"

namespace leapcert::p4 {

// Makes the storage of the next parameter, and adds it to the flow's draft.
Place add_parameter(Flow& flow, Storage& storage, const std::string& name, const Type& type,
                    Direction direction);

// The names by which to show the values of a scalar type.
std::map<uint64_t, std::string> value_names(const Flow& flow, const Type& type);

// One name per cell of a value that is called `root`: "hdr.mpls[0].label". A validity has the name
// of its header, and a length or next index that of its varbit or stack.
std::vector<std::string> cell_names(const Type& type, const std::string& root);

// Per cell, the other names that it may have once p4c has flattened the structs and tuples in a
// parameter or in a header: `meta.fwd.port` as `meta._fwd_port0`. None is the own name of a cell.
std::vector<std::vector<std::string>> flattened_names(const Type& type, const std::string& root);

}  // namespace leapcert::p4
