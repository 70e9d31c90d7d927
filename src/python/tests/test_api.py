import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import perm2vec
from perm2vec import _arrays

HAMMING = [[1, 0, 1, 1, 1, 0, 0], [1, 1, 1, 0, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]]


@pytest.fixture(scope="module")
def decoder(code):
    with perm2vec.Decoder(code, select="random", top=3, backend="cpu", threads=2) as decoder:
        yield decoder


@pytest.mark.parametrize(
    "source, options",
    [
        ("bch:15,7", {"bit_order": "msb-first", "parity": "first", "field_polynomial": 0x19}),
        ("bch:28,13", {"group": "affine"}),
        (np.array(HAMMING, float).T, {"transpose": True}),
        (HAMMING, {"generator": True, "encoding": "systematic", "permutations": [[1, 2, 3, 4, 5, 6, 0]]}),
    ],
)
def test_a_code_checks_what_it_encodes(source, options):
    code = pickle.loads(pickle.dumps(perm2vec.Code(source, **options)))
    messages = np.random.default_rng(1).integers(2, size=(2, 5, code.k))
    codewords = code.encode(messages)
    assert codewords.shape == (2, 5, code.n)
    assert not (codewords @ code.h.T % 2).any()
    assert np.array_equal(codewords[..., code.message_positions], messages)
    llr = perm2vec.Channel(code, 15).send(codewords)
    assert np.array_equal(perm2vec.Decoder(code).decode(llr).messages, messages)


def test_decoding_is_that_of_the_command(decoder, words, command, tmp_path):
    np.save(tmp_path / "llr.npy", words[0])
    files = ["--in", tmp_path / "llr.npy", "--out", tmp_path / "out.npy"]
    report = command("decode --code bch:31,16 --select random --top 3", *files)
    out = decoder.decode(words[0])
    assert np.array_equal(out.bits, np.load(tmp_path / "out.npy"))
    assert (out.is_codeword.sum(), out.certified.sum()) == (report["codewords"], report["certified"])
    assert set(out.runs) == {0, 3}


def read_only(array):
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    "change",
    [
        *(lambda x, dtype=dtype: x.astype(dtype) for dtype in ("f2", "f8", ">f4", "i1", "i8", np.longdouble)),
        np.asfortranarray,
        lambda x: np.repeat(x, 2, axis=1)[:, ::2],
        lambda x: x[::-1].copy()[::-1],
        lambda x: read_only(x.copy()),
        lambda x: np.frombuffer(b"." + x.tobytes(), np.float32, offset=1).reshape(x.shape),
        lambda x: x.tolist(),
    ],
)
def test_any_type_and_layout_decodes_alike(decoder, words, change):
    whole = np.rint(words[0])
    assert np.array_equal(decoder.decode(change(whole)).bits, decoder.decode(whole).bits)


def test_leading_axes_are_kept(decoder, words):
    flat = decoder.decode(words[0])
    assert np.array_equal(decoder.decode(words[0].reshape(3, 100, 31)).runs, flat.runs.reshape(3, 100))
    assert np.array_equal(decoder.decode(words[0][0]).bits, flat.bits[0])
    assert decoder.decode(words[0][:0]).messages.shape == (0, 16)


def test_contiguous_float32_is_shared_with_java(words):
    llr = words[0].copy()
    [(_, _, [buffer])] = _arrays.pieces(_arrays.Words(llr, _arrays.soft(llr, "llr"), 31, "llr").rows)
    llr[1, 2] = 12345
    assert buffer.get(33) == 12345


def test_a_batch_past_the_size_of_a_buffer_decodes_alike(decoder, words, monkeypatch):
    whole = decoder.decode(words[0]).bits
    monkeypatch.setattr(_arrays, "PIECE_BYTES", 1000)
    assert np.array_equal(decoder.decode(words[0]).bits, whole)


def test_threads_share_a_decoder(decoder, words):
    with ThreadPoolExecutor(4) as threads:
        results = list(threads.map(lambda _: decoder.decode(words[0]).bits, range(12)))
    assert np.array_equal(results, [decoder.decode(words[0]).bits] * 12)


def test_another_convention_draws_a_warning(code, words):
    with pytest.warns(UserWarning, match='bit_order="msb-first"'):
        perm2vec.Decoder(code).decode(words[0][:, ::-1])


def test_sign_and_scale_can_be_given(code, words):
    sigma = (31 / 32 / 10 ** 0.4) ** 0.5
    expected = perm2vec.Decoder(code).decode(words[0]).bits
    for given in (sigma, "auto"):
        found = perm2vec.Decoder(code, llr_sign="sionna", sigma=given).decode(-words[0] * sigma**2 / 2).bits
        assert (found == expected).all(axis=1).mean() > 0.99


