"""Measures the main tables of docs/performance.md, and prints them as Markdown.

Run it from a checkout, on an idle machine. It takes about eight minutes.
"""

import argparse
import json
import os
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

LAUNCHER = Path(__file__).resolve().parents[3] / "scripts" / "perm2vec"
CODES = ["31,16", "63,36", "63,45", "127,64", "255,163"]

# The heading of a column, and the name that `bench frontier` gives that decoder.
WHOLE_DECODERS = {
    "`gps`": "gps+bp top 5",
    "`compact`": "compact+bp top 5",
    "`all`": "all+bp",
    "`adaptive`": "adaptive+bp",
    "`osd:2`": "osd:2",
    "`near-ml`": "near-ml",
    "affine `compact`": "affine compact+bp top 5",
    "affine `adaptive`": "affine adaptive+bp",
}

# With MaxVectorSize, the JIT does not use wider vectors of its own accord either.
WIDTHS = {
    "scalar": "-Dperm2vec.vectorBits=0 -XX:MaxVectorSize=16",
    "128 bits": "-Dperm2vec.vectorBits=128 -XX:MaxVectorSize=16",
    "widest": "",
}
SIMULATIONS = [
    "bch:63,45 --select none",
    "bch:63,45 --select adaptive",
    "bch:63,45 --select gps",
    "bch:63,45 --select compact --group affine",
    "bch:127,64 --decoder near-ml",
    "nr-ldpc:132,66 --decoder min-sum --schedule layered",
    "rm:3,7 --decoder sc",
    "polar:128,64 --decoder scl:8 --select none",
]


def run(line: str, java_options: str = "") -> Any:
    command = [str(LAUNCHER), *line.split(), "--backend", "cpu", "--threads", "1", "--json"]
    environment = {**os.environ, "PERM2VEC_JAVA_OPTS": java_options}
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
    return json.loads(done.stdout)


def figure(value: float, steady: bool = True) -> str:
    """Three significant digits. A star marks a time that `bench` did not find steady."""
    rounded = float(f"{value:.3g}")
    return (f"{rounded:,.0f}" if rounded >= 100 else f"{rounded:#.3g}") + ("" if steady else "*")


def timed(rows: list[Any], what: str, key: str) -> str:
    row = next(row for row in rows if row["what"] == what)
    return figure(row[key], row["steady"])


def whole_decoders() -> Iterator[list[str]]:
    yield ["µs a word", *WHOLE_DECODERS]
    for code in CODES:
        rows = run(f"bench frontier --code bch:{code} --scorer cpu --max-words 100")["results"]
        yield [f"({code})", *(timed(rows, name, "us_per_word") for name in WHOLE_DECODERS.values())]


def kernels() -> Iterator[list[str]]:
    names = ["BP, 5 iterations", "BP, early stop", "textbook BP, 5 iterations", "gps classifier pass"]
    yield ["ns a word", *names, "textbook BP in passes", "our BP in passes"]
    for code in CODES:
        rows = run(f"bench --code bch:{code} --scorer cpu")["results"]
        ours, _, textbook, one_pass = ({row["what"]: row["ns"] for row in rows}[name] for name in names)
        times = [timed(rows, name, "ns") for name in names]
        yield [f"({code})", *times, figure(textbook / one_pass), figure(ours / one_pass)]


def latency() -> Iterator[list[str]]:
    yield ["µs a call", "1 word", "16 words", "256 words"]
    rows = run("bench latency --code bch:63,45 --scorer cpu --batches 1,16,256")["results"]
    for name in dict.fromkeys(row["what"] for row in rows):
        yield [name, *(figure(row["p50_us"], row["steady"]) for row in rows if row["what"] == name)]


def widths() -> Iterator[list[str]]:
    yield ["µs a word, `--code`", *WIDTHS, "scalar over 128 bits"]
    for options in SIMULATIONS:
        # The points are all but equal, and the first ones warm the JIT up.
        line = f"simulate --code {options} --ebn0 4:4.0007:0.0001 --errors 1G --max-words 1G --max-seconds 1"
        runs = (run(line, flags)["points"] for flags in WIDTHS.values())
        times = [min(1e6 * point["seconds"] / point["words"] for point in points) for points in runs]
        yield [f"`{options}`", *map(figure, times), f"{times[0] / times[1]:.1f}"]


def show(table: Iterable[list[str]]) -> None:
    for number, row in enumerate(table):
        print("| " + " | ".join(row) + " |" + ("" if number else "\n" + "|---" * len(row) + "|"), flush=True)
    print()


def main() -> None:
    tables = {table.__name__: table for table in (whole_decoders, kernels, latency, widths)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=tables, default=tables)
    for name in parser.parse_args().only:
        show(tables[name]())


if __name__ == "__main__":
    main()
