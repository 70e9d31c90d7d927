import sys

import numpy as np
import pytest

import perm2vec

matplotlib = pytest.importorskip("matplotlib", reason="Matplotlib is not installed")
matplotlib.use("agg")

from matplotlib.figure import Figure  # noqa: E402


@pytest.fixture(scope="module")
def curves(code):
    options = {"ebn0": [2, 3, 12], "errors": 30, "max_words": 2000}
    return [perm2vec.simulate(code, select="none", iterations=count, **options) for count in (1, 9)]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_it_draws_results_and_files_with_their_intervals_and_bounds(code, curves, tmp_path):
    [ml] = perm2vec.simulate(code, decoder="osd:0", ebn0=2, errors=50, out=tmp_path / "ml.json")
    ax = perm2vec.plot([curves[0], tmp_path / "ml.json"], metric="fer")
    assert legend(ax) == ["bp", "bp: upper limit", "osd:0", "osd:0: ML bound"] and ax.get_title() == "bch:31,16"
    bp, limit, _, bound = ax.containers
    assert list(bp[0].get_ydata()) == [point["fer"] for point in curves[0][:2]]
    assert np.allclose(bp[2][0].get_segments()[1][:, 1], [curves[0][1]["fer_low"], curves[0][1]["fer_high"]])
    assert limit[0].get_xydata().tolist() == [[12, curves[0][2]["fer_high"]]]
    assert list(bound[0].get_ydata()) == [ml["ml_lower_bound"]] != [ml["fer"]]
    ax.figure.savefig(tmp_path / "p.pdf")
    assert ax.get_yscale() == "log" and len(ax.yaxis.get_minorticklocs()) > 8


def test_a_second_call_on_the_axes_restores_the_labels_and_takes_new_styles(curves):
    ax = Figure().add_subplot()
    assert perm2vec.plot(curves, ax=ax, bounds=False, xlim=(1, 4)) is ax
    assert (legend(ax), ax.get_title()) == (["iterations 1", "iterations 9"], "bch:31,16 bp")
    perm2vec.plot([{"ebn0_db": np.float32(2), "ber": 1e-7, "fer": float("nan")}], ax=ax, label="theirs")
    assert (legend(ax), ax.get_title()) == (["bch:31,16 bp, iterations 1", "bch:31,16 bp, iterations 9", "theirs"], "")
    assert len({series[0].get_marker() for series in ax.containers}) == 3
    assert ax.get_xlim() == (1, 4) and ax.get_ylim()[0] <= 1e-7 and ax.get_ylim()[1] >= curves[0][0]["ber"]


def test_two_decoders_without_names_never_join_up(code):
    parts = [perm2vec.simulate(code, decoder=np.signbit, ebn0=point, errors=5) for point in (1, 2)]
    assert legend(perm2vec.plot(parts, ax=Figure().add_subplot())) == ["curve 1", "curve 2"]


def test_mistakes_are_named(curves, monkeypatch):
    for results, options, cause in [
        ([], {}, "at least one"),
        ([5], {}, "not int"),
        ([[{"snr": 1}]], {}, "curve 1 point 1 has no ebn0_db"),
        (curves, {"metric": "ser"}, "choose from ber, fer"),
        (curves, {"label": "one"}, "each of the 2"),
        (curves, {"ax": Figure().add_subplot(), "width": 5}, "no effect with ax"),
    ]:
        with pytest.raises(ValueError, match=cause):
            perm2vec.plot(results, **options)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        perm2vec.plot(curves)
