import numpy as np
import pytest

import perm2vec


@pytest.fixture(scope="module")
def ldpc():
    return perm2vec.Code("nr-ldpc:60,28")


def test_posteriors_are_the_commands_and_keep_the_leading_axes(ldpc, command, tmp_path):
    llr, _ = perm2vec.Channel(ldpc, 2, seed=3).draw(12)
    np.save(tmp_path / "in.npy", llr)
    command("decode --code nr-ldpc:60,28 --schedule layered --iterations 3 --output llr",
            "--in", tmp_path / "in.npy", "--out", tmp_path / "out.npy")
    decoded = perm2vec.Decoder(ldpc, schedule="layered", iterations=3, output="llr").decode(llr.reshape(3, 4, 60))
    assert decoded.llr.dtype == np.float32
    np.testing.assert_allclose(decoded.llr, np.load(tmp_path / "out.npy").reshape(3, 4, 60), atol=1e-5)
    assert np.array_equal(decoded.bits, decoded.llr < 0)
    assert not (decoded.certified & ~decoded.is_codeword).any()
    assert perm2vec.Decoder(ldpc).decode(llr).llr is None
    with pytest.raises(ValueError, match="no soft output"):
        perm2vec.Decoder(ldpc, select="guess", output="llr")
    with pytest.raises(ValueError, match="output has no effect"):
        perm2vec.simulate(ldpc, output="llr")


def test_a_graph_is_an_array_or_a_file_or_a_list_of_them(ldpc, tmp_path):
    llr, _ = perm2vec.Channel(ldpc, 2, seed=3).draw(40)
    np.save(tmp_path / "graph.npy", ldpc.h[1:])
    expected = perm2vec.Decoder(ldpc, drop_check=0, iterations=4).decode(llr)
    assert not np.array_equal(expected.bits, perm2vec.Decoder(ldpc, iterations=4).decode(llr).bits)
    for graph in ldpc.h[1:], ldpc.h[1:].tolist(), tmp_path / "graph.npy":
        assert np.array_equal(perm2vec.Decoder(ldpc, graph=graph, iterations=4).decode(llr).bits, expected.bits)
    both = perm2vec.Decoder(ldpc, graph=[ldpc.h[:-1], tmp_path / "graph.npy"], iterations=4).decode(llr)
    assert np.array_equal(both.runs, 2 * expected.runs)
    spoilt = ldpc.h.copy()
    spoilt[7, 0] ^= 1
    with pytest.raises(ValueError, match="row 7, counted from 0, is no check"):
        perm2vec.Decoder(ldpc, graph=spoilt)
