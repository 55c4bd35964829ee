"""A drafted program computes each form that a rule may take."""

import runpy

import pytest

import oeiswb as wb
from oeiswb.drafts import terms


@pytest.mark.parametrize(
    "recipe",
    [
        'formula("sumdiv(mobius(n/d)*2^d, d, n)/n")',
        'formula("prodpe(p + e, p, e, n)")',
        'formula("coeff((1 + x + x^2)^n, x, n)")',
        'formula("[1, 5, n][n%3]")',
        'formula("factorial(n)*harmonic(n)")',
        'formula("4^n*pochhammer(1/2, n)")',
        'formula("round(n/4) + 4*frac(n/4)")',
        'gf_terms("sum(k*x^(k-1), k, 1, oo)")',
        'gf_terms("sum(x^(k^2)/prod(1 - x^j, j, 1, k), k, 0, oo)")',
        'gf_terms("sum(factorial(k)*x^k, k, 0, oo)")',
        'egf_terms("-lambertw(-x)")',
        'egf_terms("sec(x) + tanh(x)")',
        'gf_solution("A == x + (A^2 + A(x^2))/2", [0])',
    ],
)
def test_the_program_prints_the_bfile(recipe, cache, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(terms, "MOST_TERMS", 25)
    _, bfile, program = wb.draft(cache, recipe, tmp_path / "out").files
    capsys.readouterr()
    runpy.run_path(str(program), run_name="__main__")
    assert capsys.readouterr().out == bfile.read_text(), program.read_text()
