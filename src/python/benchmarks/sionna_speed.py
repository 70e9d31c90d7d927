"""Times our decoders beside Sionna's, on the same words and one thread each. It needs sionna-no-rt."""

import time
from collections.abc import Callable
from typing import Any

import torch
from sionna.phy.fec.ldpc import LDPC5GDecoder, LDPC5GEncoder, LDPCBPDecoder
from sionna.phy.fec.polar import PolarSCDecoder, PolarSCLDecoder
from sionna.phy.fec.polar.utils import generate_5g_ranking

import perm2vec

WORDS = 20_000
# Sionna's speed depends on the size of a call, so each is tried.
BATCHES = (100, 400, 2000)
TURNS = 5
WARM_SECONDS = 5


def least_seconds(sides: list[Callable[[], object]]) -> list[float]:
    def seconds(work: Callable[[], object]) -> float:
        started = time.perf_counter()
        work()
        return time.perf_counter() - started

    return [min(times) for times in zip(*[[seconds(side) for side in sides] for _ in range(TURNS)])]


def compare(name: str, options: dict[str, Any], peer: Any, compiles: bool) -> None:
    """Sionna's BP is asked for codewords, and its polar decoders give messages."""
    code = perm2vec.Code(name)
    llr, sent = perm2vec.Channel(code, 4).draw(WORDS)
    theirs = torch.from_numpy(-llr[:max(BATCHES)])
    # Past a few compilations of one function, PyTorch would leave the rest as they are.
    torch.compiler.reset()
    variants = {"eager": peer, **({"compiled": torch.compile(peer, dynamic=False)} if compiles else {})}
    cases = [(kind, batch) for kind in variants for batch in BATCHES]

    def run(kind: str, batch: int) -> Callable[[], Any]:
        return lambda: torch.cat([variants[kind](part) for part in theirs.split(batch)])

    with perm2vec.Decoder(code, select="none", threads=1, **options) as decoder, torch.no_grad():
        warm = time.perf_counter() + WARM_SECONDS
        while time.perf_counter() < warm:
            decoder.decode(llr)
        ours, *others = least_seconds([lambda: decoder.decode(llr), *(run(*case) for case in cases)])
        out, found = decoder.decode(llr[:len(theirs)]), run(*cases[0])().numpy()
    found = found if found.shape[1] == code.n else code.encode(found)
    wrong = [int((bits != sent[:len(theirs)]).any(axis=1).sum()) for bits in (out.bits, found)]
    print(f"{name} {options}: ours {1e6 * ours / WORDS:.2f} µs a word; wrong words, ours and Sionna's: {wrong}")
    for kind in variants:
        seconds, batch = min((seconds, batch) for seconds, (one, batch) in zip(others, cases) if one == kind)
        ratio = seconds / len(theirs) / (ours / WORDS)
        print(f"  Sionna, {kind}: {1e6 * seconds / len(theirs):.1f} µs in calls of {batch}, {ratio:.0f} times as long")


def main() -> None:
    torch.set_num_threads(1)
    compare("bch:63,45", {}, LDPCBPDecoder(perm2vec.Code("bch:63,45").h.astype(int), num_iter=5), True)
    ldpc = LDPC5GDecoder(LDPC5GEncoder(66, 132), num_iter=10, return_infobits=False)
    compare("nr-ldpc:132,66", {"iterations": 10}, ldpc, True)
    frozen, _ = generate_5g_ranking(64, 128)
    compare("polar:128,64", {}, PolarSCDecoder(frozen, 128), True)
    compare("polar:128,64", {"decoder": "scl:8"}, PolarSCLDecoder(frozen, 128, list_size=8), False)


if __name__ == "__main__":
    main()
