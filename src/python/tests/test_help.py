"""What the package says of itself."""

import inspect
import pickle
import pydoc
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import build_backend
import perm2vec
from perm2vec import _jvm, _keywords


def documented(target):
    return dict(re.findall(r"^  (\w+)(?:=(.*))?\n {6}\S", target.__doc__, re.MULTILINE))


@pytest.mark.parametrize(
    "target, refused",
    [
        (perm2vec.Code, ""),
        (perm2vec.Decoder, ""),
        (perm2vec.simulate, "in_format llr_sign sigma output"),
        (perm2vec.Labeller, "select top post scorer output"),
        (perm2vec.Ranker, "post output"),
        (perm2vec.Dataset, "select top post scorer in_format llr_sign sigma output"),
    ],
)
def test_help_lists_every_keyword(target, refused):
    with pytest.raises(TypeError) as refusal:
        target("bch:7,4", nonsense=1)
    taken = set(re.findall(r"\w+", str(refusal.value).partition("choose from")[2]))
    assert set(documented(target)) == taken - set(refused.split())
    assert not re.search(r"command line|--[a-z]|`perm2vec [a-z]", pydoc.render_doc(target))


def test_help_gives_the_defaults_that_java_declares():
    options = _jvm.java("org.perm2vec.internal.option.Options")
    for target, declared in [(perm2vec.Dataset, options.FOR_DATASET), (perm2vec.simulate, options.FOR_SIMULATION)]:
        usual = {str(one.name()).replace("-", "_"): one.fallback() for one in [*options.ALL, *declared]}
        shown = {**documented(perm2vec.Code), **documented(perm2vec.Decoder), **documented(target)}
        for keyword, text in shown.items():
            java = re.sub(r"\.0\b|^(None|inf|\[])$", "", str(usual[keyword]))
            assert text.strip('"').lower() == java.lower(), keyword
    assert "top=1" in _keywords.RANKER


def test_every_object_says_what_it_is(code, words):
    decoder = perm2vec.Decoder(code, select="random", top=2)
    made = {
        "Code": code,
        "Channel": perm2vec.Channel(code, 2.5),
        "Curve": perm2vec.simulate(code, ebn0=2, errors=1),
        "Dataset": perm2vec.Dataset(code),
        "Decoder": decoder,
        "Labeller": perm2vec.Labeller(code),
        "Ranker": perm2vec.Ranker(code),
    }
    classes = {name for name in perm2vec.__all__ if inspect.isclass(getattr(perm2vec, name))}
    assert classes == {*made, "Decoded"}
    assert all(repr(one).startswith(f"<{name} ") and "bch:31,16" in repr(one) for name, one in made.items())
    assert re.fullmatch(r"<Decoded bits \(300, 31\): 2\d\d of 300 words are codewords>", repr(decoder.decode(words[0])))
    assert perm2vec.__version__ == ElementTree.parse(Path(__file__).parents[3] / "pom.xml").findtext("{*}version")


@pytest.mark.parametrize("name, options", [("bch:28,13", {"parity": "first"}), ("polar:32,10", {"crc": 0xB}),
                                           ("nr-ldpc:60,28", {})])
def test_g_encodes(name, options):
    code = perm2vec.Code(name, **options)
    messages = np.random.default_rng(1).integers(2, size=(9, code.k))
    assert np.array_equal(messages @ code.g % 2, code.encode(messages))
    assert code.rate == code.g.shape[0] / code.g.shape[1] < 1


def test_a_curve_is_a_list_that_names_its_decoder_and_shows_as_a_table(code):
    curve = pickle.loads(pickle.dumps(perm2vec.simulate(code, ebn0=[1, 2], select="random", top=2, label="a<b")))
    assert (curve.label, curve.decoder, curve.settings["top"]) == ("a<b", "random+bp top 2", 2)
    assert curve == list(curve) and str(curve) == str(list(curve))
    table = ElementTree.fromstring(curve._repr_html_())
    cells = [[cell.text for cell in row] for row in table.iter("tr")]
    assert table.findtext("caption") == "a<b" and cells[2][cells[0].index("FER")] == f"{curve[1]['fer']:.2e}"
    assert repr(curve).splitlines()[3].split() == cells[2]


def test_the_build_takes_only_its_own_setting():
    assert build_backend.wants_dl4j({"dl4j": "yes"}) and not build_backend.wants_dl4j(None)
    with pytest.raises(ValueError, match="dl4j=yes"):
        build_backend.wants_dl4j({"dl4j": "please"})
