"""Error rates."""

import json
from typing import Any

from perm2vec import _jvm, _keywords, _options, _own, _waiting
from perm2vec._code import as_code
from perm2vec._curve import Curve


@_keywords.documented(_keywords.SIMULATION, _keywords.CONSTITUENT, _keywords.ENSEMBLE, _keywords.HARDWARE)
def simulate(code: Any, *, progress: _waiting.OnProgress | None = None, **options: Any) -> Curve:
    """Measures a decoder's error rates on random codewords, and returns a `Curve`: a list with a dict for each Eb/N0.

        plain = simulate("bch:63,45", select="none", ebn0=[2, 3, 4])
        mine = simulate("bch:63,45", decoder=lambda llr: llr < 0, ebn0=[2, 3, 4])

    With one seed, every decoder gets the same words. `progress` is called with the share that is done of the point in
    hand, and a line of status. Ctrl-C, or an exception from `progress` or from your own decoder, first saves the work
    in `out`.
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
            [{str(key): _plain(value) for key, value in point.figures().items()} for point in points],
            label=str(simulation.label()),
            code=code._name,
            decoder=str(simulation.decoder()),
            settings=json.loads(str(simulation.settings())),
        )


def _plain(value: Any) -> object:
    kinds = {"Long": int, "Double": float, "Boolean": bool, "String": str}
    return kinds[str(value.getClass().getSimpleName())](value)
