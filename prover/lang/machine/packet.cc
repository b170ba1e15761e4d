#include "prover/lang/machine/packet.h"

#include <algorithm>
#include <bit>

#include "prover/base/error.h"
#include "prover/lang/machine/operators.h"
#include "prover/lang/machine/other_side.h"

namespace leapcert::p4 {
namespace {

constexpr size_t kMaxExactLengths = 1024;

uint32_t readable_size(const Type& type, bool largest, Position position) {
  const uint64_t size = wire_size(type, largest, position);
  if (size > kMaxWidth) {
    throw InputError(position, "'{}' has {} bits, over the limit of {}", type.name, size,
                     kMaxWidth);
  }
  if (std::ranges::any_of(type.cells, [](const Cell& cell) { return cell.union_size > 0; })) {
    throw InputError(position, "'{}' is or holds a header union, which cannot be read whole",
                     type.name);
  }
  return static_cast<uint32_t>(size);
}

size_t count_varbits(const Type& type) {
  size_t count = type.kind == Type::Kind::varbit ? 1 : 0;
  for (const Type::Member& member : type.members) {
    count += count_varbits(*member.type);
  }
  return count + (type.element != nullptr ? type.size * count_varbits(*type.element) : 0);
}

// Those up to `longest` that are multiples of `stride`, or nothing if there are over `most`.
std::optional<std::vector<uint64_t>> list_lengths(const Lengths& lengths, uint64_t stride,
                                                  uint64_t longest, size_t most) {
  std::vector<uint64_t> listed;
  if (lengths.values) {
    std::ranges::copy_if(*lengths.values, std::back_inserter(listed), [&](uint64_t length) {
      return length <= longest && length % stride == 0;
    });
  } else {
    for (uint64_t length = 0; length <= longest && listed.size() <= most; length += stride) {
      listed.push_back(length);
    }
  }
  return listed.size() <= most ? std::optional(listed) : std::nullopt;
}

}  // namespace

Value Packet::unpack(const Type& type, const std::function<Term(uint32_t, uint32_t)>& fixed_bits,
                     const Value& varbit) const {
  if (type.is_flexible) {
    flow_.assume("@flexible fields lie in the packet as they are declared, with no padding");
  }
  flow_.spend(kStepsPerVisit * type.parts);
  Value value;
  uint32_t offset = 0;
  for (const Cell& cell : type.cells) {
    if (!cell.may_be_undefined()) {
      value.push_back({terms_.constant(cell.width, cell.role == Cell::Role::validity ? 1 : 0)});
    } else if (cell.type->kind == Type::Kind::varbit) {
      value.push_back(varbit[cell.role == Cell::Role::length ? 0 : 1]);
      value.back().bits = terms_.resize(value.back().bits, cell.width);
    } else {
      value.push_back({fixed_bits(offset, cell.width)});
      offset += cell.width;
    }
  }
  return value;
}

Value Packet::read(const Type& type, bool consumes, const std::string& name, Position position) {
  return read_fixed(type, readable_size(type, false, position), consumes, name, position);
}

Value Packet::read_from_front(const Type& type, uint32_t size, const std::string& name,
                              Position position) {
  if (readable_size(type, false, position) > size || size > kMaxWidth) {
    throw InputError(position, "'{}' does not fit in the {} bits of {}", type.name, size, name);
  }
  return read_fixed(type, size, true, name, position);
}

Value Packet::read_fixed(const Type& type, uint32_t size, bool consumes, const std::string& name,
                         Position position) {
  if (count_varbits(type) > 0) {
    throw InputError(position, "'{}' holds a varbit, so it must be extracted with a length",
                     type.name);
  }
  const uint32_t start = flow_.read(size, consumes, name);
  return unpack(
      type, [&](uint32_t offset, uint32_t width) { return terms_.window(start + offset, width); },
      {});
}

Value Packet::read(const Type& header, Term length, const std::string& name, Position position) {
  if (count_varbits(header) != 1) {
    throw InputError(position, "an extract with a length needs one varbit, and '{}' has {}",
                     header.name, count_varbits(header));
  }
  const uint32_t fixed = readable_size(header, false, position);
  Request request;
  request.capacity = readable_size(header, true, position) - fixed;
  request.length = length;
  request.name = name;
  request.position = position;
  for (const Cell& cell : header.cells) {
    if (cell.type->kind == Type::Kind::varbit) {
      break;
    }
    request.before += cell.role == Cell::Role::data ? cell.width : 0;
  }
  request.after = fixed - request.before;
  if (fixed > 0) {
    request.fixed = flow_.add_variable(name + ".$fixed", fixed);
  }
  if (*request.capacity > 0) {
    request.data = flow_.add_variable(name + ".$varbit", *request.capacity);
  }
  read_variable(request);
  const auto fixed_bits = [&](uint32_t offset, uint32_t width) {
    return terms_.slice(flow_.get(*request.fixed), offset, width);
  };
  return unpack(header, fixed_bits,
                {{flow_.get(request.taken)}, {request.data ? flow_.get(*request.data) : kFalse}});
}

void Packet::advance(Term length, Position position) {
  if (terms_.is_constant(length)) {
    const uint64_t bits = terms_[length].value.value().get_ui();
    if (bits <= kMaxWidth && (!whole_bytes_ || bits % 8 == 0)) {
      flow_.read(static_cast<uint32_t>(bits), true, "advance");
      return;
    }
  }
  Request request;
  request.length = length;
  request.name = "advance";
  request.position = position;
  read_variable(request);
}

Term Packet::length() {
  if (!length_) {
    length_ = flow_.add_variable("packet.length", 32);
    flow_.draft().inputs.push_back({"packet.length()", *length_, Input::Kind::packet_length, {}});
  }
  return flow_.get(*length_);
}

void Packet::read_variable(Request& request) {
  const Lengths lengths = possible_lengths(flow_, request.length);
  const uint64_t stride = std::max<uint64_t>(lengths.stride, whole_bytes_ ? 8 : 1);
  if (stride > lengths.stride) {
    flow_.require(equals_number(terms_, low_slice(terms_, request.length, 0, 3), 0),
                  "ParserInvalidArgument", "the length is no whole number of bytes");
  }
  request.taken = flow_.add_variable(request.name + ".$length", 32);
  // Past the varbit's capacity, only the error depends on the length.
  const bool exact = flow_.observes_failures();
  const uint64_t visible = kMaxWidth - request.before - request.after;
  const uint64_t longest = exact ? visible : request.capacity.value_or(visible);
  const size_t most = exact && !flow_.context().for_single_runs ? kMaxExactLengths : kFewLengths;
  const auto listed = list_lengths(lengths, stride, longest, most);
  const bool meets_loop = listed && !exact && !request.capacity &&
                          listed->size() > least_loop_threshold(flow_) &&
                          listed->size() > loop_threshold(flow_).value_or(most);
  if (listed && !meets_loop) {
    split_on_length(request, *listed, !lengths.values || lengths.values->back() > longest);
  } else if (!exact || flow_.context().for_single_runs) {
    read_in_loop(request, static_cast<uint32_t>(std::min(stride, kMaxStride)));
  } else {
    throw InputError(request.position,
                     "this length may take more than {} values, too many to compare failures: use "
                     "--claim outputs",
                     kMaxExactLengths);
  }
}

void Packet::split_on_length(const Request& request, const std::vector<uint64_t>& lengths,
                             bool may_be_longer) {
  flow_.prepare_to_fail();
  const Target done = flow_.add_continuation();
  std::vector<Target> readers;
  for (const uint64_t length : lengths) {
    readers.push_back(flow_.add_continuation());
    flow_.add_case(equals_number(terms_, request.length, length), readers.back(),
                   fmt::format("a length of {} bits", length));
  }
  if (!may_be_longer) {
    flow_.jump(kReject);
  } else if (request.capacity && !flow_.observes_failures()) {
    flow_.jump(flow_.failure("HeaderTooShort"), "the length is more than the varbit holds");
  } else {
    flow_.assume(fmt::format("a packet has at most {} bytes", kMaxWidth / 8));
    flow_.jump(flow_.failure("PacketTooShort"), "the length is more than any packet holds");
  }
  for (size_t index = 0; index < lengths.size(); ++index) {
    const auto length = static_cast<uint32_t>(lengths[index]);
    flow_.enter(readers[index]);
    if (length <= request.capacity.value_or(length)) {
      read_one_length(request, length);
      flow_.jump(done);
    } else {
      flow_.read_at_once(request.before + length + request.after, false, request.name);
      flow_.jump(flow_.failure("HeaderTooShort"), "the length is more than the varbit holds");
    }
  }
  flow_.enter(done);
}

void Packet::read_one_length(const Request& request, uint32_t length) {
  flow_.read_at_once(request.before + length + request.after, true, request.name);
  std::vector<Term> parts;
  const auto add_window = [&](uint32_t offset, uint32_t width) {
    if (width > 0) {
      parts.push_back(terms_.window(offset, width));
    }
  };
  if (request.fixed) {
    add_window(0, request.before);
    add_window(request.before + length, request.after);
    flow_.set(*request.fixed, terms_.concat(std::exchange(parts, {})));
  }
  if (request.data) {
    add_window(request.before, length);
    if (length < *request.capacity) {
      parts.push_back(terms_.constant(*request.capacity - length, 0));
    }
    flow_.set(*request.data, terms_.concat(parts));
  }
  flow_.set(request.taken, terms_.constant(32, length));
}

void Packet::require_room(const Request& request, Term length) {
  if (request.capacity) {
    flow_.require(terms_.bit_not(terms_.less(terms_.constant(32, *request.capacity), length)),
                  "HeaderTooShort", "the length is more than the varbit holds");
  }
}

// Shifts the next `width` bits into the back of `variable`.
void Packet::read_into_back(std::optional<uint32_t> variable, uint32_t width,
                            const std::string& name, std::optional<uint32_t> overrun) {
  const uint32_t offset = flow_.read(width, true, name);
  if (variable && width > 0) {
    const Term old = flow_.get(*variable);
    flow_.set(*variable,
              terms_.resize(terms_.concat(old, terms_.window(offset, width)), terms_.width(old)));
  }
  if (overrun) {
    flow_.set(*overrun, terms_.add(flow_.get(*overrun), terms_.constant(32, width)));
  }
}

void Packet::read_in_loop(const Request& request, uint32_t stride) {
  if (!flow_.observes_failures()) {
    require_room(request, request.length);
  } else if (!overrun_) {
    overrun_ = flow_.add_variable("overrun", 32);
    flow_.initialise(*overrun_, terms_.constant(32, 0));
    flow_.draft().overrun = flow_.leaf(*overrun_);
  }
  // Counting the length up again leaves it no bits that the search knows to be constant. Such bits
  // would make the two sides' final shifts different circuits, which are slow to prove equal.
  flow_.set(request.taken, terms_.constant(32, 0));
  const uint32_t left = flow_.keep(request.name + ".$left", request.length);
  for (const std::optional<uint32_t>& variable : {request.fixed, request.data}) {
    if (variable) {
      flow_.set(*variable, terms_.constant(terms_.width(flow_.leaf(*variable)), 0));
    }
  }
  read_into_back(request.fixed, request.before, request.name, overrun_);

  const Target body = flow_.add_continuation();
  const Target done = flow_.add_continuation();
  flow_.branch(equals_number(terms_, flow_.get(left), 0), done, body);
  flow_.enter(body);
  read_into_back(request.data, stride, request.name, overrun_);
  flow_.set(request.taken, terms_.add(flow_.get(request.taken), terms_.constant(32, stride)));
  flow_.set(left, terms_.subtract(flow_.get(left), terms_.constant(32, stride)));
  flow_.branch(equals_number(terms_, flow_.get(left), 0), done, body);
  flow_.enter(done);

  read_into_back(request.fixed, request.after, request.name, overrun_);
  if (overrun_) {
    require_room(request, flow_.get(request.taken));
    flow_.settle();
    flow_.set(*overrun_, terms_.constant(32, 0));
  }
  if (request.data) {
    const Term unused =
        terms_.subtract(terms_.constant(32, *request.capacity), flow_.get(request.taken));
    // The length fits, so the amount's other bits are zero. Each would cost a stage of the shifter.
    const auto width = static_cast<uint32_t>(std::bit_width(*request.capacity));
    flow_.set(*request.data,
              terms_.shift_left(flow_.get(*request.data), terms_.resize(unused, width)));
  }
}

}  // namespace leapcert::p4
