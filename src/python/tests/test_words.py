"""Users' own words and codes."""

from pathlib import Path

import numpy as np
import pytest

import perm2vec

CASES = Path(__file__).resolve().parents[2] / "test/resources/cases"


def test_encoding_by_g():
    g, messages = (np.loadtxt(CASES / f"rm-1-3-{name}.txt", dtype=int) for name in ("G", "messages"))
    with pytest.warns(UserWarning, match='encoding="generator"'):
        perm2vec.Code(g, generator=True)
    code = perm2vec.Code(g, generator=True, encoding="generator")
    assert np.array_equal(code.encode(messages), messages @ g % 2)
    assert np.array_equal(perm2vec.Decoder(code).decode(np.loadtxt(CASES / "rm-1-3-llr.txt")).messages, messages)


def test_bits_and_unsigned_bytes():
    code = perm2vec.Code("bch:15,7", bit_order="msb-first")
    bits = np.array([list(line) for line in (CASES / "bit-strings.txt").read_text().split()]) == "1"
    hard = perm2vec.Decoder(code, in_format="bits")
    assert np.array_equal(hard.decode(bits).bits, np.loadtxt(CASES / "bit-strings.expected.txt"))
    with pytest.raises(ValueError, match="2.0 is not 0 or 1"):
        hard.decode(2 * bits)
    values = np.fromfile(CASES / "offset.u8", np.uint8).reshape(-1, 15)
    out = perm2vec.Decoder(code, in_format="uint8", llr_sign="positive-one").decode(values)
    assert (out.bits == np.loadtxt(CASES / "offset.expected.txt")).all(axis=1).sum() == 197


@pytest.mark.parametrize("batches", [1, 100])
def test_words_of_another_code_draw_one_warning(batches):
    decoder = perm2vec.Decoder("golay:24")
    with pytest.warns(UserWarning, match="do not fit golay:24") as caught:
        for batch in np.split(np.loadtxt(CASES / "other-golay.txt"), batches):
            decoder.decode(batch)
    assert sum("do not fit" in str(one.message) for one in caught) == 1


def test_searches_that_run_out_are_counted():
    with pytest.warns(UserWarning, match="ran out of budget"):
        dataset = perm2vec.Dataset("bch:127,43", labels="ml", channel="bsc", ebn0=3)
        llr = dataset.draw(0, 12)["llr"]
    with pytest.warns(UserWarning, match="ran out of budget"):
        decoder = perm2vec.Decoder("bch:127,43", decoder="near-ml")
        decoder.decode(llr)
    assert decoder.searches_out_of_budget == dataset.searches_out_of_budget > 0
