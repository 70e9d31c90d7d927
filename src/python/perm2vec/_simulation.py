"""Measures error rates."""

import json
from typing import Any

from perm2vec import _jvm, _keywords, _options, _own, _waiting
from perm2vec._code import as_code
from perm2vec._curve import Curve


@_keywords.documented(_keywords.SIMULATION, _keywords.CONSTITUENT, _keywords.ENSEMBLE, _keywords.HARDWARE)
def simulate(code: Any, *, progress: _waiting.OnProgress | None = None, **options: Any) -> Curve:
    """Measures a decoder's error rates on random codewords, and returns a `Curve`: a list with a dict for each Eb/N0.

    This example compares plain belief propagation with a decoder of your own, which only takes the signs.

    >>> for decoder in ("bp", lambda llr: llr < 0):
    ...     curve = perm2vec.simulate("bch:31,16", decoder=decoder, select="none", ebn0=[2, 4], errors=50)
    ...     print(curve.decoder, [round(point["fer"], 2) for point in curve])
    bp [0.43, 0.15]
    own decoder [0.96, 0.8]

    With the same seed, every decoder gets the same words.

    `progress` is a function that is called now and then with two arguments: the share of the current point that is
    done, and a line of status. Ctrl-C stops the simulation, and so does an exception from `progress` or from your own
    decoder. The work so far is first saved in `out`.
    """
    code = as_code(code)
    with _jvm.calling():
        own, given = _own.adopt(code, options)
        try:
            simulation = _options.builder(code._java, given, "Simulation").build()
            points = _waiting.follow(simulation.run, progress, own)
        finally:
            if own:
                own.release()
        return Curve(
            [{str(key): _unboxed(value) for key, value in point.figures().items()} for point in points],
            label=str(simulation.label()),
            code=code._name,
            decoder=str(simulation.decoder()),
            settings=json.loads(str(simulation.settings())),
        )


def _unboxed(value: Any) -> object:
    kinds = {"Long": int, "Double": float, "Boolean": bool, "String": str}
    return kinds[str(value.getClass().getSimpleName())](value)
