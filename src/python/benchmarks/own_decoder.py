"""Times `simulate` with a callable that only takes signs, beside plain BP, and shows that memory stays flat."""

import resource
import statistics
from typing import Any

import perm2vec

WORDS = 5_000_000
TURNS = 7


def rate(words: int, **options: Any) -> float:
    [point] = perm2vec.simulate("bch:63,45", ebn0=4, errors=words, max_words=words, **options)
    return float(point["words"] / point["seconds"])


def signs(llr: Any) -> Any:
    return llr < 0


def main() -> None:
    for threads in (1, 2):
        sides: list[dict[str, Any]] = [{"decoder": signs}, {"select": "none"}]
        # The first turn warms the JIT up.
        turns = [[rate(WORDS, threads=threads, **side) for side in sides] for _ in range(TURNS + 1)][1:]
        own, plain = (statistics.median(turn[side] for turn in turns) for side in range(2))
        print(f"{threads} threads: signs {own / 1e6:.2f}M words a second, plain BP {plain / 1e6:.2f}M")
    for words in (10 * WORDS, 40 * WORDS):
        rate(words, decoder=signs)
        print(f"peak memory after {words:,} more: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")


if __name__ == "__main__":
    main()
