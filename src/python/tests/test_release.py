"""Release 0.2.0, as its own build showed it. Never record its files again."""

import dataclasses
import hashlib
import inspect
import json
import re
from pathlib import Path

import numpy as np
import pytest

import perm2vec

RELEASE = Path(__file__).resolve().parents[2] / "test/resources/release/d9e6ea1"


def pinned(name):
    return (RELEASE / name).read_text().splitlines()


def signature(name, function):
    """A line for each parameter, with its place unless it is a keyword only, and one for those without a default."""
    parameters = list(inspect.signature(function).parameters.values())
    named = [one for one in parameters if one.kind not in (one.VAR_KEYWORD, one.VAR_POSITIONAL)]
    yield f"{name} needs {[one.name for one in named if one.default is one.empty]}"
    for place, one in enumerate(named):
        default = "" if one.default is one.empty else f"={one.default!r}"
        yield f"{name} takes {one.name}{default}" + ("" if one.kind is one.KEYWORD_ONLY else f" at {place}")


def names(module):
    for name in module.__all__:
        value = getattr(module, name)
        yield from signature(name, value.__init__ if inspect.isclass(value) else value)
        if dataclasses.is_dataclass(value):
            yield from (f"{name}.{field.name}" for field in dataclasses.fields(value))
        for member, method in inspect.getmembers(value) if inspect.isclass(value) else []:
            if not member.startswith("_") or member in ("__enter__", "__len__", "__getitem__", "__iter__"):
                own = inspect.isfunction(method) and method.__module__.startswith("perm2vec")
                yield from signature(f"{name}.{member}", method) if own else [f"{name}.{member}"]


def keywords():
    """Those that no signature shows, as the refusal of another lists them."""
    for function in (perm2vec.simulate, perm2vec.Dataset, perm2vec.Labeller, perm2vec.Ranker):
        with pytest.raises(TypeError) as refusal:
            function("bch:7,4", nonsense=1)
        listed = str(refusal.value).partition("choose from")[2]
        yield from (f"{function.__name__} takes {keyword}" for keyword in re.findall(r"\w+", listed))


def shown(value):
    if isinstance(value, np.ndarray):
        return f"{value.dtype} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()[:16]}"
    # The last digits of a rate pass through the platform's exp and log.
    return f"float {value:.6g}" if isinstance(value, float) else f"{type(value).__name__} {value}"


def answers(folder):
    """Dictionaries of all that each part of the package gives back."""
    code = perm2vec.Code("bch:28,13", bit_order="msb-first", parity="first", field_polynomial=0x29)
    members = ("n", "k", "distance", "permutation_count", "h", "message_positions", "permutations")
    yield "Code", {name: getattr(code, name) for name in members}
    codewords = code.encode(np.eye(13))
    yield "encode", {"codewords": codewords, "llr": perm2vec.Channel(code, 3, channel="rayleigh").send(codewords)}
    llr, sent = perm2vec.Channel("bch:31,16", 3, seed=7).draw(200, first=5)
    yield "draw", {"llr": llr, "sent": sent}
    for options in ({}, {"decoder": "near-ml"}, {"decoder": "min-sum", "select": "random", "top": 2, "post": "osd:1"}):
        with perm2vec.Decoder("bch:31,16", **options) as decoder:
            yield f"decode {options}", {**dataclasses.asdict(decoder.decode(llr)), "n": decoder.code.n}
    with perm2vec.Labeller("bch:31,16", group="affine") as labeller:
        listed = labeller.sweep(llr, 8)
        labels = labeller.label(llr, sent, listed)
        yield "Labeller", {"sweep": listed, "labels": labels, "group": labeller.code.permutation_count}
    inputs = perm2vec.compact_inputs("bch:31,16", llr, [0, 9])
    yield "compact_inputs", {"inputs": inputs}
    layers = [(np.eye(1, inputs.shape[-1]), np.zeros(1))] + [(np.ones((1, 1)), np.zeros(1))]
    perm2vec.save_compact(folder / "m.safetensors", "bch:31,16", layers, 0.5)
    with perm2vec.Ranker("bch:31,16", weights=folder / "m.safetensors", top=2) as ranker:
        yield "Ranker", {"top": ranker.top, "best": ranker.rank(llr)}
    for options in ({}, {"group": "affine", "sweep": 8}, {"labels": "ml"}):
        with perm2vec.Dataset("bch:15,7", ebn0=[2, 4], seed=7, **options) as dataset:
            yield f"Dataset {options}", {**dataset.draw(3, 50), "group": dataset.code.permutation_count}
    with perm2vec.Dataset("bch:15,7") as dataset:
        yield "write", {"complete": dataset.write(folder / "d", 9), "problems": perm2vec.check_dataset(folder / "d")}
    for options in ({"decoder": "near-ml", "channel": "bsc"}, {"sampling": "stratified"}):
        points = perm2vec.simulate("bch:15,7", ebn0=3, errors=50, seed=7, **options)
        kind = list if isinstance(points, list) else type(points)
        yield f"simulate {options}", {**points[0], "seconds": type(points[0]["seconds"]), "all": kind}


def results(folder):
    return [f"{part} {key}: {shown(value)}" for part, values in answers(folder) for key, value in values.items()]


def test_every_name_and_keyword_is_still_there():
    assert set(pinned("python-api.txt")) - {*names(perm2vec), *keywords()} == set()


def test_results_are_unchanged(tmp_path):
    assert set(pinned("python-results.txt")) - set(results(tmp_path)) == set()


def test_the_datasets_for_pytorch_are_still_there():
    module = pytest.importorskip("perm2vec.torch", reason="PyTorch is not installed")
    assert set(pinned("python-torch-api.txt")) - set(names(module)) == set()
    stored = RELEASE / "stored/affine"
    words = module.ShardDataset(stored)
    assert words.settings == json.loads((stored / "manifest.json").read_text())["settings"]
    assert np.array_equal(words[:]["llr"].numpy(), np.load(stored / "llr-00000.npy"))
    assert words[0].keys() == {"llr", "codewords", "ebn0", "labels", "shortlists"}
