"""Figures, on Matplotlib. Java reads, joins, names and styles the curves, as it does for the command."""

import json
import os
import textwrap
import weakref
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from perm2vec import _jvm, _options, _waiting
from perm2vec._curve import Curve

MARKERS = {"CIRCLE": "o", "SQUARE": "s", "TRIANGLE": "^", "DIAMOND": "d", "DOWN_TRIANGLE": "v", "PENTAGON": "p"}

# The keywords that take a list, and the kind of its items.
LISTS = {"label": _options.text, "size": _options.count, "xlim": _options.real, "ylim": _options.real}

# The sizes of a figure that `plot` makes itself, in points. They suit a paper.
PAPER = {"font.size": 8, "axes.titlesize": 8, "lines.linewidth": 0.9, "lines.markersize": 3.6, "legend.fontsize": 7}


class _Drawn(NamedTuple):
    """What earlier calls of `plot` have put on an Axes."""

    measured_series: int
    # Empty if the caller gave the title.
    default_title: str
    # Each label of the legend, with the part that moved to the title put back.
    whole_labels: dict[str, str]


_drawn: weakref.WeakKeyDictionary[Any, _Drawn] = weakref.WeakKeyDictionary()


def plot(
    results: Any,
    *,
    metric: str | None = None,
    ax: Any = None,
    label: str | Sequence[str] | None = None,
    bounds: bool = True,
    uncoded: bool = False,
    normal_approximation: bool = False,
    size: tuple[int, int] | None = None,
    title: str | None = None,
    xlabel: str | None = None,
    ylabel: str | None = None,
    xlim: tuple[float, float] | None = None,
    ylim: tuple[float, float] | None = None,
    width: float | None = None,
    height: float | None = None,
    legend: str | None = None,
) -> Any:
    """Draws error rates against Eb/N0, with their 95% confidence intervals, and returns Matplotlib's Axes.

    >>> ours = perm2vec.simulate("bch:31,16", select="none", ebn0=[2, 3], errors=50)
    >>> theirs = [{"ebn0_db": 2, "fer": 0.3}, {"ebn0_db": 3, "fer": 0.1}]
    >>> ax = perm2vec.plot([ours, theirs], metric="fer", label=["ours", "theirs"])
    >>> [text.get_text() for text in ax.get_legend().get_texts()]
    ['ours', 'theirs']
    >>> ax.figure.savefig("curves.pdf")

    `results` is one result or a list of them. Each is a `Curve` from `simulate`, a file that it wrote, an AFF3CT trace,
    or a table of your own: a CSV file, a list of dicts or a DataFrame. A table needs ebn0_db, and either rates (fer,
    ber) or counts (words and word_errors; bits and bit_errors). The parts of one experiment form one curve.

    Keywords:
      metric         "fer" for frame errors or "ber" for bit errors. The default is "ber" if every curve has one
      ax             the Axes to draw on. The default is a new figure
      label          a name for each result, in place of its own
      bounds         whether to draw each curve's lower bound on the FER of maximum likelihood, if it has one, and the
                     upper limits of points that had no errors
      uncoded        whether to add the error rate without a code
      normal_approximation
                     whether to add an estimate of the least FER that any code of this size can have
      size           the code's (n, k) for those two curves, if the results do not give it
      title          the figure's title, or "" for none. The default is the part that all the labels share, which the
                     legend then leaves out
      xlabel, ylabel the titles of the axes
      xlim, ylim     the limits of the axes, the lower first
      width, height  the size of a new figure, in centimetres. The default is 8.8 wide: one of a paper's two columns
      legend         "lower-left", "upper-right", "lower-right" or "upper-left". The default is a free place
    """
    given = {name: value for name, value in locals().items() if name not in ("results", "ax") and value is not None}
    try:
        import matplotlib
    except ImportError as error:
        raise ImportError("perm2vec.plot needs Matplotlib; get it with: pip install matplotlib") from error
    if ax is not None and (width is not None or height is not None):
        raise ValueError("width and height have no effect with ax; set the size of its figure")
    before = 0 if ax is None else _series_on(ax)
    figure = _describe(results, given, before)
    _waiting.tell(figure["notes"])
    with matplotlib.rc_context(PAPER if ax is None else {}):
        if ax is None:
            import matplotlib.pyplot

            inches = figure["inches_across"], figure["inches_up"]
            ax = matplotlib.pyplot.figure(figsize=inches, dpi=200, layout="constrained").add_subplot()
        _draw(ax, figure, before, title is not None)
        _frame(ax, figure, given, before)
    return ax


def _series_on(ax: Any) -> int:
    """How many curves the Axes has, so that new ones get other styles. A cleared Axes starts afresh."""
    labels = ax.get_legend_handles_labels()[1]
    if not labels:
        _drawn.pop(ax, None)
    return _drawn[ax].measured_series if ax in _drawn else len(labels)


