"""Runs the examples in the docstrings. Each public class and function must have one."""

import doctest
import importlib

import numpy as np
import pytest

import perm2vec

# These are listed by hand, so that a Python without PyTorch can skip them.
FOR_PYTORCH = ["ShardDataset", "StreamDataset", "train_ranker"]


@pytest.fixture
def run_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(target):
        names = {"perm2vec": perm2vec, "np": np, "__name__": __name__}
        # A class is searched with its methods, and the package without its members.
        found = doctest.DocTestFinder(recurse=target is not perm2vec).find(target, globs=names)
        assert any(test.examples for test in found), "it has no example"
        report = []
        for test in found:
            doctest.DocTestRunner(verbose=False).run(test, out=report.append)
        if report:
            pytest.fail("".join(report), pytrace=False)

    return run


def test_the_package(run_examples):
    run_examples(perm2vec)


@pytest.mark.parametrize("name", perm2vec.__all__)
def test_each_public_name(run_examples, name):
    if name == "plot":
        pytest.importorskip("matplotlib", reason="Matplotlib is not installed").use("agg")
    run_examples(getattr(perm2vec, name))


@pytest.mark.parametrize("name", FOR_PYTORCH)
def test_each_name_for_pytorch(run_examples, name):
    pytest.importorskip("torch", reason="PyTorch is not installed")
    module = importlib.import_module("perm2vec.torch")
    assert module.__all__ == FOR_PYTORCH
    run_examples(getattr(module, name))
