"""The grammar of statements."""

from typing import Any

import pyparsing as pp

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
    return tree.Given(extent(found), _declarators(found), is_set, element, after("=", found))


def _path(found: list[Any]) -> tree.Path:
    return tree.Path(extent(found), found[0].kind, unquote(found[1]))


def _enum(found: list[Any]) -> tree.Enum:
    return tree.Enum(extent(found), found[1], nodes(found)[1:])


def _find(found: list[Any]) -> tree.Find:
    return tree.Find(extent(found), _declarators(found), found[-2].kind == "subset", found[-1])


def _def(found: list[Any]) -> tree.Def:
    return tree.Def(extent(found), found[1], nodes(found)[1:-1], found[-1])


def _constraint(found: list[Any]) -> tree.Constraint:
    label = found[1] if len(found) > 2 and isinstance(found[1], tree.Name) else None
    return tree.Constraint(extent(found), found[0].kind == "require", label, after("weight", found), found[-1])


def _objective(found: list[Any]) -> tree.Objective:
    return tree.Objective(extent(found), found[0].kind == "maximize", found[1])


_declared = rule("a name", name + pp.Opt(subscript), _declarator)
_type = (Sign("name", word="set") + pp.Opt(Sign("name", word="of") - term) | term).set_name("a type")
_members = pp.Opt(name + pp.ZeroOrMore(Sign(",") + name) + pp.Opt(Sign(",")))
_parameters = Sign("(") - _members + Sign(")", called="a parameter's name, `,` or `)`")

# `weight` is no keyword, so it opens an unnamed constraint only before what could not follow a name in a formula.
_weight = Sign("name", word="weight")
_label = pp.MatchFirst(
    [
        name + Sign(":"),
        name + _weight - expression + Sign(":"),
        _weight + pp.FollowedBy(Sign("number", "name", "|")) - expression + Sign(":"),
    ]
).set_name("a label")

_statement = pp.MatchFirst(
    [
        rule("a constraint", Sign("require", "prefer") - pp.Opt(_label) + expression, _constraint),
        rule(
            "`given`",
            Sign("given") - separated(_declared) + Sign(":") + _type + pp.Opt(Sign("=") - expression),
            _given,
        ),
        rule(
            "`let`",
            Sign("let") - _declared + Sign("=") + expression,
            lambda found: tree.Let(extent(found), found[1], found[-1]),
        ),
        rule("`find`", Sign("find") - separated(_declared) + Sign("in", "subset") + expression, _find),
        rule("`def`", Sign("def") - name + pp.Opt(_parameters) + Sign("=") + expression, _def),
        rule("an objective", Sign("minimize", "maximize") - expression, _objective),
        rule("a path", Sign("data", "import") - Sign("string", called="a file's name in double quotes"), _path),
        rule(
            "`enum`",
            Sign("enum") - name + Sign("=") + Sign("{") + _members + Sign("}", called="a name, `,` or `}`"),
            _enum,
        ),
        rule("`universe`", Sign("universe") - expression, lambda found: tree.Universe(extent(found), found[1])),
    ]
).set_name("a statement")

model = (pp.ZeroOrMore(_statement) + Sign("end", called="a statement")).set_name("a model")
