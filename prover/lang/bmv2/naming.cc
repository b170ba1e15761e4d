#include "prover/lang/bmv2/naming.h"

#include <algorithm>
#include <array>

#include "prover/lang/api/pairing.h"
#include "prover/lang/machine/interface.h"

namespace leapcert::bmv2 {
namespace {

using p4::Type;

// The parameters of a parser after its packet, in the order that v1model, PSA and PNA share.
enum Home : uint8_t { kHeaders, kMetadata, kStandard, kHomeCount };

// p4c gathers into one instance the locals of all blocks, and the plain fields of the user's
// metadata as "type.field".
bool holds_scalars(const Root& root) { return root.name == "scalars" || root.name == "scalars_0"; }

// PSA and PNA give each parser its own: "psa_ingress_parser_input_metadata".
bool is_standard(const Root& root, const std::string& parser_name) {
  return root.name == "standard_metadata" ||
         root.name == "psa_" + parser_name + "_input_metadata" ||
         root.name == "pna_" + parser_name + "_input_metadata";
}

// The switch's own code finds these by name.
bool is_read_by_switch(const Root& root) {
  return root.name == "standard_metadata" || root.name == "intrinsic_metadata" ||
         root.name == "queueing_metadata" || root.name.starts_with("psa_") ||
         root.name.starts_with("pna_");
}

// "tmp", "tmp_3" or "sub_parser_tmp_3".
bool has_temporary_name(std::string_view name) {
  name = name.substr(0, name.find_last_not_of("_0123456789") + 1);
  return name == "tmp" || name.ends_with("_tmp");
}

// As the P4 front end names the inputs that would otherwise share a name with a field.
const char* suffix_of(p4::Cell::Role role) {
  if (role == p4::Cell::Role::length) {
    return ".length";
  }
  return role == p4::Cell::Role::next_index ? ".nextIndex" : "";
}

// What the JSON alone says about a cell.
struct OwnCell {
  std::string own_name;
  Home home = kHeaders;
  std::string path;         // below the parameter
  std::string unflattened;  // the path with p4c's decoration taken off, if it has any
  bool is_metadata = false;
  bool is_temporary = false;  // unless it turns out to have a partner
  bool is_used_later = false;
  bool is_used_by_parsers = false;
  std::string group;  // the name of its root, or of the cell itself if it is a scalar
};

// An input or result of the other side, or both.
struct Partner {
  const Field* field = nullptr;
  bool is_input = false;
  std::vector<std::string> aliases;
};
using Partners = std::map<std::string, Partner>;

class Namer {
 public:
  Namer(const Declarations& declarations, const std::string& parser_name,
        const LoweredParser* counterpart)
      : declarations_(declarations) {
    for (const Root& root : declarations.roots()) {
      add_root(root, is_standard(root, parser_name));
    }
    partner_of_.resize(cells_.size());
    if (counterpart != nullptr && adopt_parameters(counterpart->parameters)) {
      collect_partners(*counterpart);
      // A header may lie in the metadata, and a struct among the headers.
      for (const bool away_from_home : {false, true}) {
        find_partners(*counterpart, away_from_home, &OwnCell::path);
        find_partners(*counterpart, away_from_home, &OwnCell::unflattened);
      }
      compiled_counterpart_ = dynamic_cast<const CompiledParser*>(counterpart);
    }
  }

  Naming result() const {
    const std::set<std::string> paired = paired_groups();
    Naming naming{parameters_, {}, {}, {}};
    size_t index = 0;
    for (const Root& root : declarations_.roots()) {
      std::vector<NamedCell>& named = naming.cells.emplace_back();
      for (; named.size() < root.type->cells.size(); ++index) {
        const OwnCell& cell = cells_[index];
        named.push_back(name(cell, partner_of_[index]));
        named.back().is_private = !cell.is_used_later && !paired.contains(cell.group);
        if (named.back().is_private && named.back().is_result && cell.is_used_by_parsers) {
          naming.private_results.emplace(named.back().name, cell.group);
          if (!partners_.empty()) {
            naming.presumed_locals.insert(cell.group);
          }
        }
      }
    }
    if (compiled_counterpart_ != nullptr) {
      const std::set<const Partners::value_type*> taken(partner_of_.begin(), partner_of_.end());
      for (const auto& [name, group] : compiled_counterpart_->private_results) {
        if (const auto partner = partners_.find(name);
            partner != partners_.end() && !taken.contains(&*partner)) {
          naming.presumed_locals.insert(group);
        }
      }
    }
    return naming;
  }

 private:
  std::set<std::string> paired_groups() const {
    std::set<std::string> groups;
    for (size_t index = 0; index < cells_.size(); ++index) {
      if (partner_of_[index] != nullptr) {
        groups.insert(cells_[index].group);
      }
    }
    return groups;
  }

  void add_root(const Root& root, bool is_third_parameter) {
    OwnCell common;
    common.is_metadata = root.type->kind == Type::Kind::structure;
    common.home = !common.is_metadata ? kHeaders : is_third_parameter ? kStandard : kMetadata;
    common.is_used_later = is_read_by_switch(root);
    for (const std::string& part : root.part_names) {
      common.is_used_later = common.is_used_later || declarations_.is_used_later(part);
      common.is_used_by_parsers =
          common.is_used_by_parsers || declarations_.is_used_by_parsers(part);
    }
    common.is_temporary = !common.is_used_later && has_temporary_name(root.name);
    common.group = root.name;
    const std::vector<std::string> names = p4::cell_names(*root.type, root.name);
    size_t metadata_fields = 0;
    for (size_t index = 0; index < names.size(); ++index) {
      OwnCell cell = common;
      cell.path = cell.own_name = names[index] + suffix_of(root.type->cells[index].role);
      if (cell.is_metadata && index == 0) {
        cell.path = root.name;
        cell.is_temporary = true;
      } else if (cell.is_metadata) {
        const std::string field = cell.own_name.substr(root.name.size() + 1);
        if (holds_scalars(root)) {
          describe_scalar(root, field, cell, metadata_fields);
        } else if (cell.home == kStandard) {
          cell.path = field;
        }
        cell.is_temporary = cell.is_temporary || (field.starts_with("_padding") &&
                                                  !declarations_.is_used_by_parsers(cell.own_name));
      }
      cells_.push_back(std::move(cell));
    }
  }

