"""Permutation decoding of short error-correcting codes.

    code = perm2vec.Code("bch:63,45")
    plain = perm2vec.simulate(code, select="none")  # plain belief propagation (BP)
    ensemble = perm2vec.simulate(code)              # the default runs BP on up to 378 permutations of a word
    perm2vec.plot([plain, ensemble], metric="fer")

A positive log-likelihood ratio (LLR) means bit 0. In Sionna it means bit 1.

Words are NumPy arrays or CPU tensors of PyTorch, of any real type and layout, with a word along the last axis; tensors
give tensors. Bad input raises ValueError. A JVM starts on first use, and needs a JDK 25. `perm2vec.torch` has datasets
and training for PyTorch.
"""

from perm2vec._channel import Channel
from perm2vec._code import Code
from perm2vec._curve import Curve
from perm2vec._dataset import Dataset, check_dataset
from perm2vec._decoder import Decoded, Decoder
from perm2vec._plot import plot
from perm2vec._ranking import Labeller, Ranker, compact_inputs, save_compact
from perm2vec._simulation import simulate

__version__ = "0.3.0"

__all__ = [
    "Channel",
    "Code",
    "Curve",
    "Dataset",
    "Decoded",
    "Decoder",
    "Labeller",
    "Ranker",
    "check_dataset",
    "compact_inputs",
    "plot",
    "save_compact",
    "simulate",
]
