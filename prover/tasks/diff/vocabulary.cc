#include "prover/tasks/diff/vocabulary.h"

#include "prover/lang/api/term_text.h"

namespace leapcert::diff {
namespace {

constexpr int kConflictsForRoute = 1000;

Field named(std::string name, Term value, const Field* like) {
  Field field;
  field.name = std::move(name);
  field.value = value;
  if (like != nullptr) {
    field.value_names = like->value_names;
  }
  return field;
}

// What one side calls the bits that it reads in some passages. The best kind of name comes first.
struct NamesOfBits {
  std::vector<Field> keys;
  std::vector<Field> header_fields;
  std::vector<Field> others;  // metadata and locals, which hold copies, and lookaheads
};

NamesOfBits names_in(const Versions& versions, Side side, std::span<const Passage> passages) {
  Terms& terms = versions.terms();
  const std::vector<const Field*> fields = fields_by_variable(terms, versions.parser(side));
  NamesOfBits names;
  for (const Passage& passage : passages) {
    for (const Field& key : passage.keys) {
      (key.name.find_first_of(".(") != std::string::npos ? names.keys : names.others)
          .push_back(as_key(terms, key));
    }
    for (const auto& [variable, value] : passage.values) {
      const Field* field = fields[variable];
      const bool is_of_stack =
          field != nullptr && field->header.ends_with("[0]") && terms[value].op == Op::choice;
      const Term bits = is_of_stack ? terms[value].operands[1] : value;
      if (field != nullptr && terms[bits].op == Op::leaf && terms[bits].symbol == kBits) {
        std::string name = field->name;
        (field->header.empty() ? names.others : names.header_fields)
            .push_back(
                named(is_of_stack ? name.replace(field->header.size() - 3, 3, ".last") : name, bits,
                      field));
      }
    }
    for (const Extraction& read : versions.notes(side, passage.step.state).extractions) {
      if (read.name.starts_with("lookahead") && read.width > 0) {
        names.others.push_back(as_key(
            terms,
            named("lookahead()", terms.leaf(kBits, passage.step.offset + read.offset, read.width),
                  nullptr)));
      }
    }
  }
  return names;
}

// `bits` are the fields that name bits of the packet.
Vocabulary with_variables(const Versions& versions, std::vector<Field> bits) {
  Terms& terms = versions.terms();
  Vocabulary vocabulary{std::move(bits), value_sets_of(versions.parser(kOld)), {}};
  const LoweredParser& parser = versions.parser(kOld);
  std::vector<std::string> names = variable_names(terms, parser);
  for (const Input& input : parser.inputs) {
    names[input.variable] = input.name;
  }
  const std::vector<const Field*> fields = fields_by_variable(terms, parser);
  for (uint32_t index = 0; index < names.size(); ++index) {
    if (!vocabulary.value_sets.contains(Symbol::variable(kOld, index))) {
      const size_t mark = names[index].rfind(".$next");
      vocabulary.fields.push_back(named(
          mark == std::string::npos ? names[index] : names[index].substr(0, mark) + ".nextIndex",
          parser.automaton.read(terms, index), fields[index]));
    }
  }
  vocabulary.name_of_other = [](const Node& leaf) {
    return leaf.symbol == kBits                     ? part_text("next", leaf.offset, leaf.width, 0)
           : leaf.symbol.kind == Symbol::Kind::draw ? "an undefined value"
                                                    : "a variable of the new version";
  };
  return vocabulary;
}

std::vector<Field> best_first(const Sided<NamesOfBits>& names) {
  std::vector<Field> fields;
  for (const auto kind : {&NamesOfBits::keys, &NamesOfBits::header_fields, &NamesOfBits::others}) {
    for (const Side side : {kNew, kOld}) {
      std::ranges::copy(names[side].*kind, std::back_inserter(fields));
    }
  }
  return fields;
}

}  // namespace

Field as_key(const Terms& terms, Field key) {
  if (key.name == "lookahead()") {
    key.name = fmt::format("lookahead<bit<{}>>()", terms.width(key.value));
  }
  return key;
}

std::map<Symbol, std::string> value_sets_of(const LoweredParser& parser) {
  std::map<Symbol, std::string> sets;
  for (const Input& input : parser.inputs) {
    if (input.kind == Input::Kind::control_plane) {
      const std::string name = input.name.substr(0, input.name.rfind('['));
      sets.emplace(Symbol::variable(kOld, input.variable),
                   name.substr(name.starts_with('.') ? 1 : 0));
    }
  }
  return sets;
}

Vocabulary vocabulary_of(const Trails& trails) {
  const Versions& versions = trails.versions();
  return with_variables(versions, best_first({names_in(versions, kOld, trails.of(kOld)),
                                              names_in(versions, kNew, trails.of(kNew))}));
}

Vocabulary vocabulary_of(const Trails& trails, const Condition& condition) {
  const Versions& versions = trails.versions();
  Terms& terms = versions.terms();
  const Deadline none;
  SatSolver solver(terms, none);
  Sided<NamesOfBits> names;
  for (const Side side : kSides) {
    const std::vector<Passage>& passages = trails.of(side);
    const auto last = std::ranges::find_if(passages, [&](const Passage& passage) {
      return passage.elsewhere != kFalse &&
             solver.may_hold(std::array{condition.holds, passage.elsewhere}, kConflictsForRoute);
    });
    names[side] =
        names_in(versions, side, {passages.begin(), last == passages.end() ? last : last + 1});
  }
  // A field may lie elsewhere in the new version.
  const std::vector<Field> old_names = best_first({names.left, {}});
  for (std::vector<Field>* kind : {&names.right.keys, &names.right.header_fields}) {
    for (Field& field : *kind) {
      const auto old = std::ranges::find(old_names, field.name, &Field::name);
      const bool is_alike = std::ranges::any_of(old_names, [&](const Field& one) {
        return one.name == field.name && one.value == field.value;
      });
      if (old != old_names.end() && !is_alike && terms[field.value].symbol == kBits &&
          !field.name.starts_with("lookahead")) {
        field.name = "the new " + field.name;
      }
    }
  }
  // Two turns of a loop read two values into one field.
  std::vector<Field> fields = best_first(names);
  std::map<std::string, Term> tested;
  for (Field& field : fields) {
    if (overlap(terms, field.value, condition.holds) &&
        tested.try_emplace(field.name, field.value).first->second != field.value) {
      field.name = "the next " + field.name;
    }
  }
  return with_variables(versions, std::move(fields));
}

}  // namespace leapcert::diff
