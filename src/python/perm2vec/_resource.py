"""Java objects that hold threads and GPU memory."""

import weakref
from collections.abc import Callable
from typing import Any, Self

from perm2vec import _jvm, _options, _own, _waiting
from perm2vec._code import Code


def _release(java: Any, own: _own.Own | None) -> None:
    if _jvm.alive():
        with _jvm.calling():
            java.close()
    if own:
        own.release()


class Resource:
    """Owns a Java object. Any number of threads may use it at once.

    It is closed by `close`, at the end of a `with` block, or when it is collected.
    """

    def __init__(
        self, code: Code, options: dict[str, Any], build: Callable[[Any], Any], job: str | None = None
    ) -> None:
        """The options go to the builder that `_options.builder` gives for `job`. `build` makes the object of that."""
        with _jvm.calling():
            self._own, given = _own.adopt(code, options)
            self._java = java = build(_options.builder(code._java, given, job))
            self._description = f"{code._name} {java.toString()}"
        self._pace = _waiting.Pace(self._own)
        self._close = weakref.finalize(self, _release, java, self._own)
        self._close.atexit = False
        _waiting.tell(java.notes())

    def close(self) -> None:
        """Waits for the calls under way, and releases the threads and any GPU memory."""
        self._close()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._description}>"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Searching(Resource):
    """A resource that may run near-ML searches. It warns the first time that a search runs out of budget."""

    _warned = False

    @property
    def searches_out_of_budget(self) -> int:
        """How many words so far had a "near-ml" search that ran out of budget, and so may have a likelier codeword."""
        with _jvm.calling():
            return int(self._java.searchesOutOfBudget())

    def _budget_warnings(self) -> list[str]:
        """The warning, if it is due and has not been given. Call this within `_jvm.calling`."""
        searches = 0 if self._warned else int(self._java.searchesOutOfBudget())
        if searches == 0:
            return []
        self._warned = True
        return [
            f"warning: {searches} searches ran out of budget, so those words may have a likelier codeword;"
            " searches_out_of_budget keeps the count"
        ]
