"""Gives every variable a finite domain: from its definition, from inequalities, or by default."""

from collections.abc import Callable, Iterable
from itertools import chain

from esol.errors import EsolError
from esol.flatzinc.builtins import SET_OPERATIONS, WIDEST
from esol.flatzinc.flat import (
    UNBOUNDED,
    FlatModel,
    Ints,
    Operand,
    SetVar,
    Shared,
    Var,
    common,
    domain_of,
    ints,
    variables_in,
)
from esol.flatzinc.rules import Form, Network, Rule, narrow
from esol.limits import check_time

DEFAULT_REACH = 1_000_000
_ROUNDS = 4  # of passing bounds along inequalities

Interval = tuple[int, int]


def _ends(operand: Operand) -> Interval:
    domain = domain_of(operand)
    return domain[0], domain[-1]


def hull(operands: Iterable[Operand]) -> Interval:
    lows, highs = zip(*map(_ends, (isinstance(operands, Shared) and operands.extremes) or operands))
    return min(lows), max(highs)


def _size(operand: Operand) -> int:
    return max(map(abs, _ends(operand)))


def linear_interval(factors: list[int], terms: list[Operand], constant: int) -> Interval:
    ends = [sorted(factor * end for end in _ends(term)) for factor, term in zip(factors, terms)]
    return constant + sum(low for low, _ in ends), constant + sum(high for _, high in ends)


def _product(left: Operand, right: Operand) -> Interval:
    return hull(a * b for a in _ends(left) for b in _ends(right))


def _within(size: int) -> Interval:
    return -size, size


def _gap(factors: list[int], terms: list[Operand], total: int) -> Interval:
    return 0, max(map(abs, linear_interval(factors, terms, -total)))


_INTERVALS: dict[str, Callable[..., Interval]] = {
    "linear": linear_interval,
    "distance": _gap,
    "excess": _gap,
    "shortfall": lambda _, __, penalties: (0, min(map(_size, penalties))),
    "absolute": lambda x: (0, _size(x)),
    "product": _product,
    "quotient": lambda x, _: _within(_size(x)),
    "remainder": lambda x, y: _within(min(_size(x), _size(y))),
    "power": lambda x, y, _: _within(max(1, _size(x)) ** min(64, _size(y))),
    "fixed_power": lambda x, exponent: _within(_size(x) ** exponent),
    "least": hull,
    "greatest": hull,
    "element": lambda _, options: hull(options),
    "first_chosen": lambda _, options: hull(options),
    "size": lambda members: (0, _size(domain_of(members) or 0) * 2 + 1),
    "occurrences": lambda xs, _: (0, len(xs)),
    "nvalue": lambda xs: (0, len(xs)),
    "load": lambda _, sizes, __: _within(sum(map(abs, sizes))),
}


def infer(variable: Var, rule: Rule) -> None:
    """Narrow a variable to what its function can give."""
    if not isinstance(variable, SetVar):
        if rule.name in _INTERVALS:
            low, high = _INTERVALS[rule.name](*rule.args)
            # Where nothing is left, any value will do: the rule itself is what fails.
            if not narrow(variable, range(low, high + 1)):
                variable.domain = domain_of(min(_ends(variable), key=abs))
    elif rule.name in (*SET_OPERATIONS, "element"):
        universes = list(map(domain_of, rule.args[1] if rule.name == "element" else rule.args))
        if not any(map(is_open, universes)):
            variable.domain = common(variable.domain, ints(chain.from_iterable(universes)))


def is_open(domain: Ints) -> bool:
    return bool(domain) and domain[0] < domain[-1] and (domain[0] < -WIDEST or domain[-1] > WIDEST)


def bound_variables(network: Network, flat: FlatModel) -> None:
    mentioned = chain(network.wanted, *map(Rule.mentions, network.all_rules()))
    unbounded = dict.fromkeys(variable for variable in mentioned if is_open(variable.domain))
    defined = [(variable, rule) for variable, rule in network.definitions.items() if variable in unbounded]
    if len(defined) < len(unbounded):
        _bound_free(network, [variable for variable in unbounded if variable not in network.definitions], defined)
    for variable, rule in defined:
        check_time()
        infer(variable, rule)
        if is_open(variable.domain) and not isinstance(variable, SetVar):
            network.narrowed |= narrow(variable, range(-WIDEST, WIDEST + 1))
    for variable in unbounded:
        if isinstance(variable, SetVar) and is_open(variable.domain):
            hint = "declare it as `var set of 1..n`"
            raise EsolError("this set variable needs a finite universe", flat.span(variable.at), hint)
    network.narrowed |= any(rule.name == "power" and _size(rule.result) > WIDEST for rule in network.all_rules())


def _bound_free(network: Network, free: list[Var], defined: list[tuple[Var, Rule]]) -> None:
    inequalities = list(_inequalities(network))
    for _ in range(_ROUNDS):
        for variable, rule in defined:
            if not any(is_open(needed.domain) for needed in rule.inputs()):
                infer(variable, rule)
        for inequality in inequalities:
            check_time()
            _tighten(*inequality)
    finite = [end for rule in network.all_rules() for end in _magnitudes(rule) if end <= WIDEST]
    reach = min(max(DEFAULT_REACH, 2 * max(finite, default=0)), WIDEST)
    for variable in free:
        if is_open(variable.domain) and not isinstance(variable, SetVar):
            low, high = _ends(variable)
            lowest = low if low >= -WIDEST else min(high, 0) - reach
            narrow(variable, range(lowest, (high if high <= WIDEST else max(low, 0) + reach) + 1))
            network.narrowed = True


def _inequalities(network: Network) -> Iterable[tuple[list[int], list[Operand], int]]:
    for rule in network.all_rules():
        if rule.name == "linear":
            factors, terms, total = [*rule.args[0], -1], [*rule.args[1], rule.result], -rule.args[2]
        elif rule.name in ("linear_le", "linear_eq") and rule.form is Form.HOLDS:
            factors, terms, total = rule.args
        else:
            continue
        if any(is_open(term.domain) for term in variables_in(terms)):
            yield factors, terms, total
            if rule.name != "linear_le":
                yield [-factor for factor in factors], terms, -total


def _tighten(factors: list[int], terms: list[Operand], total: int) -> None:
    """Bound each open term of `Σ factor × term <= total` by the least that the others add up to."""
    ends = [_ends(term)[factor < 0] for factor, term in zip(factors, terms)]
    endless = [at for at, end in enumerate(ends) if abs(end) > WIDEST]
    slack = total - sum(factor * end for factor, end in zip(factors, ends))
    for at in (endless or range(len(terms))) if len(endless) <= 1 else ():
        if is_open(domain_of(terms[at])):
            factor, room = factors[at], slack // abs(factors[at])
            allowed = (
                range(UNBOUNDED.start, ends[at] + room + 1) if factor > 0 else range(ends[at] - room, UNBOUNDED.stop)
            )
            narrow(terms[at], allowed)


def _magnitudes(rule: Rule) -> Iterable[int]:
    yield from (abs(arg) for arg in rule.args if isinstance(arg, int))
    yield from (abs(end) for variable in rule.mentions() if variable.domain for end in _ends(variable))
