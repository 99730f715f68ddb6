"""Checks each constraint against its predicate, and turns it into rules."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from esol.errors import EsolError
from esol.flatzinc.builtins import FUNCTIONS, RELATIONS
from esol.flatzinc.flat import BIT, Call, FlatModel, Operand, Var
from esol.flatzinc.globals import GLOBALS
from esol.flatzinc.passes.aliases import Aliases
from esol.flatzinc.rules import Form, Rule
from esol.flatzinc.signatures import fits
from esol.limits import check_time
from esol.syntax.hints import did_you_mean

PREDICATES = RELATIONS | FUNCTIONS | GLOBALS


class _Predicate(NamedTuple):
    kinds: list[str]
    lower: Callable[..., Rule | list[Rule]]
    is_reified: bool  # the last argument is the relation's truth or, after `_imp`, implies it


@cache
def _predicate(name: str, arity: int) -> _Predicate | None:
    stem = name.removesuffix("_reif") if name.endswith("_reif") else name.removesuffix("_imp")
    if stem not in (PREDICATES if stem == name else RELATIONS):
        return None
    signature, lower = PREDICATES[stem]
    kinds = signature.split(", ")
    if stem != name or (stem in RELATIONS and arity == len(kinds) + 1):
        return _Predicate([*kinds, "var bool"], lower, True)
    return _Predicate(kinds, lower, False)


def check_calls(flat: FlatModel) -> None:
    for call in flat.calls:
        check_time()
        predicate = _predicate(call.predicate, len(call.args))
        if predicate is None:
            hint = did_you_mean(call.predicate, PREDICATES) or "flatten the model with `minizinc -c --solver esol`"
            raise EsolError(f"esol has no predicate `{call.predicate}`", flat.span(call.at), hint)
        if len(call.args) != len(predicate.kinds) or not all(map(fits, predicate.kinds, call.args)):
            raise EsolError(f"`{call.predicate}` takes ({', '.join(predicate.kinds)})", flat.span(call.at))


def lower_calls(flat: FlatModel, aliases: Aliases) -> Iterator[Rule]:
    for call in flat.calls:
        check_time()
        try:
            rules = _lower(call, list(map(aliases.resolve, call.args)))
        except ValueError:
            message = f"the arguments of `{call.predicate}` do not agree in size"
            raise EsolError(message, flat.span(call.at)) from None
        for rule in rules:
            rule.at, rule.defines = call.at, aliases.resolve(call.defines)
            yield rule


def _lower(call: Call, args: list[Operand]) -> list[Rule]:
    predicate = _predicate(call.predicate, len(args))
    assert predicate is not None
    truth = args.pop() if predicate.is_reified else True
    rule = predicate.lower(*args)
    if isinstance(rule, list):
        return rule
    only_implies = call.predicate.endswith("_imp")
    if isinstance(truth, Var):
        rule.result, rule.form = Var(BIT) if only_implies else truth, Form.EQUALS
        return [rule, Rule("clause", ([truth, rule.result], [0, 1]))] if only_implies else [rule]
    if not truth:
        rule.form = Form.FAILS
    return [rule] if truth or not only_implies else []
