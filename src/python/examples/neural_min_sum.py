"""Trains a tiny neural min-sum decoder, and plots it alone, under eight permutations, and under a ranker of its own.

    python neural_min_sum.py [--small]

It writes neural_min_sum.png and its ranker's file. It takes a few minutes, or with --small some seconds.
"""

import sys
from typing import Any

import torch

import perm2vec
from perm2vec.torch import train_ranker

# Larger than any message.
HUGE = 1e9


class NeuralMinSum(torch.nn.Module):
    """Min-sum decoding in which each edge of the Tanner graph has a learned factor in each iteration."""

    def __init__(self, code: perm2vec.Code, iterations: int = 5) -> None:
        super().__init__()
        self.register_buffer("edges", torch.tensor(code.h, dtype=torch.bool))
        self.factors = torch.nn.Parameter(torch.full((iterations, *code.h.shape), 0.75))

    def posteriors(self, llr: torch.Tensor) -> torch.Tensor:
        """The LLRs after decoding. Messages have the shape [words, checks, bits]."""
        total, from_checks = llr, torch.zeros(())
        for factors in self.factors:
            to_checks = (total[:, None, :] - from_checks).masked_fill(~self.edges, HUGE)
            signs, sizes = 1 - 2 * (to_checks < 0).float(), to_checks.abs()
            least, place = sizes.min(dim=2, keepdim=True)
            second = sizes.scatter(2, place, HUGE).amin(dim=2, keepdim=True)
            # Each bit hears of the check's other bits: the product of their signs, and the least of their sizes.
            others = signs * signs.prod(dim=2, keepdim=True) * torch.where(sizes == least, second, least)
            from_checks = others * factors * self.edges
            total = llr + from_checks.sum(dim=1)
        return total

    def forward(self, llr: torch.Tensor) -> torch.Tensor:
        """perm2vec wants bits. A positive LLR means bit 0."""
        return self.posteriors(llr) < 0


def main(small: bool) -> None:
    torch.manual_seed(1)
    code = perm2vec.Code("bch:31,16" if small else "bch:63,45")
    net = NeuralMinSum(code, iterations=2 if small else 5)
    adam = torch.optim.Adam(net.parameters(), lr=0.02)
    channel = perm2vec.Channel(code, ebn0=4, seed=1)
    for _ in range(20 if small else 300):
        llr, sent = map(torch.from_numpy, channel.draw(256))
        loss = torch.nn.functional.binary_cross_entropy_with_logits(-net.posteriors(llr), sent.float())
        adam.zero_grad()
        loss.backward()
        adam.step()
    ranker = train_ranker(code, "neural_min_sum.safetensors", decoder=net, words=3000 if small else 20_000)

    def curve(**options: Any) -> perm2vec.Curve:
        ebn0 = [2, 3] if small else [2, 3, 4, 5]
        # The decoder was trained on the words of seed 1, so it is tested on those of seed 2.
        return perm2vec.simulate(code, ebn0=ebn0, errors=100, seed=2, **options)

    curves = [
        curve(decoder=net),
        curve(decoder=net, select="random", top=8),
        curve(decoder=net, weights=ranker, top=8),
        curve(decoder="near-ml"),
    ]
    for one in curves:
        print(f"{one.decoder}: FER {one[-1]['fer']:.2e} at {one[-1]['ebn0_db']:g} dB")
    perm2vec.plot(curves, metric="fer").figure.savefig("neural_min_sum.png")


if __name__ == "__main__":
    main("--small" in sys.argv)
