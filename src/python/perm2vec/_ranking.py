"""Labelling and ranking permutations, and rankers that are trained in Python."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from perm2vec import _arrays, _jvm, _keywords, _options
from perm2vec._arrays import Array, Words
from perm2vec._code import Code, as_code
from perm2vec._resource import Resource


def _llrs(llr: Any, code: Code) -> Words:
    return Words(llr, _arrays.soft(llr, "llr"), code.n, "llr")


def _numbers(permutations: Any, words: Words, code: Code) -> Array:
    return words.beside(_arrays.whole(permutations, "permutations", code.permutation_count, np.int32), "permutations")


class _OnPermutations(Resource):
    """What a labeller and a ranker share. `name` is the Java class."""

    code: Code

    def __init__(self, name: str, code: Any, options: dict[str, Any]) -> None:
        given = as_code(code)
        super().__init__(given, options, _jvm.java(name).of)
        with _jvm.calling():
            self.code = given._as_used(self._java.code(), options.get("group"))

    def _fill(self, words: Words, method: Any, *arrays: Array) -> Any:
        """Calls a Java method on the words and these arrays. The method fills the last array, which is returned."""

        def work() -> None:
            for _, _, buffers in _arrays.pieces(words.rows, *arrays):
                method(*buffers)

        self._pace.run(len(words), work)
        return words.back(arrays[-1])


@_keywords.documented(_keywords.CONSTITUENT, _keywords.VALUES, _keywords.HARDWARE)
class Labeller(_OnPermutations):
    """Says under which permutations the decoder returns the codeword that was sent.

    >>> llr, sent = perm2vec.Channel("bch:31,16", ebn0=2).draw(4)
    >>> labels = perm2vec.Labeller("bch:31,16").label(llr, sent)
    >>> print(labels.shape, labels.sum(axis=1))
    (4, 155) [20 40 50 62]

    The attribute `code` holds the permutations that the labels refer to.
    """

    def __init__(self, code: Any, **options: Any) -> None:
        super().__init__("Labeller", code, options)

    def label(self, llr: Any, sent: Any, permutations: Any = None) -> Any:
        """Takes LLRs [..., n] and the codewords that were sent, and returns a bool for each word and permutation.

        `permutations` holds the numbers of those to try, as one list for all words or as one for each word. The default
        is all of them. From length 32 on, the affine group is too large for that, so take a list from `sweep`.
        """
        words = _llrs(llr, self.code)
        inputs = [words.beside(_arrays.bits(sent, "sent"), "sent")]
        each = self.code.permutation_count
        if permutations is not None:
            inputs.append(_numbers(permutations, words, self.code))
            each = inputs[-1].shape[1]
        return self._fill(words, lambda *buffers: self._java.label(*buffers), *inputs, words.new(np.bool_, each))

    def sweep(self, llr: Any, count: int = 96) -> Any:
        """Preselects each word's `count` most promising permutations of the affine group, and returns their numbers."""
        words = _llrs(llr, self.code)
        each = _options.checked("count", _options.count, count)
        return self._fill(words, lambda values, out: self._java.sweep(values, each, out), words.new(np.int32, each))


@_keywords.documented(_keywords.RANKER, _keywords.CONSTITUENT, _keywords.VALUES, _keywords.HARDWARE)
class Ranker(_OnPermutations):
    """Names the permutations on which a trained model expects the decoder to succeed.

    >>> llr, sent = perm2vec.Channel("bch:31,16", ebn0=2).draw(4)
    >>> ranker = perm2vec.Ranker("bch:31,16", top=3)
    >>> best = ranker.rank(llr)
    >>> print(best.shape, best[0])
    (4, 3) [120 104  96]
    >>> permuted = llr[0][ranker.code.permutation(best[0, 0])]

    The attribute `code` holds the permutations that the numbers refer to.
    """

    def __init__(self, code: Any, **options: Any) -> None:
        super().__init__("Ranker", code, options)
        self.top = int(self._java.top())

    def rank(self, llr: Any) -> Any:
        """Takes LLRs [..., n], and returns the numbers [..., top] of the best permutations, best first."""
        words = _llrs(llr, self.code)
        return self._fill(words, lambda *buffers: self._java.rank(*buffers), words.new(np.int32, self.top))


def compact_inputs(code: Any, llr: Any, permutations: Any) -> Any:
    """The inputs of a "compact" ranker's network, for LLRs [..., n] under the permutations with these numbers.

    The result has the shape [..., permutations, inputs]. Use it to train a ranker with a loop of your own.

    >>> llr, sent = perm2vec.Channel("bch:31,16", ebn0=2).draw(4)
    >>> perm2vec.compact_inputs("bch:31,16", llr, [0, 1, 2]).shape
    (4, 3, 46)
    """
    code = as_code(code)
    words = _llrs(llr, code)
    numbers = _numbers(permutations, words, code)
    with _jvm.calling():
        model = _jvm.java("CompactModel")
        inputs = words.new(np.float32, numbers.shape[1], model.inputCount(code._java))
        for _, _, buffers in _arrays.pieces(words.rows, numbers, inputs):
            model.inputs(code._java, *buffers)
    return words.back(inputs)


def save_compact(path: _options.File, code: Any, layers: Sequence[tuple[Any, Any]], slope: float) -> None:
    """Saves a network that you trained on `compact_inputs`, as a safetensors file for the keyword `weights`.

    `layers` has the weights [outputs, inputs] and the biases [outputs] of each dense layer. A leaky ReLU of this slope
    follows each layer but the last. The last has one output, which is higher where the decoder is likelier to succeed.

    >>> hidden, last = (np.ones((8, 46)), np.zeros(8)), (np.ones((1, 8)), np.zeros(1))
    >>> perm2vec.save_compact("mine.safetensors", "bch:31,16", [hidden, last], slope=0.1)
    >>> perm2vec.Ranker("bch:31,16", weights="mine.safetensors", top=2).rank(np.ones(31)).shape
    (2,)
    """
    code = as_code(code)
    parameters = []
    for number, (given_weights, given_biases) in enumerate(layers):
        weights, biases = _arrays.soft(given_weights, "weights"), _arrays.soft(given_biases, "biases")
        if weights.ndim != 2 or biases.shape != weights.shape[:1]:
            raise ValueError(f"layer {number} has weights {weights.shape} and biases {biases.shape}, which do not fit")
        parameters += [weights.ravel(), biases]
    with _jvm.calling():
        import jpype

        arrays = jpype.JArray(jpype.JFloat, 2)([jpype.JArray(jpype.JFloat)(values) for values in parameters])
        _jvm.java("CompactModel").save(_jvm.path(path), code._java, float(slope), arrays)
