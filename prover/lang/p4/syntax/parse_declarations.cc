#include "prover/lang/p4/syntax/grammar.h"

namespace leapcert::p4 {
namespace {

using DeclKind = ast::Declaration::Kind;

// `extern Name;` only announces an extern, if one of that name is defined.
void drop_announcements(std::vector<const ast::Declaration*>& declarations) {
  std::unordered_set<std::string_view> defined;
  for (const ast::Declaration* declared : declarations) {
    if (declared->kind == DeclKind::extern_object && !declared->members.empty()) {
      defined.insert(declared->name);
    }
  }
  std::erase_if(declarations, [&](const ast::Declaration* declared) {
    return declared->kind == DeclKind::extern_object && declared->members.empty() &&
           defined.contains(declared->name);
  });
}

}  // namespace

void Grammar::program() {
  while (peek().kind != Token::Kind::end) {
    Annotations notes = annotations();
    if (!accept(";") && peek().kind != Token::Kind::end) {
      const ast::Declaration* declared = declaration(std::move(notes));
      tree_.top_level.push_back(declared);
    }
  }
  drop_announcements(tree_.top_level);
}

ast::Declaration* Grammar::make(DeclKind kind) {
  ast::Declaration& declared = tree_.declarations.emplace_back();
  declared.kind = kind;
  declared.position = peek().position;
  return &declared;
}

void Grammar::name_declaration(ast::Declaration& declaration, bool is_type) {
  declaration.position = peek().position;
  declaration.name = name();
  declare(declaration.name, is_type);
  if (is_type) {
    global_types_.insert(declaration.name);
  }
}

// Takes every kind of declaration in every place. The type checker refuses one that is misplaced.
const ast::Declaration* Grammar::declaration(Annotations notes) {
  const Nesting nesting(depth_, peek().position);
  ast::Declaration* declared = unannotated_declaration();
  declared->annotations = std::move(notes);
  return declared;
}

ast::Declaration* Grammar::unannotated_declaration() {
  const Token& first = peek();
  if (accept("const")) {
    ast::Declaration* constant = variable(type());
    constant->kind = DeclKind::constant;
    if (constant->value == nullptr) {
      fail("'='");
    }
    expect(";");
    return constant;
  }
  if (first.is("header") || first.is("header_union") || first.is("struct")) {
    return record();
  }
  if (first.is("typedef") || (first.is("type") && !at_type())) {
    return alias();
  }
  if (first.is("enum")) {
    return enumeration();
  }
  if ((first.is("error") || first.is("match_kind")) && peek(1).is("{")) {
    ast::Declaration* names = make(first.is("error") ? DeclKind::errors : DeclKind::pipeline_part);
    take();
    names->members = enumerators();
    return names;
  }
  if (first.is("extern")) {
    return external();
  }
  if (first.is("parser") || first.is("control") || first.is("package")) {
    return programmable_block();
  }
  if (first.is("action") || first.is("table")) {
    return first.is("action") ? action() : table();
  }
  if (!at_name() && !at_type()) {
    fail("a declaration");
  }
  return typed_declaration();
}

// An instance, a function or a variable: all start with a type.
ast::Declaration* Grammar::typed_declaration() {
  const ast::TypeRef* declared_type = type();
  if (peek().is("(")) {
    return instance(declared_type);
  }
  if (peek(1).is("(") || peek(1).is("<")) {
    const NameScope scope(*this);
    ast::Declaration* function = prototype(declared_type);
    function->kind = DeclKind::function;
    function->body = block();
    return function;
  }
  ast::Declaration* declared = variable(declared_type);
  expect(";");
  return declared;
}

ast::Declaration* Grammar::variable(const ast::TypeRef* declared_type) {
  ast::Declaration* declared = make(DeclKind::variable);
  name_declaration(*declared, false);
  declared->type = array_suffixes(declared_type);
  declared->value = accept("=") ? expression() : nullptr;
  return declared;
}

ast::Declaration* Grammar::instance(const ast::TypeRef* declared_type) {
  ast::Declaration* declared = make(DeclKind::instance);
  if (declared_type->name == "value_set" && declared_type->arguments.size() == 1) {
    declared->kind = DeclKind::value_set;
    declared->type = declared_type->arguments[0];
    declared->value = primary();
  } else {
    Token type_name;
    type_name.text = declared_type->name;
    type_name.position = declared_type->position;
    ast::Expr* constructor = make(ast::Expr::Kind::name, type_name);
    constructor->is_global = declared_type->is_global;
    if (!declared_type->arguments.empty()) {
      constructor = make(ast::Expr::Kind::specialized, type_name, {constructor});
      constructor->types = declared_type->arguments;
    }
    declared->value = call(constructor);
  }
  name_declaration(*declared, false);
  if (array_suffixes(declared_type) != declared_type) {
    declared->kind = DeclKind::pipeline_part;  // an array of instances
  }
  if (accept("=")) {
    const NameScope scope(*this);
    expect("{");
    while (!accept("}")) {
      declared->members.push_back(declaration(annotations()));
    }
  }
  expect(";");
  return declared;
}

// Declares the parameters in the caller's scope.
ast::Declaration* Grammar::prototype(const ast::TypeRef* result) {
  ast::Declaration* function = make(DeclKind::extern_function);
  function->type = result;
  function->name = name();
  functions_.insert(function->name);
  type_parameters(*function);
  function->parameters = parameters();
  return function;
}

ast::Declaration* Grammar::alias() {
  ast::Declaration* declared = make(DeclKind::alias);
  declared->is_new_type = peek().is("type");
  take();
  Annotations notes = annotations();
  if (peek().is("header") || peek().is("header_union") || peek().is("struct") ||
      peek().is("enum")) {
    const ast::Declaration* inner = declaration(std::move(notes));
    tree_.top_level.push_back(inner);
    declared->type = &tree_.types.emplace_back(
        ast::TypeRef{ast::TypeRef::Kind::named, inner->position, inner->name, true, nullptr, {}});
  } else {
    declared->type = type();
  }
  name_declaration(*declared, true);
  declared->type = array_suffixes(declared->type);
  expect(";");
  return declared;
}

ast::Declaration* Grammar::record() {
  ast::Declaration* declared = make(peek().is("header")   ? DeclKind::header
                                    : peek().is("struct") ? DeclKind::structure
                                                          : DeclKind::header_union);
  take();
  name_declaration(*declared, true);
  const NameScope scope(*this);
  type_parameters(*declared);
  expect("{");
  while (!accept("}")) {
    Annotations notes = annotations();
    const ast::TypeRef* field_type = type();
    ast::Declaration* field = make(DeclKind::variable);
    field->annotations = std::move(notes);
    field->name = name();
    field->type = array_suffixes(field_type);
    expect(";");
    declared->members.push_back(field);
  }
  return declared;
}

ast::Declaration* Grammar::enumeration() {
  ast::Declaration* declared = make(DeclKind::enumeration);
  expect("enum");
  declared->type = peek(1).is("{") ? nullptr : type();
  name_declaration(*declared, true);
  declared->members = enumerators();
  return declared;
}

Grammar::Declarations Grammar::enumerators() {
  Declarations members;
  expect("{");
  do {
    annotations();
    ast::Declaration* member = make(DeclKind::variable);
    member->name = name();
    member->value = accept("=") ? expression() : nullptr;
    members.push_back(member);
  } while (accept(",") && !peek().is("}"));
  expect("}");
  return members;
}

ast::Declaration* Grammar::external() {
  expect("extern");
  const size_t start = next_;
  const ast::TypeRef* result = type();
  if (at_name()) {
    const NameScope scope(*this);
    ast::Declaration* function = prototype(result);
    expect(";");
    return function;
  }
  next_ = start;
  ast::Declaration* object = make(DeclKind::extern_object);
  name_declaration(*object, true);
  const NameScope scope(*this);
  type_parameters(*object);
  if (accept(";")) {
    return object;
  }
  expect("{");
  while (!accept("}")) {
    const NameScope method_scope(*this);
    Annotations notes = annotations();
    accept("abstract");
    const bool is_constructor = peek().is(object->name) && peek(1).is("(");
    ast::Declaration* method = prototype(is_constructor ? nullptr : type());
    method->annotations = std::move(notes);
    object->members.push_back(method);
    expect(";");
  }
  return object;
}

// A parser, a control or a package, or the type of one.
ast::Declaration* Grammar::programmable_block() {
  const bool is_parser = peek().is("parser");
  ast::Declaration* declared = make(is_parser              ? DeclKind::parser_type
                                    : peek().is("package") ? DeclKind::package
                                                           : DeclKind::pipeline_part);
  take();
  name_declaration(*declared, true);
  const NameScope scope(*this);
  type_parameters(*declared);
  declared->parameters = parameters();
  if (accept(";")) {
    return declared;
  }
  if (peek().is("(")) {
    declared->constructor_parameters = parameters();
  }
  declared->kind = is_parser ? DeclKind::parser : DeclKind::pipeline_part;
  expect("{");
  Annotations notes = annotations();
  for (; !peek().is(is_parser ? "state" : "apply"); notes = annotations()) {
    if (!accept(";")) {
      declared->members.push_back(declaration(std::move(notes)));
    }
  }
  if (is_parser) {
    for (; !peek().is("}"); annotations()) {
      declared->states.push_back(state());
      accept(";");
    }
  } else {
    take();
    declared->body = block();
  }
  expect("}");
  return declared;
}

ast::Declaration* Grammar::action() {
  ast::Declaration* declared = make(DeclKind::pipeline_part);
  expect("action");
  name_declaration(*declared, false);
  const NameScope scope(*this);
  declared->parameters = parameters();
  declared->body = block();
  return declared;
}

ast::Declaration* Grammar::table() {
  ast::Declaration* declared = make(DeclKind::pipeline_part);
  expect("table");
  name_declaration(*declared, false);
  expect("{");
  while (!accept("}")) {
    table_property();
  }
  return declared;
}

void Grammar::table_property() {
  annotations();
  accept("const");
  const std::string_view property = name();
  expect("=");
  if (property != "key" && property != "actions" && property != "entries") {
    expression();
    expect(";");
    return;
  }
  expect("{");
  while (!accept("}")) {
    annotations();
    if (property == "entries") {
      table_entry();
    } else {
      expression();
    }
    if (property == "key") {
      expect(":");
      name();
    }
    annotations();
    expect(";");
  }
}

void Grammar::table_entry() {
  accept("const");
  if (peek().is("priority") && peek(1).is("=")) {
    next_ += 2;
    expression();
    expect(":");
  }
  keyset();
  expect(":");
  expression();
}

void Grammar::type_parameters(ast::Declaration& declaration) {
  if (accept("<")) {
    do {
      declare(declaration.type_parameters.emplace_back(name()), true);
    } while (accept(","));
    expect(">");
  }
}

Grammar::Declarations Grammar::parameters() {
  Declarations list;
  expect("(");
  while (!peek().is(")") && (list.empty() || accept(","))) {
    Annotations notes = annotations();
    const Direction direction = accept("in")      ? Direction::in
                                : accept("out")   ? Direction::out
                                : accept("inout") ? Direction::inout
                                                  : Direction::none;
    ast::Declaration* parameter = variable(type());
    parameter->annotations = std::move(notes);
    parameter->direction = direction;
    list.push_back(parameter);
  }
  expect(")");
  return list;
}

}  // namespace leapcert::p4
