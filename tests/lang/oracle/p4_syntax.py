"""The grammar of P4-16's statements and declarations. Controls and actions are skipped."""

from collections.abc import Callable

from p4_expression_syntax import PRECEDENCE, ExpressionReader, Node
from p4_tokens import past_brackets


class Reader(ExpressionReader):
    def program(self) -> list[Node]:
        declarations = []
        while self.peek():
            if not self.accept(";"):
                declarations.append(self.declaration())
        return declarations

    def braced(self, item: Callable[[], Node], kind: str = "") -> Node:
        first, items = self.at, []
        self.expect("{")
        while not self.accept("}"):
            items.append(item())
        return self.node(kind, first, kids=items)

    def new_type(self) -> str:
        self.type_names.add(self.peek())
        return self.take()

    def type_parameters(self) -> Node:
        return self.several("<", ">", lambda: self.node("word", self.at, self.new_type()))

    def parameters(self) -> Node:
        return self.several("(", ")", self.parameter)

    def parameter(self) -> Node:
        """Its kids are the direction, the type and any default."""
        first = self.at
        has_direction = self.peek() in ("in", "out", "inout")
        kids = [self.word() if has_direction else self.node("word", first), self.type()]
        name = self.take()
        if self.accept("="):
            kids.append(self.expression())
        return self.node("parameter", first, name, kids)

    def declaration(self) -> Node:
        first, keyword = self.at, self.peek()
        if keyword in ("header", "header_union", "struct"):
            self.take()
            name = self.new_type()
            kids = [self.type_parameters(), self.braced(self.field, "fields")]
            return self.node(keyword, first, name, kids)
        if keyword in ("error", "match_kind") and self.peek(1) == "{":
            return self.node(self.take(), first, kids=self.several("{", "}", self.word).kids)
        if self.accept("enum"):
            base = [] if self.peek(1) == "{" else [self.type()]
            name = self.new_type()
            return self.node("enum", first, name, [self.several("{", "}", self.argument), *base])
        if self.accept("typedef") or self.accept("type"):
            kids = [self.type()]
            return self.node("typedef", first, self.new_type(), kids)
        if self.accept("extern"):
            return self.extern(first)
        if keyword in ("parser", "package", "control", "action"):
            return self.block_declaration()
        return self.local()

    def field(self) -> Node:
        first, declared = self.at, self.type()
        name = self.take()
        declared = self.sizes(first, declared)
        self.expect(";")
        return self.node("field", first, name, [declared])

    def extern(self, first: int) -> Node:
        """An object has type parameters and methods."""
        after_head = self.at
        while self.tokens[after_head].text not in ("{", "(", ";", ""):
            after_head += 1
        if self.tokens[after_head].text != "{":
            prototype = self.prototype()
            return self.node("prototype", first, prototype.text, prototype.kids)
        name = self.new_type()
        kids = [self.type_parameters(), self.braced(self.prototype)]
        return self.node("extern", first, name, kids)

    def prototype(self) -> Node:
        """As a function's, its kids are type parameters, parameters and the result's type."""
        first = self.at
        self.accept("abstract")
        result = self.node("type", first, "void") if self.peek(1) == "(" else self.type()
        name = self.take()
        kids = [self.type_parameters(), self.parameters(), result]
        self.expect(";")
        return self.node("prototype", first, name, kids)

    def block_declaration(self) -> Node:
        """A parser has type parameters, parameters, constructor parameters and a body."""
        first, keyword = self.at, self.take()
        name = self.take() if keyword == "action" else self.new_type()
        kids = [self.type_parameters(), self.parameters(), self.parameters()]
        if self.accept(";"):
            return self.node("package" if keyword == "package" else "interface", first, name, kids)
        if keyword != "parser":
            self.at = past_brackets(self.tokens, self.at)
            return self.node(keyword, first, name)
        body = self.braced(lambda: self.state() if self.peek() == "state" else self.local())
        return self.node("parser", first, name, [*kids, body])

    def local(self) -> Node:
        """A constant, variable, instance, value set or function."""
        first = self.at
        kind = "constant" if self.accept("const") else "variable"
        kids = [self.type()]
        if self.peek() == "(":
            kind = "value_set" if kids[0].text == "value_set" else "instance"
            kids.append(self.arguments())
        name = self.take()
        if self.peek() in ("(", "<"):
            kids = [self.type_parameters(), self.parameters(), kids[0], self.statement()]
            return self.node("function", first, name, kids)
        kids[0] = self.sizes(first, kids[0])
        if self.accept("="):
            if kind == "instance":
                self.at = past_brackets(self.tokens, self.at)
            else:
                kids.append(self.expression())
        self.expect(";")
        return self.node(kind, first, name, kids)

    def state(self) -> Node:
        first = self.at
        self.expect("state")
        return self.node("state", first, self.take(), [self.statement()])

    def statement(self) -> Node:
        first = self.at
        if self.peek() == "{":
            return self.braced(self.statement, "block")
        if self.accept(";"):
            return self.node("block", first)
        if self.accept("transition"):
            if self.accept("select"):
                keys = self.several("(", ")", self.expression, "keys")
                return self.node("select", first, kids=[keys, self.braced(self.case, "cases")])
            target = self.node("target", self.at, self.take())
            self.expect(";")
            return self.node("transition", first, kids=[target])
        if self.accept("if"):
            kids = [self.primary(), self.statement()]
            if self.accept("else"):
                kids.append(self.statement())
            return self.node("if", first, kids=kids)
        if self.accept("return"):
            kids = [] if self.peek() == ";" else [self.expression()]
            self.expect(";")
            return self.node("return", first, kids=kids)
        if self.peek() == "const" or (self.is_type(0) and self.peek(1) not in ("(", "=")):
            return self.local()
        left = self.postfix()
        if self.accept(";"):
            return self.node("evaluate", first, kids=[left])
        name, count = self.operator()
        if name[:-1] in PRECEDENCE:
            self.at += count
        else:
            self.expect("=")
        right = self.expression()
        self.expect(";")
        return self.node("assign", first, name[:-1], [left, right])

    def case(self) -> Node:
        first = self.at
        is_tuple = self.peek() == "(" and self.tokens[past_brackets(self.tokens, first)].text == ":"
        if is_tuple:
            labels = self.several("(", ")", self.label, "labels")
        else:
            labels = self.node("labels", first, kids=[self.label()])
        self.expect(":")
        target = self.node("target", self.at, self.take())
        self.expect(";")
        return self.node("case", first, kids=[labels, target])

    def label(self) -> Node:
        first = self.at
        if self.accept("default") or self.accept("_"):
            return self.node("any", first)
        value = self.expression()
        if self.peek() in ("&&&", ".."):
            return self.node("set", first, self.take(), [value, self.expression()])
        return value
