"""What a simulation returns."""

import html
from collections.abc import Iterable
from typing import Any

# The heading, the key and the format of each column of the table.
COLUMNS = [
    ("Eb/N0 (dB)", "ebn0_db", "g"),
    ("words", "words", ","),
    ("errors", "word_errors", ","),
    ("BER", "ber", ".2e"),
    ("FER", "fer", ".2e"),
    ("FER low", "fer_low", ".2e"),
    ("FER high", "fer_high", ".2e"),
    ("ML bound", "ml_lower_bound", ".2e"),
    ("runs", "mean_runs", ".3g"),
]


class Curve(list[dict[str, Any]]):
    """The result of `simulate`: a list with a dict for each Eb/N0. A prompt or a notebook shows it as a table.

    >>> curve = perm2vec.simulate("bch:31,16", select="none", ebn0=[2, 3], errors=50)
    >>> curve
    <Curve bch:31,16 bp>
    Eb/N0 (dB)  words  errors       BER       FER   FER low  FER high   runs
             2    128      55  6.30e-02  4.30e-01  3.43e-01  5.20e-01  0.961
             3    256      68  3.49e-02  2.66e-01  2.13e-01  3.24e-01   0.91
    >>> curve[0]["word_errors"]
    55

    `print(curve)` prints the list, and `print(repr(curve))` prints the table.

    Attributes:
      label     its name in plots, such as "bch:63,45 random+bp top 8"; you may change it
      code      the code's name
      decoder   the decoder's part of the default label
      settings  a dict of all that defines the experiment

    The main keys of a point:
      ebn0_db             the signal-to-noise ratio Eb/N0, in decibels
      fer, ber            the frame and bit error rates, over the bits that are sent
      fer_low, fer_high   the ends of the 95% confidence interval; also ber_low and ber_high
      words, word_errors  the counts; also bit_errors
      mean_runs           how often the decoder ran on a word, on average
      ml_lower_bound      for some decoders, the rate of errors that maximum-likelihood decoding would make too
    """

    def __init__(
        self,
        points: Iterable[dict[str, Any]] = (),
        *,
        label: str = "",
        code: str = "",
        decoder: str = "",
        settings: dict[str, Any] | None = None,
    ) -> None:
        super().__init__(points)
        self.label = label
        self.code = code
        self.decoder = decoder
        self.settings = settings or {}

    def _columns(self) -> list[list[str]]:
        shown = [column for column in COLUMNS if all(column[1] in point for point in self)]
        return [[heading, *(format(point[key], form) for point in self)] for heading, key, form in shown]

    def __str__(self) -> str:
        return list.__repr__(self)

    def __repr__(self) -> str:
        columns = [[cell.rjust(max(map(len, column))) for cell in column] for column in self._columns()]
        return "\n".join([f"<Curve {self.label}>", *("  ".join(row) for row in zip(*columns))])

    def _repr_html_(self) -> str:
        rows = "".join(_html_row("td" if number else "th", row) for number, row in enumerate(zip(*self._columns())))
        return f"<table><caption>{html.escape(self.label)}</caption>{rows}</table>"


def _html_row(tag: str, cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in cells) + "</tr>"
