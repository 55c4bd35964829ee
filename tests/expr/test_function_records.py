"""Each function's record, held against itself and against SymPy."""

import runpy
from fractions import Fraction

import pytest
import sympy
from flint import arb

from oeiswb.drafts.helpers import preamble
from oeiswb.expr.functions import FUNCTIONS, SERIES_FUNCTIONS, SPELLINGS, spelled
from oeiswb.expr.tree import node, parsed
from oeiswb.expr.values import Evaluator


def in_sympy(function, *args):
    if isinstance(function.sympy, str):
        return getattr(sympy, function.sympy)(*args)
    return function.sympy(sympy, *args)


def test_no_two_functions_share_a_spelling():
    for function in FUNCTIONS.values():
        for name in (function.name, function.oeis, *function.spellings.split(), *function.variants):
            assert SPELLINGS[name.lower()] is function, name


@pytest.mark.parametrize(
    ("name", "args", "value"),
    [
        ("EulerPhi", (9,), 6),
        ("DivisorSigma", (2, 6), 50),
        ("multiplicity", (2, 48), 4),
        ("FallingFactorial", (7, 2), 42),
        ("Quotient", (7, 2), 3),
        ("BitXor", (6, 3), 5),
    ],
)
def test_other_systems_spellings_keep_their_meaning(name, args, value):
    assert Evaluator().number(spelled(name, args)) == value


def test_a_name_is_refused_with_arguments_that_it_does_not_take():
    assert [spelled("Log", (2, 8)), spelled("DivisorSigma", (6,)), spelled("f", (1,))] == [None] * 3


@pytest.mark.parametrize("name", [n for n, f in FUNCTIONS.items() if f.sympy and not f.analytic])
def test_exact_values_agree_with_sympy(name):
    function = FUNCTIONS[name]
    for x in [1, 2, 7, 12, *[Fraction(-7, 2), Fraction(8, 3)] * function.rational]:
        args = (x, 3)[: function.most]
        assert in_sympy(function, *map(sympy.Rational, args)) == function.call(*args)


@pytest.mark.parametrize("name", [n for n, f in FUNCTIONS.items() if f.real and f.most == 1])
def test_real_values_agree_with_sympy(name):
    function = FUNCTIONS[name]
    wanted = float(in_sympy(function, sympy.Rational(5, 7)))
    assert float(function.real(arb(5) / 7)) == pytest.approx(wanted)


def test_a_program_expands_every_series_as_flint_does(tmp_path):
    calls = "".join(f"{name}()" for name in (*SERIES_FUNCTIONS, "infinite_sum", "infinite_prod"))
    (tmp_path / "helpers.py").write_text("\n".join(preamble(calls)))
    plain = runpy.run_path(str(tmp_path / "helpers.py"))
    x = plain["X"]
    expansions = {
        parsed("sum(k*x^(k-1), k, 1, oo)"): plain["infinite_sum"](lambda k: k * x ** (k - 1), 1),
        parsed("prod(1 + x^(k-1), k, 2, oo)"): plain["infinite_prod"](
            lambda k: 1 + x ** (k - 1), 2
        ),
    }
    for name in SERIES_FUNCTIONS - {"diff"}:
        first = int(name in ("log", "sqrt"))
        expansions[node(name, parsed(f"{first} + x + 2*x^2"))] = plain[name](first + x + 2 * x * x)
    for tree, series in expansions.items():
        assert [series[m] for m in range(7)] == Evaluator().coefficients(tree, 7), tree