def _source(result: Any) -> Any:
    if isinstance(result, (str, os.PathLike)):
        return os.path.abspath(result)
    if isinstance(result, Curve):
        return {"label": result.label or "curve", "code": result.code, "settings": result.settings, "points": result}
    if hasattr(result, "columns"):
        return result.to_dict("records")
    if isinstance(result, (list, tuple)) and all(isinstance(row, Mapping) for row in result):
        return [dict(row) for row in result]
    raise ValueError(f"plot takes what simulate returns, files and tables, and not {type(result).__name__}")


def _for_json(value: Any) -> Any:
    """JSON has no NaN, no infinity and none of NumPy's types."""
    if isinstance(value, Mapping):
        return {str(key): _for_json(one) for key, one in value.items()}
    if isinstance(value, (list, tuple, np.ndarray)):
        return [_for_json(one) for one in value]
    value = value.item() if isinstance(value, np.generic) else value
    return str(value) if isinstance(value, float) and not np.isfinite(value) else value


def _describe(results: Any, options: dict[str, Any], before: int) -> Any:
    """Asks Java what the figure shows: its series with their styles, its title and its limits."""
    alone = isinstance(results, (str, os.PathLike, Curve, Mapping)) or hasattr(results, "columns")
    listed = [results] if alone or not hasattr(results, "__iter__") else list(results)
    if not listed:
        raise ValueError("plot needs at least one result")
    sources = [_source(one) for one in ([listed] if not alone and isinstance(listed[0], Mapping) else listed)]
    for name, kind in LISTS.items():
        if name in options:
            options[name] = _options.checked(name, _options.several(kind), options[name])
    request = json.dumps(_for_json({"sources": sources, "options": options, "before": before}), default=str)
    with _jvm.calling():
        return json.loads(str(_jvm.java("org.perm2vec.internal.plot.PythonPlot").describe(request)))


def _draw(ax: Any, figure: Any, before: int, titled: bool) -> None:
    earlier = _drawn.get(ax, _Drawn(0, "", {}))
    # What the earlier curves shared may not hold for these.
    for handle, label in zip(*ax.get_legend_handles_labels()):
        handle.set_label(earlier.whole_labels.get(label, label))
    if titled or ax.get_title() == earlier.default_title:
        ax.set_title(figure["title"])
    for series in figure["series"]:
        x, y, low, high = (np.array([mark[key] for mark in series["marks"]]) for key in ("x", "y", "low", "high"))
        colour = f"#{series['colour']:06x}"
        dashes = (0, series["pattern"]) if series["pattern"] else "-"
        ax.errorbar(
            x,
            y,
            yerr=np.maximum(0, [y - low, high - y]) if (high > low).any() else None,
            color=colour,
            linestyle="none" if series["dashes"] == "NONE" else dashes,
            marker=MARKERS.get(series["marker"]),
            markerfacecolor="white" if series["hollow"] else colour,
            markeredgewidth=0.6,
            # Matplotlib hides a label that begins with an underscore.
            label=series["label"].lstrip("_"),
        )
    measured = before + sum(series["purpose"] == "MEASURED" for series in figure["series"])
    whole_labels = {series["label"]: series["whole_label"] for series in figure["series"]}
    _drawn[ax] = _Drawn(measured, "" if titled else figure["title"], whole_labels)


def _frame(ax: Any, figure: Any, given: dict[str, Any], before: int) -> None:
    """Sets the axes, the grid and the legend."""
    from matplotlib import rcParams, ticker
    from matplotlib.font_manager import FontProperties

    earlier = ax.get_ylim() if before else figure["ylim"]
    ax.set_yscale("log")
    ax.set_ylim(given.get("ylim", (min(earlier[0], figure["ylim"][0]), max(earlier[1], figure["ylim"][1]))))
    if "xlim" in given:
        ax.set_xlim(given["xlim"])
    ax.set_xlabel(given.get("xlabel", ax.get_xlabel() or "$E_b/N_0$ (dB)"))
    ax.set_ylabel(given.get("ylabel", ax.get_ylabel() or figure["metric"]))
    whole = all(float(x).is_integer() for line in ax.lines if line.get_marker() != "None" for x in line.get_xdata())
    ax.xaxis.set_major_locator(ticker.MaxNLocator(8, steps=[1, 2, 5, 10], integer=whole))
    # By default, Matplotlib drops the minor ticks of a small or a long axis.
    ax.yaxis.set_major_locator(ticker.LogLocator(numticks=20))
    ax.yaxis.set_minor_locator(ticker.LogLocator(subs=np.arange(2, 10), numticks=200))
    ax.tick_params(which="both", direction="in")
    ax.grid(True, which="major", color="0.8", linewidth=0.5)
    ax.grid(True, which="minor", color="0.93", linewidth=0.3)
    handles, labels = ax.get_legend_handles_labels()
    if handles:
        letter = 0.56 * FontProperties(size=rcParams["legend.fontsize"]).get_size_in_points()
        letters = max(20, int(72 * ax.get_position().width * ax.figure.get_figwidth() / letter) - 10)
        texts = [label if "$" in label else textwrap.fill(label, letters, break_on_hyphens=False) for label in labels]
        place = "best" if "legend" not in given else figure["corner"].lower().replace("_", " ")
        ax.legend(handles, texts, loc=place, handlelength=2.6, labelspacing=0.3, framealpha=1)
