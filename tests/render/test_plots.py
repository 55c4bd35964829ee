"""Pictures: what is drawn, and what happens to awkward terms, names and paths."""

import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from oeiswb import NotCachedError, Seq, import_paths, oxplow, parse, plot
from oeiswb.core.catalogue import definitions
from oeiswb.recipes.evaluate import evaluate_order

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
PNG = b"\x89PNG\r\n\x1a\n"


def dots(figure):
    return figure.axes[0].collections[0].get_offsets().tolist()


def heat(figure):
    return figure.axes[1].images[0].get_array().tolist()


@pytest.mark.parametrize(
    "recipe", [*(d.example for d in definitions("order")), 'tiles(A27, A5, inside="tile-parity")']
)
def test_each_number_stands_in_its_cell(recipe, cache):
    axes = plot(recipe, cache=cache, n=20).axes[0]
    order = evaluate_order(recipe, cache)
    drawn = {int(text.get_text()): text.get_position()[::-1] for text in axes.texts}
    assert drawn == {n: order.unpair(n) for n in range(1, 21)}
    assert len(axes.patches) == 19 and axes.yaxis_inverted()


def test_tiles_are_outlined_and_whole():
    axes = plot("tiles(5, 2)").axes[0]
    assert len(axes.texts) == 40
    sides = [segment.tolist() for segment in axes.collections[1].get_segments()]
    assert len(sides) == 4 * 14
    assert all(x % 5 == 0.5 if x == x2 else y % 2 == 0.5 for (x, y), (x2, _) in sides)


def test_a_long_path_is_colored_instead(tmp_path):
    axes = plot(oxplow, tmp_path / "long.png", n=900).axes[0]
    assert not axes.texts and len(axes.collections[-1].get_offsets()) == 900


def test_a_recipe_is_a_scatter_plot_and_its_array(cache):
    figure = plot(parse("product(A40, A27, order=square)"), cache=cache, n=5)
    assert dots(figure) == [[1, 2], [2, 4], [3, 6], [4, 3], [5, 6]]
    assert heat(figure) == [[2, 4, 6], [3, 6, 9], [5, 10, 15]]
    assert "On-Line Encyclopedia" in figure.get_supxlabel()
    assert "starter set" in figure.get_supxlabel()


def test_an_entry_keeps_its_offset_and_is_laid_out_by_antidiagonals(cache):
    figure = plot("A45", cache=cache, n=6)
    assert dots(figure)[:2] == [[0, 0], [1, 1]]
    assert heat(figure) == [[0, 1, 2], [1, 3, None], [5, None, None]]


def test_huge_terms_zeros_and_negatives_share_a_log_scale(tmp_path):
    figure = plot(Seq.of([0, 1, -10, 10**5000, -(10**9000)]), tmp_path / "huge.png")
    assert [round(y) for _, y in dots(figure)] == [0, 1, -2, 5001, -9001]
    axis = figure.axes[0].yaxis
    labels = [label.get_text() for label in axis.get_ticklabels()]
    ticks = dict(zip(labels, axis.get_ticklocs(), strict=True))
    assert (ticks["0"], ticks["$10^{4000}$"], ticks["$-10^{4000}$"]) == (0, 4001, -4001)


@pytest.mark.parametrize(
    ("recipe", "count"),
    [
        ("[5]", 1),
        ("[0, 0, 0]", 3),
        ('formula("-10^5000")', 10),
        ('formula("10^100 + n")', 10),
        ("reluctant([1, -2])", 5),
        ('index([4, 5], "i - j + 1 if i + j < 3 else 3")', 1),
    ],
)
def test_flat_and_short_sequences(recipe, count, tmp_path):
    figure = plot(recipe, tmp_path / "flat.png", n=10)
    low, high = figure.axes[0].get_ylim()
    assert len(dots(figure)) == count and all(low < y < high for _, y in dots(figure))
    assert (tmp_path / "flat.png").read_bytes().startswith(PNG)


def test_names_are_text(cache, tmp_path):
    name = r"Cost in $\frac{$ and $x^^2$ <b>&amp; 数列"
    (tmp_path / "names").write_text(f"A999001 {name}\n", encoding="utf-8")
    (tmp_path / "stripped").write_text("A999001 ,4,9,1,7,\n")
    import_paths(cache, [tmp_path / "stripped", tmp_path / "names"])
    figure = plot("A999001", tmp_path / "name.svg", cache=cache)
    assert name in figure.get_suptitle()
    assert ElementTree.parse(tmp_path / "name.svg").getroot().tag.endswith("svg")


def test_jupyter_can_show_a_figure_and_pyplot_stays_out():
    script = (
        "import sys, matplotlib, oeiswb\n"
        "before = matplotlib.rcParams.copy()\n"
        "assert oeiswb.plot('square', n=4)._repr_png_()[1:4] == b'PNG'\n"
        "print('matplotlib.pyplot' in sys.modules, dict.__eq__(before, matplotlib.rcParams))"
    )
    root = Path(__file__).parents[2]
    done = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True)
    assert done.stdout == "False True\n", done.stderr


def test_the_command_says_where_the_terms_end(run, tmp_path):
    outcome = run("plot", "self_compose(A40)", "-n", 100, "-o", tmp_path / "a.PNG")
    assert outcome.code == 0 and (tmp_path / "a.PNG").read_bytes().startswith(PNG)
    assert "of 100 terms: A000040 ran out" in outcome.err and "starter set" in outcome.err
    outcome = run("plot", "tiles([1, 2], [1, 2])", "-o", tmp_path / "b.svg")
    assert outcome.code == 0 and "Stopped after 5 cells" in outcome.err


@pytest.mark.parametrize(
    ("arguments", "file", "message"),
    [
        (["oxplow"], "a.jpg", ".png or .svg"),
        (["oxplow"], "missing/a.png", "There is no folder"),
        (["oxplow"], "", "is a folder"),
        (["oxplow", "-n", 2_000_000], "a.png", "Ask for fewer"),
        (["oxplough"], "a.png", "Did you mean 'oxplow'"),
        (["drop([1], 1)"], "a.png", "Term 1 cannot be computed"),
    ],
)
def test_bad_input(arguments, file, message, run, tmp_path):
    (tmp_path / "out").mkdir()
    outcome = run("plot", *arguments, "-o", tmp_path / "out" / file)
    assert outcome.code == 2 and message in outcome.err
    assert not list((tmp_path / "out").iterdir())


def test_entries_need_a_cache():
    with pytest.raises(NotCachedError, match="cache=Cache"):
        plot("reluctant(A40)")


def test_without_matplotlib_the_remedy_is_given(run, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    outcome = run("plot", "oxplow", "-o", tmp_path / "a.png")
    assert outcome.code == 2 and "pip install matplotlib" in outcome.err
