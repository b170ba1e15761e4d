// What the cells of a value are called, by the user and by p4c.
#pragma once

#include <string>
#include <vector>

#include "prover/p4/model/types.h"

namespace leapcert::p4 {

// One name per cell of a value that is called `root`: "hdr.mpls[0].label". A validity has the name
// of its header, and a length or next index that of its varbit or stack.
std::vector<std::string> cell_names(const Type& type, const std::string& root);

// Per cell, the other names that it may have once p4c has flattened the structs and tuples in a
// parameter or in a header: `meta.fwd.port` as `meta._fwd_port0`. None is the own name of a cell.
std::vector<std::vector<std::string>> flattened_names(const Type& type, const std::string& root);

}  // namespace leapcert::p4
