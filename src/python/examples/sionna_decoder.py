"""Runs Sionna's belief propagation (BP) through `simulate`, beside ours, on the same words.

    pip install sionna-no-rt
    python sionna_decoder.py [--small]
"""

import sys

import torch
from sionna.phy.fec.ldpc import LDPCBPDecoder

import perm2vec


class SionnaBp(torch.nn.Module):
    """As a module, it gets tensors on the device where Sionna keeps its own."""

    def __init__(self, code: perm2vec.Code, iterations: int) -> None:
        super().__init__()
        self.bp = LDPCBPDecoder(code.h.astype(int), num_iter=iterations)

    def forward(self, llr: torch.Tensor) -> torch.Tensor:
        # In perm2vec a positive LLR means bit 0, and in Sionna bit 1.
        return self.bp(-llr)


def main(small: bool) -> None:
    code = perm2vec.Code("bch:63,45")
    words = 1000 if small else 20_000
    for decoder in (SionnaBp(code, iterations=5), "bp"):
        for select, top in [("none", 1), ("random", 8)]:
            curve = perm2vec.simulate(
                code, decoder=decoder, select=select, top=top, ebn0=4, errors=words, max_words=words
            )
            print(f"{curve.decoder}: FER {curve[0]['fer']:.2e} on {curve[0]['words']} words")


if __name__ == "__main__":
    main("--small" in sys.argv)
