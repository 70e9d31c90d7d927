"""Trains a ranker with a loop of your own, on a stream of labelled words, and compares it with a random choice.

    python train_ranker.py [FILE]

It writes the ranker to FILE, or to ranker.safetensors. `perm2vec.torch.train_ranker` is the ready-made way to train.
"""

import sys

import torch

import perm2vec
from perm2vec.torch import StreamDataset

SLOPE = 0.1


def main(out: str = "ranker.safetensors") -> None:
    torch.manual_seed(1)
    torch.set_num_threads(1)
    code = perm2vec.Code("bch:63,45")
    stream = StreamDataset(code, words=20_000, batch_size=64, ebn0=[3, 4, 5], drop_zero_syndrome=True)
    # This process has a JVM, which would not survive the default fork.
    loader = torch.utils.data.DataLoader(stream, batch_size=None, num_workers=1, multiprocessing_context="spawn")

    # `compact_inputs` gives an input for each bit and for each check.
    dense = [torch.nn.Linear(code.n + len(code.h), 64), torch.nn.Linear(64, 1)]
    network = torch.nn.Sequential(dense[0], torch.nn.LeakyReLU(SLOPE), dense[1])
    adam = torch.optim.Adam(network.parameters(), lr=3e-3)
    for batch in loader:
        chosen = torch.randperm(code.permutation_count)[:32]
        scores = network(perm2vec.compact_inputs(code, batch["llr"], chosen)).squeeze(-1)
        loss = torch.nn.functional.binary_cross_entropy_with_logits(scores, batch["labels"][:, chosen].float())
        adam.zero_grad()
        loss.backward()
        adam.step()
    perm2vec.save_compact(out, code, [(layer.weight, layer.bias) for layer in dense], SLOPE)

    # The same as: perm2vec simulate --code bch:63,45 --ebn0 4 --seed 2 --weights ranker.safetensors
    for select, weights in [("random", None), ("compact", out)]:
        [point] = perm2vec.simulate(code, ebn0=4, seed=2, select=select, weights=weights)
        print(f"{select}: BER {point['ber']:.2e}")


if __name__ == "__main__":
    main(*sys.argv[1:2])
