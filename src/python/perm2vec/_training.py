"""Trains a compact ranker with PyTorch."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch

from perm2vec import _keywords, _options, _waiting
from perm2vec._arrays import Array
from perm2vec._channel import Channel
from perm2vec._ranking import Labeller, compact_inputs, save_compact
from perm2vec._waiting import OnProgress

# How many permutations are tried on each word. The decoder's runs take most of the time.
TRIED = 32

# Words are drawn and labelled this many at a time.
DRAWN_WORDS = 1000

BATCH_WORDS = 64
LEARNING_RATE = 4e-3
SLOPE = 0.1

# One word in HELD_OUT is kept out of the training. At most JUDGED_WORDS of those then test the ranker.
HELD_OUT = 10
JUDGED_WORDS = 2000

# A channel's words are numbered. Training starts far beyond any simulation's words, so that it never sees a test word.
FIRST_WORD = 1 << 60


@_keywords.documented(_keywords.CONSTITUENT, _keywords.CHANNEL, _keywords.HARDWARE)
def train_ranker(
    code: Any,
    out: _options.File = "ranker.safetensors",
    *,
    ebn0: float | Sequence[float] = (2, 3, 4, 5),
    words: int = 40_000,
    hidden: Sequence[int] = (128, 64),
    epochs: int = 4,
    progress: OnProgress | None = None,
    **options: Any,
) -> Path:
    """Trains a ranker, which names the permutations of a word that a decoder is likeliest to succeed on.

    >>> from perm2vec.torch import train_ranker
    >>> weights = train_ranker("bch:31,16", "mine.safetensors", ebn0=2, words=1000, hidden=[16])
    >>> perm2vec.simulate("bch:31,16", weights=weights, top=8, ebn0=2, errors=20).decoder
    'compact+bp top 8'

    It serves any decoder whose result a permutation can change, your own included. It draws so many `words`, at the
    values of `ebn0` in turn, and decodes 32 permutations of each. It keeps the words on which some permutations failed
    and some did not. A network with these `hidden` widths then makes `epochs` passes over them. No simulation draws the
    same words.

    It writes the file `out`, and returns its path. An earlier file of that name is kept beside it. It warns if the
    ranker does no better than chance on words that it has not seen. `progress` is as for `simulate`.
    """
    points = _options.checked("ebn0", _options.several(_options.real), ebn0)
    widths = _options.checked("hidden", _options.several(_options.count), hidden)
    count = _options.checked("words", _options.long, words)
    passes = _options.checked("epochs", _options.count, epochs)
    if not points or min(count, passes, *widths) < 1:
        raise ValueError("ebn0 needs a value, and words, epochs and the hidden widths must be at least 1")
    path = Path(_options.checked("out", os.path.abspath, out))
    if path.is_dir() or not os.access(path.parent, os.W_OK):
        raise ValueError(f"cannot write {path}; out must name a file in a folder that exists and can be written")
    report = progress or (lambda done, status: None)
    seed = 1 if options.get("seed") is None else _options.checked("seed", _options.long, options["seed"])
    channel = options.pop("channel", None) or "awgn"
    with Labeller(code, **options) as labeller:
        channels = [Channel(labeller.code, point, channel=channel, seed=seed) for point in points]
        examples = _examples(labeller, channels, count, np.random.default_rng(seed % 2**64), report)
    held = len(examples[0]) // HELD_OUT
    with torch.random.fork_rng(devices=[]), torch.inference_mode(False), torch.enable_grad():
        torch.default_generator.manual_seed(seed % 2**63)
        network = _train(labeller.code, [array[held:] for array in examples], widths, passes, report)
    _judge(labeller.code, network, [array[:held] for array in examples])
    save_compact(path, labeller.code, [(layer.weight, layer.bias) for layer in network[::2]], SLOPE)
    return path


def _examples(
    labeller: Labeller, channels: list[Channel], words: int, random: np.random.Generator, report: OnProgress
) -> list[Array]:
    """The LLRs, the permutations and the labels of the words whose labels differ, in a random order."""
    code = labeller.code
    if code.permutation_count < 2:
        raise ValueError(f"{code._name} has no permutations to rank; give Code the automorphisms that generate some")
    size = min(DRAWN_WORDS, -(-words // len(channels)))
    # In the affine group, a ranker only ever chooses among the permutations that the preselection lists.
    listed = int(labeller._java.usualSweep())
    parts = []
    for first in range(0, words, size):
        report(first / words / 2, f"labelling: {first:,} of {words:,} words")
        llr, sent = channels[first // size % len(channels)].draw(min(size, words - first), first=FIRST_WORD + first)
        if listed:
            chosen = random.permuted(labeller.sweep(llr, listed), axis=1)[:, :TRIED]
        else:
            chosen = random.integers(code.permutation_count, size=(len(llr), TRIED), dtype=np.int32)
        labels = labeller.label(llr, sent, chosen)
        mixed = labels.any(axis=1) & ~labels.all(axis=1)
        parts.append((llr[mixed], chosen[mixed], labels[mixed]))
    arrays = [np.concatenate(arrays) for arrays in zip(*parts)]
    if len(arrays[0]) < 10 * HELD_OUT:
        raise ValueError(
            f"only {len(arrays[0])} of {words:,} words were decoded under some permutations and not under others, which"
            " is too few to learn from. Either no permutation changes this decoder's result, or it needs more words, or"
            " an ebn0 at which it fails on some words but not on all"
        )
    order = random.permutation(len(arrays[0]))
    return [array[order] for array in arrays]


def _scores(code: Any, network: Any, llr: Array, chosen: Array) -> Any:
    return network(torch.from_numpy(compact_inputs(code, llr, chosen))).squeeze(-1)


def _train(code: Any, examples: list[Array], widths: list[int], epochs: int, report: OnProgress) -> Any:
    llr, chosen, labels = examples
    sizes = [compact_inputs(code, llr[:1], chosen[:1]).shape[-1], *widths, 1]
    layers = [torch.nn.Linear(*pair, device="cpu", dtype=torch.float32) for pair in zip(sizes, sizes[1:])]
    network = torch.nn.Sequential(*[part for layer in layers for part in (layer, torch.nn.LeakyReLU(SLOPE))][:-1])
    batches = [rows for _ in range(epochs) for rows in torch.randperm(len(llr), device="cpu").split(BATCH_WORDS)]
    adam = torch.optim.Adam(network.parameters(), lr=LEARNING_RATE)
    decay = torch.optim.lr_scheduler.CosineAnnealingLR(adam, len(batches))
    for step, batch in enumerate(batches):
        report(0.5 + step / len(batches) / 2, f"training: step {step + 1:,} of {len(batches):,}")
        rows = batch.numpy()
        scores = _scores(code, network, llr[rows], chosen[rows])
        # Minus the log of the share that the softmax of the scores gives to the permutations that succeed.
        succeeding = scores.masked_fill(torch.from_numpy(~labels[rows]), -torch.inf)
        loss = (scores.logsumexp(dim=1) - succeeding.logsumexp(dim=1)).mean()
        adam.zero_grad()
        loss.backward()
        adam.step()
        decay.step()
    return network


def _judge(code: Any, network: Any, examples: list[Array]) -> None:
    """Warns unless the ranker beats a random choice on these examples by two standard errors."""
    llr, chosen, labels = (array[:JUDGED_WORDS] for array in examples)
    with torch.no_grad():
        best = _scores(code, network, llr, chosen).argmax(dim=1).numpy()
    ranked, chance = labels[np.arange(len(best)), best], labels.mean(axis=1)
    verdict = (
        f"on {len(best):,} unseen words whose permutations differ, the ranker's choice succeeds on {ranked.mean():.0%},"
        f" and a random one on {chance.mean():.0%}"
    )
    gains = ranked - chance
    if gains.mean() > 2 * gains.std() / len(gains) ** 0.5:
        _waiting.tell([verdict])
    else:
        _waiting.tell([f"warning: the ranker is not measurably better than chance: {verdict}. Try more words"])
