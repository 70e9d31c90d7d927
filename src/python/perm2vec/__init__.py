"""Permutation decoding of short error-correcting codes.

A simple decoder, such as belief propagation (BP), often fails on a noisy word and succeeds on a permuted copy of it.
This example compares the frame error rate (FER) of plain BP with that of BP on up to 155 permutations of each word.

>>> import perm2vec
>>> for select in ("none", "adaptive"):
...     curve = perm2vec.simulate("bch:31,16", select=select, ebn0=2, errors=50)
...     print(f"{select}: FER {curve[0]['fer']:.2f}")
none: FER 0.43
adaptive: FER 0.08

The other examples assume `import perm2vec` and `import numpy as np`.

A received word is a row of log-likelihood ratios (LLRs). A positive LLR means bit 0. In Sionna it means bit 1.

Words may be NumPy arrays or PyTorch's CPU tensors, of any real type and layout, with a word along the last axis. If you
pass a tensor, you get tensors back. Bad input raises ValueError.

The decoders run in a Java virtual machine (JVM), which starts on first use. `perm2vec.torch` has datasets and training
for PyTorch.
"""

import sys

if sys.version_info < (3, 11):
    raise ImportError("perm2vec needs Python 3.11 or later, and this is Python " + sys.version.split()[0])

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
