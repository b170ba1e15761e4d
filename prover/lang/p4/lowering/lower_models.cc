// The externs of PSA, PNA and Tofino that have a model.
#include <algorithm>

#include "prover/base/error.h"
#include "prover/lang/p4/lowering/lowering.h"

namespace leapcert::p4 {
namespace {

constexpr uint32_t kWord = 16;

// Whether the fields of a value are a whole number of 16-bit words, the same in every packet.
bool is_whole_words(const Type& type) {
  uint64_t bits = 0;
  for (const Cell& cell : type.cells) {
    if (cell.role == Cell::Role::length || cell.role == Cell::Role::next_index ||
        cell.union_size > 0 || cell.type->kind == Type::Kind::symbol) {
      return false;
    }
    bits += cell.role == Cell::Role::data ? cell.width : 0;
  }
  return bits > 0 && bits % kWord == 0 && bits < kMaxWidth;
}

// The ones' complement sum of `sum` and the words of `data`, of which there are under 2^16.
Term add_words(Terms& terms, Term sum, Term data) {
  Term total = terms.resize(sum, 2 * kWord);
  for (uint32_t offset = 0; offset < terms.width(data); offset += kWord) {
    total = terms.add(total, terms.resize(terms.slice(data, offset, kWord), 2 * kWord));
  }
  for (int folds = 0; folds < 2; ++folds) {
    const Term carries = terms.resize(terms.slice(total, 0, kWord), 2 * kWord);
    total = terms.add(carries, terms.resize(terms.slice(total, kWord, kWord), 2 * kWord));
  }
  return terms.resize(total, kWord);
}

bool has_form(const typed::Expr& call, std::string_view name, size_t arguments, uint32_t result) {
  return call.may_have_model && call.text == name && call.arguments.size() == arguments &&
         call.type->cell_count() == (result > 0 ? 1 : 0) && call.type->width == result;
}

bool sums_data(const typed::Expr& call) {
  return (has_form(call, "add", 1, 0) || has_form(call, "subtract", 1, 0)) &&
         call.arguments[0].direction == Direction::in && is_whole_words(*call.arguments[0].type);
}

}  // namespace

std::optional<Value> Lowering::modelled_method(const Expr& expr) {
  const std::string& type = expr.object->type->name;
  if (!may_be_modelled(*expr.object)) {
    return std::nullopt;
  }
  if (type.ends_with("Checksum")) {
    for (const Expr* call : expr.object->calls) {
      flow_.spend(1 + (call->arguments.empty() ? 0 : call->arguments[0].type->cells.size()));
    }
  }
  if (is_plain_checksum(*expr.object)) {
    return checksum_method(expr);
  }
  if (parser_.architecture.port_metadata_size && type == "ParserCounter") {
    return counter_method(expr);
  }
  if (parser_.architecture.port_metadata_size && type == "ParserPriority" &&
      has_form(expr, "set", 1, 0)) {
    set_priority(expr);
    return Value();
  }
  return std::nullopt;
}

// The externs with a model have neither type nor constructor arguments. A model must see all that
// is done to its object, and two parameters may be one object.
bool Lowering::may_be_modelled(const typed::Object& object) const {
  const auto may_be_same = [&](const typed::Object& other) {
    return &other != &object && other.outlives_parser && other.type->name == object.type->name &&
           (object.is_parameter || other.is_parameter);
  };
  flow_.spend(parser_.objects.size());
  return object.type->arguments.empty() && !object.has_arguments && !object.is_given_away &&
         !(object.outlives_parser && std::ranges::any_of(parser_.objects, may_be_same));
}

// What an object holds is an input, if it outlives the parser, and an output too.
void Lowering::expose(const typed::Object& object, uint32_t variable) {
  // It pairs as a parameter's field does: below a root that may be renamed, and also if flattened.
  // So of the objects whose names may pair in that way, all but the first get a mark.
  std::string stem = object.name.substr(object.name.find('.') + 1);
  std::erase_if(stem, [](char c) { return c == '.' || c == '_' || c == '[' || c == ']'; });
  flow_.spend(kStepsPerRecord + 2 * object.name.size());
  std::string name = fmt::format("{} ({})", object.name, object.type->name);
  name.append(flow_.context().codes.code("states like " + stem, object.name), '\'');
  flow_.draft().inputs.push_back({name, variable, Input::Kind::parameter, {}});
  const auto only_reads = [](const Expr* call) { return call->type->is_storable(); };
  Field& field = flow_.draft().fields.emplace_back();
  field.name = name;
  field.value = flow_.leaf(variable);
  field.written = std::ranges::all_of(object.calls, only_reads) ? kFalse : kTrue;
  field.is_canonical = true;
}

// What a checksum makes of half a word depends on the target, as does Tofino's residual. One such
// call, and all the calls to that instance are compared instead.
bool Lowering::is_plain_checksum(const typed::Object& object) const {
  if (object.type->name == "InternetChecksum") {
    return parser_.architecture.has_internet_checksum &&
           std::ranges::all_of(object.calls, [](const Expr* call) {
             return sums_data(*call) || has_form(*call, "clear", 0, 0) ||
                    has_form(*call, "get", 0, kWord) || has_form(*call, "get_state", 0, kWord) ||
                    has_form(*call, "set_state", 1, 0);
           });
  }
  return object.type->name == "Checksum" && parser_.architecture.port_metadata_size &&
         std::ranges::all_of(object.calls, [](const Expr* call) {
           return sums_data(*call) || has_form(*call, "verify", 0, 1);
         });
}

// PSA clears a checksum each time that the parser which declares it runs. Where its calls are
// compared, each time but the first counts as one of them.
void Lowering::declare_checksum(const typed::Object& object, Position position) {
  const bool is_first = !checksums_.contains(&object);
  flow_.set(checksum_of(object), terms_.constant(kWord, 0));
  flow_.spend(kStepsPerVisit * object.calls.size());
  if (!is_first && !(may_be_modelled(object) && is_plain_checksum(object))) {
    calls_.call(object.name + ".(cleared)", {}, {}, position);
  }
}

uint32_t Lowering::checksum_of(const typed::Object& object) {
  const auto [entry, is_new] = checksums_.try_emplace(&object);
  if (is_new) {
    entry->second = flow_.add_variable(object.name + ".sum", kWord);
    if (object.outlives_parser) {
      expose(object, entry->second);
    } else {
      flow_.initialise(entry->second, terms_.constant(kWord, 0));
    }
  }
  return entry->second;
}

Value Lowering::checksum_method(const Expr& expr) {
  const uint32_t sum = checksum_of(*expr.object);
  flow_.assume(
      fmt::format("{} is a ones' complement sum of 16-bit words", expr.object->type->name));
  const auto store = [&](Term next) {
    flow_.set(sum, expr.object->outlives_parser
                       ? terms_.choice(flow_.may_write(), next, flow_.get(sum))
                       : next);
  };
  if (sums_data(expr)) {
    const Expr& source = *expr.arguments[0].value;
    const Value cells = value(source);
    std::vector<Term> fields;
    for (size_t index = 0; index < cells.size(); ++index) {
      if (source.type->cells[index].role == Cell::Role::data) {
        fields.push_back(use({cells[index]}, source));
      }
    }
    const Term data = terms_.concat(fields);
    flow_.spend(uint64_t{terms_.width(data)} / kWord *
                (4 * kStepsPerVisit + terms_.width(data) / 256));
    store(add_words(terms_, flow_.get(sum), expr.text == "add" ? data : terms_.bit_not(data)));
    return {};
  }
  if (expr.text == "clear" || expr.text == "set_state") {
    store(expr.text == "clear" ? terms_.constant(kWord, 0) : argument(expr, 0, kWord));
    return {};
  }
  if (expr.text == "verify") {
    flow_.assume("Checksum.verify() is true when the checksum is right");
    return {{equals_number(terms_, flow_.get(sum), 0xffff)}};
  }
  return {{expr.text == "get" ? terms_.bit_not(flow_.get(sum)) : flow_.get(sum)}};
}

Value Lowering::counter_method(const Expr& expr) {
  flow_.assume("each ParserCounter is a signed counter of 8 bits that wraps around");
  if (!counters_.contains(expr.object)) {
    const typed::Object& object = *expr.object;
    const Type& type = *parser_.types.bits(8, true);
    const Place& added = counters_[&object] = object.outlives_parser
                                                  ? storage_.allocate_input(type, object.name)
                                                  : storage_.allocate(type, object.name);
    if (object.outlives_parser) {
      expose(object, storage_.slots()[added.candidates[0].first_cell].variable);
    }
  }
  const Place counter = counters_.at(expr.object);
  const auto count = [&] {
    return storage_.use(storage_.read(counter)[0], counter.name, expr.position);
  };
  if (has_form(expr, "is_zero", 0, 1)) {
    return {{equals_number(terms_, count(), 0)}};
  }
  if (has_form(expr, "is_negative", 0, 1)) {
    return {{terms_.slice(count(), 0, 1)}};
  }
  if (has_form(expr, "set", 1, 0) || has_form(expr, "set", 5, 0)) {
    storage_.write(counter, {{counter_load(expr)}});
  } else if (has_form(expr, "increment", 1, 0) || has_form(expr, "decrement", 1, 0)) {
    const Term step = argument(expr, 0, 8);
    storage_.write(counter, {{expr.text == "increment" ? terms_.add(count(), step)
                                                       : terms_.subtract(count(), step)}});
  } else {
    throw InputError(expr.position, "ParserCounter.{} is not supported", expr.text);
  }
  return {};
}

// `set(value)`, or `set(field, max, rotate, mask, add)`.
Term Lowering::counter_load(const Expr& expr) {
  const Expr* source = expr.arguments[0].value;
  const auto is_constant = [](const typed::Argument& given) {
    return given.value != nullptr && given.value->is_constant;
  };
  if (source == nullptr || !source->type->is_numeric() ||
      (source->kind == Expr::Kind::number ? source->number() < -128 || source->number() > 255
                                          : source->type->width > 8) ||
      !std::all_of(expr.arguments.begin() + 1, expr.arguments.end(), is_constant)) {
    throw InputError(expr.position,
                     "ParserCounter.set takes a value of at most 8 bits, and then only constants");
  }
  const Term field = source->kind == Expr::Kind::number
                         ? terms_.constant(8, source->number())
                         : change_width(terms_, bits(*source), 8, source->type->is_signed);
  if (expr.arguments.size() == 1) {
    return field;
  }
  flow_.assume("loading a ParserCounter with more than its maximum fails with CounterRange");
  flow_.require(terms_.bit_not(terms_.less(argument(expr, 1, 8), field)), "CounterRange",
                "the counter's value is over its maximum");
  const Term rotation = terms_.bit_and(argument(expr, 2, 8), terms_.constant(8, 7));
  const Term rotated = terms_.resize(terms_.shift_right(terms_.concat(field, field), rotation), 8);
  // The first Tofino takes the index of the mask's highest bit, and the second the mask.
  const Term mask =
      expr.arguments[3].type->width == 3
          ? terms_.bit_not(terms_.shift_left(terms_.constant(8, 0xfe), argument(expr, 3, 3)))
          : argument(expr, 3, 8);
  const Term masked = terms_.bit_and(rotated, mask);
  return terms_.add(masked, argument(expr, 4, 8));
}

// The packet has one priority, which is an output: a bit for whether it was set, then its value.
void Lowering::set_priority(const Expr& expr) {
  if (!priority_) {
    priority_ = flow_.add_variable("ParserPriority", 4);
    flow_.initialise(*priority_, terms_.constant(4, 0));
    Field& field = flow_.draft().fields.emplace_back();
    field.name = "ParserPriority";
    field.value = terms_.slice(flow_.leaf(*priority_), 1, 3);
    field.defined = field.written = terms_.slice(flow_.leaf(*priority_), 0, 1);
    field.is_canonical = true;
  }
  const Term set = terms_.concat(kTrue, argument(expr, 0, 3));
  flow_.set(*priority_, terms_.choice(flow_.may_write(), set, flow_.get(*priority_)));
}

}  // namespace leapcert::p4