@pytest.mark.parametrize(
    "mistake, cause",
    [
        (lambda code: perm2vec.Code("bch:63,44"), "45"),
        (lambda code: perm2vec.Code("no-such.alist"), "nor a file that exists"),
        (lambda code: perm2vec.Code([[1, 256, 1]]), "only 0 and 1"),
        (lambda code: perm2vec.Code([1, 1]), "rows and columns"),
        (lambda code: perm2vec.Code(HAMMING, permutations=[[1, 0, 2, 3, 4, 5, 6]]), "not an automorphism"),
        (lambda code: code.encode(np.full(16, 0.5)), "only 0 and 1"),
        (lambda code: perm2vec.Decoder(code, select="best"), "adaptive"),
        (lambda code: perm2vec.Decoder(code, top=1.5), "whole number"),
        (lambda code: perm2vec.Decoder(code, weights="no-such.safetensors"), "no such file"),
        (lambda code: perm2vec.Decoder(code).decode(np.zeros((31, 4))), "transposed"),
        (lambda code: perm2vec.Decoder(code).decode([[0] * 31, [np.nan] * 31]), "word 1 holds NaN"),
        (lambda code: perm2vec.Decoder(code).decode(np.zeros(31, complex)), "real numbers"),
        (lambda code: perm2vec.Decoder(code).decode(np.zeros(31, bool)), "holds bits"),
        (lambda code: perm2vec.Labeller(code).label(np.ones(31), np.eye(31)[0]), "not a codeword"),
        (lambda code: perm2vec.Labeller(code).label(np.ones((2, 31)), np.zeros((3, 31))), "shape"),
        (lambda code: perm2vec.Labeller(code).label(np.ones(31), np.zeros(31), [155]), "0 to 154"),
        (lambda code: perm2vec.Labeller(code, select="gps"), "select has no effect"),
        (lambda code: perm2vec.Ranker(code, select="all"), "or compact"),
        (lambda code: perm2vec.simulate(code, ebn0="1:3"), "a number"),
        (lambda code: perm2vec.simulate(code, sigma=1), "no effect"),
    ],
)
def test_bad_input_is_named(code, mistake, cause):
    with pytest.raises(ValueError, match=cause):
        mistake(code)


def test_an_unknown_keyword_and_a_closed_decoder_are_named(code):
    with pytest.raises(TypeError, match="max_words"):
        perm2vec.simulate(code, maxwords=5)
    with perm2vec.Decoder(code) as decoder:
        pass
    with pytest.raises(ValueError, match="closed"):
        decoder.decode(np.ones(31))


def test_a_label_says_whether_bp_decodes_the_permuted_word(code, words):
    llr, sent = words[0][:40], words[1][:40]
    labels = perm2vec.Labeller(code).label(llr, sent)
    out = perm2vec.Decoder(code, select="none").decode(llr[:, code.permutations])
    assert np.array_equal(labels, (out.bits == sent[:, code.permutations]).all(axis=2))
    assert 0.3 < labels.mean() < 0.95


@pytest.mark.parametrize("options", [{}, {"select": "gps"}, {"group": "affine"}])
def test_the_best_ranked_permutation_is_the_one_that_decodes(code, words, options):
    llr, sent = words
    ranker = perm2vec.Ranker(code, top=2, **options)
    labels = perm2vec.Labeller(ranker.code).label(llr, sent, ranker.rank(llr))
    out = perm2vec.Decoder(code, top=1, **options).decode(llr)
    assert np.array_equal(labels[:, 0], (out.bits == sent).all(axis=1))


def test_a_simulation_is_that_of_the_command(code, command, tmp_path):
    seen = []
    options = {"ebn0": [2, 3], "select": "none", "max_words": 1e3, "channel": "bsc", "errors": 10**6}
    points = perm2vec.simulate(code, out=tmp_path / "r.json", progress=lambda *state: seen.append(state), **options)
    line = "simulate --code bch:31,16 --ebn0 2,3 --select none --max-words 1k --channel bsc --errors 1M"
    for point, expected in zip(points, command(line)["points"], strict=True):
        assert all(value == expected[key] for key, value in point.items() if key != "seconds")
    assert seen[-1][0] == 1 and "3.00 dB" in seen[-1][1]
    llr, sent = perm2vec.Channel(code, 3, channel="bsc").draw(1000)
    assert (perm2vec.Decoder(code, select="none").decode(llr).bits != sent).sum() == points[1]["bit_errors"]


def test_an_exception_from_progress_stops_a_simulation_with_its_work_saved(code, tmp_path):
    with pytest.raises(ZeroDivisionError):
        perm2vec.simulate(code, errors=1e12, max_words=1e12, out=tmp_path / "r.json", progress=lambda *_: 1 / 0)
    assert (tmp_path / "r.json.checkpoint").exists()


def test_a_saved_network_ranks_by_its_own_scores(code, words, tmp_path):
    random = np.random.default_rng(2)
    inputs = perm2vec.compact_inputs(code, words[0], range(155))
    hidden, last = (random.normal(size=(9, 46)), random.normal(size=9)), (random.normal(size=(1, 9)), np.zeros(1))
    perm2vec.save_compact(tmp_path / "m.safetensors", code, [hidden, last], 0.25)
    x = inputs @ hidden[0].T + hidden[1]
    scores = (np.maximum(x, 0.25 * x) @ last[0].T)[..., 0]
    best = perm2vec.Ranker(code, weights=tmp_path / "m.safetensors").rank(words[0])
    assert np.allclose(np.take_along_axis(scores, best, 1)[:, 0], scores.max(axis=1), atol=1e-3)
    with pytest.raises(ValueError, match="46 inputs"):
        perm2vec.save_compact(tmp_path / "bad.safetensors", code, [last], 0.25)
