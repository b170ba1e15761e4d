#include "prover/lang/p4a/language.h"

#include "prover/base/error.h"
#include "prover/lang/p4a/expression.h"
#include "prover/lang/p4a/lower.h"

namespace leapcert {
namespace {

class P4aProgram : public Program {
 public:
  explicit P4aProgram(const SourceFile& file) : syntax_(p4a::parse_file(file)) {}

  std::vector<ParserName> parsers() const override { return {{}}; }

  std::unique_ptr<LoweredParser> lower(size_t /*index*/, const LowerContext& context) override {
    auto parser = std::make_unique<LoweredParser>();
    p4a::lower_file(syntax_, context, *parser);
    return parser;
  }

 private:
  p4a::FileSyntax syntax_;
};

bool recognises(std::string_view text) {
  const auto has = [&](std::string_view word) { return text.find(word) != std::string_view::npos; };
  return has("{") && (has("goto") || has("=>") || has("\u21d2") || has("cases {"));
}

std::unique_ptr<Program> read(Sources& /*sources*/, const SourceFile& file,
                              const std::string& selector, const ReadOptions& /*options*/) {
  refuse_selector(file, selector);
  return std::make_unique<P4aProgram>(file);
}

}  // namespace

extern const Language kP4aLanguage = {
    "p4a", ".p4a", recognises, read, ClaimKind::language, 1, Undefined::initial};

Term p4a_condition(Terms& terms, const SourceFile& text,
                   const std::vector<std::pair<std::string, const LoweredParser*>>& parsers) {
  std::map<std::string, const Field*, std::less<>> fields;
  for (const auto& [prefix, parser] : parsers) {
    CoreNames names;
    for (const Field& field : parser->fields) {
      fields[prefix + names.take(field.name)] = &field;
    }
    for (const Field& field : parser->fields) {
      for (const std::string& alias : field.aliases) {
        fields.try_emplace(prefix + names.take(alias), &field);
      }
    }
  }
  std::vector<Term> conditions;
  WorkLimit work(terms);
  const Term holds =
      p4a::lower_condition(terms, work, p4a::parse_expression(text), [&](const p4a::Token& name) {
        const auto found = fields.find(name.text);
        if (found == fields.end()) {
          const bool lacks_side = parsers.size() > 1 && !name.text.starts_with("left.") &&
                                  !name.text.starts_with("right.");
          throw InputError(name.position, "there is no variable '{}'{}", name.text,
                           lacks_side ? "; here a name starts with 'left.' or 'right.'" : "");
        }
        conditions.push_back(terms.bit_and(found->second->present, found->second->defined));
        return found->second->value;
      });
  conditions.push_back(holds);
  return terms.all_of(conditions);
}

}  // namespace leapcert
