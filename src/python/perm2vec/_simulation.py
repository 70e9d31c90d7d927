"""Error rates."""

from typing import Any

from perm2vec import _jvm, _options, _waiting
from perm2vec._code import as_code


def simulate(code: Any, *, progress: _waiting.OnProgress | None = None, **options: Any) -> list[dict[str, Any]]:
    """Does what `perm2vec simulate` does, and returns each point under the keys of a result file, such as "fer".

    It takes the keywords of `Decoder` apart from `in_format`, `llr_sign` and `sigma`, and ebn0 (a number or a list),
    channel, sampling, errors, max_words, max_seconds, min_fer, shard, out, plot and label. `progress` gets the share
    that is done of the point in hand, and a line of status. Ctrl-C, or an exception from `progress`, first saves the
    work in `out`.
    """
    code = as_code(code)
    with _jvm.calling():
        simulation = _options.builder(code._java, options, "Simulation").build()
        points = _waiting.follow(simulation.run, progress)
        return [{str(key): _plain(value) for key, value in point.figures().items()} for point in points]


def _plain(value: Any) -> object:
    kinds = {"Long": int, "Double": float, "Boolean": bool, "String": str}
    return kinds[str(value.getClass().getSimpleName())](value)
