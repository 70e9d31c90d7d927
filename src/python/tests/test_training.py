"""PyTorch's modules as decoders, and rankers for them."""

import re
import runpy
from pathlib import Path

import numpy as np
import pytest

import perm2vec

torch = pytest.importorskip("torch", reason="PyTorch is not installed")

from perm2vec.torch import train_ranker  # noqa: E402

EXAMPLES = Path(__file__).parents[1] / "examples"


def test_a_module_gets_tensors_on_its_device_in_evaluation_mode_without_gradients(code):
    seen = set()

    class Net(torch.nn.Module):
        def __init__(self):
            super().__init__()
            self.layer = torch.nn.Linear(1, 1, device="meta")
            self.frozen = torch.nn.Dropout().eval()

        def forward(self, llr):
            seen.add((llr.device.type, llr.dtype, torch.is_grad_enabled(), self.layer.training))
            return torch.zeros(llr.shape, requires_grad=True)

    net = Net()
    for decoder in (net, net.forward):
        assert perm2vec.simulate(code, decoder=decoder, ebn0=3, errors=5).decoder == "Net"
    assert seen == {("meta", torch.float32, False, False)}
    assert net.training and net.layer.training and not net.frozen.training


@pytest.mark.parametrize(
    "name, options", [("bch:31,16", {"decoder": "min-sum", "group": "affine"}), ("rm:2,5", {})]
)
@pytest.mark.slow
def test_the_error_names_a_trainer_that_beats_chance(name, options, tmp_path):
    with pytest.raises(ValueError, match="perm2vec.torch.train_ranker"):
        perm2vec.Decoder(name, select="compact", **options)
    state = torch.get_rng_state()
    with torch.no_grad():
        weights = train_ranker(name, tmp_path / "r.safetensors", ebn0=3, words=8000, hidden=64, **options)
    assert torch.equal(state, torch.get_rng_state())
    ranked, random = (
        perm2vec.simulate(name, ebn0=3, seed=2, errors=500, **options, **more)[0]
        for more in ({"weights": weights}, {"select": "random"})
    )
    assert ranked["fer_high"] < random["fer_low"]


def test_training_says_when_there_is_nothing_to_learn(code, tmp_path):
    out = tmp_path / "r.safetensors"
    with pytest.raises(ValueError, match="no permutation changes"):
        train_ranker(code, out, decoder=lambda llr: llr < 0, words=200)
    with pytest.raises(ValueError, match="cannot write"):
        train_ranker(code, tmp_path / "absent" / "r")
    coin, strong = np.random.default_rng(1), perm2vec.Decoder(code, decoder="osd:1")

    def moody(llr):
        return strong.decode(llr).bits ^ coin.integers(2, size=(len(llr), 1))

    with pytest.warns(UserWarning, match="not measurably better"):
        train_ranker(code, out, decoder=moody, words=400, epochs=1, threads=1)


def run_example(name, capsys, monkeypatch, folder):
    """The error rates that it prints."""
    monkeypatch.chdir(folder)
    monkeypatch.setattr("sys.argv", [name, "--small"])
    runpy.run_path(str(EXAMPLES / name), run_name="__main__")
    return [float(rate) for rate in re.findall(r"FER (\S+)", capsys.readouterr().out)]


@pytest.mark.slow
def test_the_neural_example_gains_at_each_step(capsys, monkeypatch, tmp_path):
    pytest.importorskip("matplotlib", reason="Matplotlib is not installed").use("agg")
    alone, permuted, ranked, ml = run_example("neural_min_sum.py", capsys, monkeypatch, tmp_path)
    assert alone > 1.5 * permuted > 2.25 * ranked > ml and (tmp_path / "neural_min_sum.png").exists()


@pytest.mark.slow
def test_sionnas_bp_has_the_error_rate_of_ours(capsys, monkeypatch, tmp_path):
    pytest.importorskip("sionna", reason="Sionna is not installed")
    rates = run_example("sionna_decoder.py", capsys, monkeypatch, tmp_path)
    assert rates[:2] == pytest.approx(rates[2:], abs=0.005) and rates[1] < rates[0] / 3
