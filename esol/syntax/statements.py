"""The grammar of statements."""

from typing import Any

import pyparsing as pp

from esol.errors import EsolError
from esol.syntax import tree
from esol.syntax.elements import Sign, rule, separated
from esol.syntax.expressions import after, expression, extent, name, nodes, subscript, term, unquote
from esol.syntax.tokens import Token


def _declarator(found: list[Any]) -> tree.Declarator:
    return tree.Declarator(found[0], found[1].items if len(found) > 1 else ())


def _declarators(found: list[Any]) -> tuple[tree.Declarator, ...]:
    return tuple(part for part in found if isinstance(part, tree.Declarator))


def _given(found: list[Any]) -> tree.Given:
    written = after(":", found)
    is_set = isinstance(written, Token)
    element = after("of", found) if is_set else written
    declarators = _declarators(found)
    source = [part for part in found if isinstance(part, Token) and part.kind == "string"]
    if source and len(declarators) > 1:
        hint = "give each of these names a `given` of its own"
        raise EsolError("`from` names the column of one `given`", source[-1].span, hint)
    return tree.Given(extent(found), declarators, is_set, element, after("=", found), tuple(map(unquote, source)))


def _path(found: list[Any]) -> tree.Path:
    return tree.Path(extent(found), found[0].kind, unquote(found[1]))


def _enum(found: list[Any]) -> tree.Enum:
    return tree.Enum(extent(found), found[1], nodes(found)[1:])


def _find(found: list[Any]) -> tree.Find:
    kind = found[-3].text if found[-2].text == "of" else found[-2].kind
    return tree.Find(extent(found), _declarators(found), kind, found[-1])


def _def(found: list[Any]) -> tree.Def:
    return tree.Def(extent(found), found[1], nodes(found)[1:-1], found[-1])


def _label_of(found: list[Any]) -> tree.Label:
    label = found[0] if isinstance(found[0], tree.Name) else None
    return tree.Label(label, after("priority", found), after("weight", found))


def _constraint(found: list[Any]) -> tree.Constraint:
    label = found[1] if len(found) > 2 else tree.Label()
    return tree.Constraint(extent(found), found[0].kind == "require", label, found[-1])


def _objective(found: list[Any]) -> tree.Objective:
    label = found[1] if len(found) > 2 else tree.Label()
    return tree.Objective(extent(found), found[0].kind == "maximize", label, found[-1])


def _word(word: str) -> Sign:
    return Sign("name", word=word)


_declared = rule("a name", name + pp.Opt(subscript), _declarator)
_type = (Sign("name", word="set") + pp.Opt(Sign("name", word="of") - term) | term).set_name("a type")
_members = pp.Opt(name + pp.ZeroOrMore(Sign(",") + name) + pp.Opt(Sign(",")))
_parameters = Sign("(") - _members + Sign(")", called="a parameter's name, `,` or `)`")

_header = Sign("string", called="a header in double quotes")
_source = _word("from") - _header + pp.Opt(Sign(",") - _header)
_default = Sign("=") - expression
_source_and_default = pp.Opt(_source + pp.Opt(_default) | _default + pp.Opt(_source))
_kind_of_variable = (Sign("in", "subset") | (_word("sequence") | _word("permutation")) - _word("of")).set_name(
    "`in`, `subset`, `sequence of` or `permutation of`"
)

# `weight` and `priority` are no keywords, so they open a label with no name only before what could not follow a name
# in a formula. Where either could be the name, as in `priority weight 2:` and `weight priority:`, `weight` is the word.
_weight, _priority = _word("weight"), _word("priority")
_value_follows = pp.FollowedBy(Sign("number", "name", "|") | Sign("-") + Sign("number") + (Sign(":") | _weight))
_after_weight = expression + pp.Opt(_priority - expression) + Sign(":")
_after_priority = expression + pp.Opt(_weight - expression) + Sign(":")
_label = rule(
    "a label",
    pp.MatchFirst(
        [
            name + Sign(":"),
            name + _weight - _after_weight,
            _weight + _value_follows + ~(_priority + Sign("number")) - _after_weight,
            name + _priority - _after_priority,
            _priority + _value_follows - _after_priority,
        ]
    ),
    _label_of,
)

_statement = pp.MatchFirst(
    [
        rule("a constraint", Sign("require", "prefer") - pp.Opt(_label) + expression, _constraint),
        rule(
            "`given`",
            Sign("given") - separated(_declared) + Sign(":") + _type + _source_and_default,
            _given,
        ),
        rule(
            "`let`",
            Sign("let", "show") - _declared + Sign("=") + expression,
            lambda found: tree.Let(extent(found), found[1], found[-1], found[0].kind == "show"),
        ),
        rule("`find`", Sign("find") - separated(_declared) + _kind_of_variable + expression, _find),
        rule("`def`", Sign("def") - name + pp.Opt(_parameters) + Sign("=") + expression, _def),
        rule("an objective", Sign("minimize", "maximize") - pp.Opt(_label) + expression, _objective),
        rule("a path", Sign("data", "import") - Sign("string", called="a file's name in double quotes"), _path),
        rule(
            "`enum`",
            Sign("enum") - name + Sign("=") + Sign("{") + _members + Sign("}", called="a name, `,` or `}`"),
            _enum,
        ),
        rule("`universe`", Sign("universe") - expression, lambda found: tree.Universe(extent(found), found[1])),
    ]
).set_name("a statement")

requirement = pp.Opt(Sign("require")).suppress() + pp.Opt(_label, tree.Label()) + expression
model = (pp.ZeroOrMore(_statement) + Sign("end", called="a statement")).set_name("a model")
