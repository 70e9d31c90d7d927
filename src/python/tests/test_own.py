"""A callable as the decoder. OwnDecoderTest has what Python and Java share."""

import gc
import json
import signal
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import perm2vec


def signs(llr):
    return llr < 0


@pytest.fixture(scope="module")
def bp(code):
    with perm2vec.Decoder(code, select="none") as plain:
        yield lambda llr: plain.decode(llr).bits


@pytest.mark.parametrize("thread_safe", [False, True])
def test_a_callable_counts_and_labels_as_the_decoder_that_it_wraps(code, words, bp, thread_safe):
    own = {"decoder": bp, "thread_safe": thread_safe}
    options = {"ebn0": 3, "errors": 50, "select": "random", "top": 4}
    [mine], [ours] = perm2vec.simulate(code, **own, **options), perm2vec.simulate(code, **options)
    assert (mine["words"], mine["bit_errors"]) == (ours["words"], ours["bit_errors"])
    assert np.array_equal(perm2vec.Labeller(code, **own).label(*words), perm2vec.Labeller(code).label(*words))
    drawn = [perm2vec.Dataset(code, **given).draw(5, 40)["labels"] for given in (own, {})]
    assert np.array_equal(*drawn)


def test_it_gets_its_own_copy_of_each_word_on_the_callers_thread(code, words):
    seen, threads = [], set()

    def spoil(llr):
        threads.add(threading.current_thread())
        seen.append(llr.copy())
        bits = signs(llr).astype(float)
        llr[:] = 0
        return bits

    with perm2vec.Decoder(code, decoder=spoil, threads=1, llr_sign="sionna") as decoder:
        assert np.array_equal(decoder.decode(-words[0]).bits, signs(words[0]))
    assert np.array_equal(np.concatenate(seen), words[0]) and seen[0].dtype == np.float32
    assert threads == {threading.current_thread()}


def test_threads_that_share_a_decoder_get_their_own_answers_and_exceptions(code, words):
    def fussy(llr):
        if np.isinf(llr).any():
            raise KeyError("infinite")
        return signs(llr)

    with perm2vec.Decoder(code, decoder=fussy) as decoder, ThreadPoolExecutor(4) as threads:
        calls = [threads.submit(decoder.decode, words[0] * (np.inf if number % 2 else 1)) for number in range(8)]
        assert all(isinstance(call.exception(), KeyError) for call in calls[1::2])
        assert all(np.array_equal(call.result().bits, signs(words[0])) for call in calls[::2])


@pytest.mark.parametrize("thread_safe", [False, True])
def test_its_exception_comes_back_with_the_work_saved(code, tmp_path, thread_safe):
    fault, calls = ZeroDivisionError("mine"), []

    def failing(llr):
        calls.append(len(llr))
        if len(calls) > 6:
            raise fault
        return signs(llr)

    options = {"ebn0": 3, "errors": 1e5, "decoder_name": "a", "thread_safe": thread_safe}
    with pytest.raises(ZeroDivisionError) as raised:
        perm2vec.simulate(code, decoder=failing, out=tmp_path / "r.json", **options)
    assert raised.value is fault and raised.traceback[-1].name == "failing"
    assert 0 < json.loads((tmp_path / "r.json").read_text())["points"][0]["words"] <= sum(calls)
    [resumed] = perm2vec.simulate(code, decoder=signs, out=tmp_path / "r.json", **options)
    assert resumed["bit_errors"] == perm2vec.simulate(code, decoder=signs, **options)[0]["bit_errors"]
    assert not list(tmp_path.glob("*.old-*"))


def test_work_without_a_name_is_set_aside_with_a_warning(code, tmp_path):
    options = {"ebn0": 3, "max_words": 200, "out": tmp_path / "r.csv"}
    perm2vec.simulate(code, decoder=lambda llr: signs(llr), **options)
    with pytest.warns(UserWarning) as said:
        [point] = perm2vec.simulate(code, decoder=lambda llr: ~signs(llr), **options)
    assert point["ber"] > 0.8 and (tmp_path / "r.csv.old-1").exists()
    assert "decoder_name" in str(said[0].message) and "Sionna" in str(said[1].message)


@pytest.mark.parametrize(
    "decoder, remedy",
    [
        (lambda llr: llr, "return llr < 0"),
        (np.sign, "return llr < 0"),
        (lambda llr: np.full(llr.shape, 0.3), "return p > 0.5"),
        (lambda llr: llr * np.nan, "returned NaN"),
        (lambda llr: signs(llr)[:, :16], r"return code.encode\(messages\)"),
        (lambda llr: signs(llr).T, "transpose"),
        (lambda llr: signs(llr)[0], "decode each row"),
        (lambda llr: (signs(llr), llr), "returned a tuple"),
        (lambda llr: None, "returned None"),
        (dict, "give an instance"),
        (5, "or a callable"),
    ],
)
def test_a_wrong_answer_gets_its_remedy(code, decoder, remedy):
    with pytest.raises(ValueError, match=remedy):
        perm2vec.simulate(code, decoder=decoder, ebn0=3)


def test_it_is_let_go_when_its_job_is_over(code):
    class Net:
        __call__ = staticmethod(signs)

    net = Net()
    alive = weakref.ref(net)
    assert perm2vec.simulate(code, decoder=net, ebn0=3).label == "bch:31,16 Net"
    with perm2vec.Decoder(code, decoder=net) as decoder:
        del net
    gc.collect()
    assert alive() is None
    with pytest.raises(ValueError, match="closed"):
        decoder.decode(np.ones(31))


def test_ctrl_c_stops_it_in_the_middle_of_a_call(script, tmp_path):
    process = script(
        """
        import signal, time
        import perm2vec

        signal.signal(signal.SIGINT, signal.default_int_handler)
        calls = []

        def slow(llr):
            calls.append(llr)
            if len(calls) == 5:
                print("started", flush=True)
                while True:
                    time.sleep(0.1)
            return llr < 0

        try:
            perm2vec.simulate("bch:15,7", decoder=slow, errors=1e9, out="r.json")
        except KeyboardInterrupt:
            print("stopped")
        """
    )
    assert process.stdout.readline() == "started\n"
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=120)[0] == "stopped\n" and process.returncode == 0
    assert json.loads((tmp_path / "r.json").read_text())["points"][0]["words"] > 0