  void describe_scalar(const Root& root, const std::string& field, OwnCell& cell,
                       size_t& metadata_fields) const {
    cell.group = cell.own_name;
    cell.is_used_by_parsers = declarations_.is_used_by_parsers(cell.own_name);
    cell.is_used_later =
        declarations_.is_used_later(cell.own_name) || declarations_.is_used_whole_later(root.name);
    const size_t dot = field.find('.');
    if (dot == std::string::npos) {
      cell.is_temporary = !cell.is_used_later || !cell.is_used_by_parsers;
      return;
    }
    cell.path = field.substr(dot + 1);
    // Flattening makes `_fwd_port3` of `fwd.port`, if that is the fourth field in all.
    const std::string number = std::to_string(metadata_fields++);
    if (cell.path.starts_with('_') && cell.path.ends_with(number)) {
      cell.unflattened = cell.path.substr(1, cell.path.size() - number.size() - 1);
    }
  }

  bool adopt_parameters(const std::vector<Parameter>& parameters) {
    auto next = std::ranges::find_if(parameters, &Parameter::is_output);
    if (next == parameters.end()) {
      return false;
    }
    parameters_ = parameters;
    for (size_t home = 0; home < kHomeCount && next != parameters.end(); ++home, ++next) {
      home_names_[home] = next->name;
    }
    return true;
  }

  void collect_partners(const LoweredParser& counterpart) {
    for (const Input& input : counterpart.inputs) {
      if (input.kind == Input::Kind::parameter) {
        partners_[input.name] = {nullptr, true, input.aliases};
      }
    }
    for (const Field& field : counterpart.fields) {
      partners_[field.name].field = &field;
      partners_[field.name].aliases = field.aliases;
    }
  }

  Named name_in(Home home, const OwnCell& cell) const {
    Named named{home_names_[home] + "." + cell.path, {}, 0};
    if (!cell.unflattened.empty()) {
      named.aliases.push_back(home_names_[home] + "." + cell.unflattened);
    }
    return named;
  }

  // Widths play no part: two cells of one name and different widths are for the claim to tell
  // apart.
  void find_partners(const LoweredParser& counterpart, bool away_from_home,
                     std::string OwnCell::*path) {
    Sided<std::vector<Named>> names;
    const std::set<const Partners::value_type*> taken(partner_of_.begin(), partner_of_.end());
    for (const Partners::value_type& partner : partners_) {
      if (!taken.contains(&partner)) {
        names.left.push_back({partner.first, partner.second.aliases, 0});
      }
    }
    // One header or struct cannot lie partly in one parameter and partly in another.
    const std::set<std::string> settled = paired_groups();
    std::vector<size_t> seeking;
    for (size_t index = 0; index < cells_.size(); ++index) {
      const Home home = cells_[index].home;
      if (!settled.contains(cells_[index].group) && !(cells_[index].*path).empty() &&
          !(away_from_home && home == kStandard)) {
        const Home away = home == kHeaders ? kMetadata : kHeaders;
        names.right.push_back(
            {home_names_[away_from_home ? away : home] + "." + cells_[index].*path, {}, 0});
        seeking.push_back(index);
      }
    }
    const std::vector<std::optional<size_t>> found =
        Pairing(counterpart, counterpart, {}).pair(names);
    for (size_t left = 0; left < found.size(); ++left) {
      if (const std::optional<size_t> right = found[left]) {
        partner_of_[seeking[*right]] = &*partners_.find(names.left[left].name);
      }
    }
  }

  NamedCell name(const OwnCell& cell, const Partners::value_type* partner) const {
    NamedCell named;
    named.aliases = {cell.own_name};
    if (partner != nullptr) {
      named.name = partner->first;
      named.is_input = partner->second.is_input;
      named.is_result = true;
      named.partner = partner->second.field;
      return named;
    }
    const Named at_home = name_in(cell.home, cell);
    named.name = at_home.name;
    named.aliases.insert(named.aliases.end(), at_home.aliases.begin(), at_home.aliases.end());
    named.is_input = cell.is_metadata && !cell.is_temporary;
    named.is_result = !cell.is_temporary;
    return named;
  }

  const Declarations& declarations_;
  std::vector<Parameter> parameters_ = {
      {"hdr", false, true}, {"meta", true, true}, {"standard_metadata", true, true}};
  std::array<std::string, kHomeCount> home_names_ = {"hdr", "meta", "standard_metadata"};
  std::vector<OwnCell> cells_;  // of all the roots, in order
  Partners partners_;
  const CompiledParser* compiled_counterpart_ = nullptr;
  std::vector<const Partners::value_type*> partner_of_;  // per cell; null if it has none
};

}  // namespace

Naming name_cells(const Declarations& declarations, const std::string& parser_name,
                  const LoweredParser* counterpart) {
  return Namer(declarations, parser_name, counterpart).result();
}

}  // namespace leapcert::bmv2
