"""What a GPU's owner meets in Python. scripts/check-cuda sets up NVIDIA's wheels and the stand-in, and runs this."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from conftest import SOURCE

HOME = Path(os.environ["STANDIN_HOME"])
FOUR_GPUS = {"LD_LIBRARY_PATH": str(HOME), "PERM2VEC_CACHE": str(HOME / "cache"), "STANDIN_DEVICES": "4"}

# The calls with which the CUDA runtime, and so PyTorch, chooses and finds its device.
DRIVER = """
    import ctypes

    cuda = ctypes.CDLL("libcuda.so.1")
    cuda.cuInit(0)

    def set_device(number):
        context = ctypes.c_void_p()
        assert cuda.cuDevicePrimaryCtxRetain(ctypes.byref(context), number) == cuda.cuCtxSetCurrent(context) == 0

    def current_device():
        number = ctypes.c_int()
        return number.value if cuda.cuCtxGetDevice(ctypes.byref(number)) == 0 else None

    def opened():
        flags, active = ctypes.c_uint(), [ctypes.c_int() for _ in range(4)]
        for number in range(4):
            assert cuda.cuDevicePrimaryCtxGetState(number, ctypes.byref(flags), ctypes.byref(active[number])) == 0
        return [number for number in range(4) if active[number].value]
"""


def printed(process):
    out, err = process.communicate()
    assert process.returncode == 0, err
    return out.splitlines()


def in_environment(major, *arguments):
    """Runs the Python of a virtual environment that has NVIDIA's wheel, and is not activated."""
    variables = {**os.environ, "PYTHONPATH": str(SOURCE)}
    python = HOME.parent / f"cuda{major}" / "bin" / "python"
    return subprocess.check_output([python, "-B", *arguments], env=variables, text=True)


@pytest.mark.parametrize("major", [12, 13])
def test_the_command_finds_the_real_compiler_and_compiles_with_it(major):
    found = json.loads(in_environment(major, "-m", "perm2vec", "devices", "--json"))["nvrtc"]
    assert any(line.startswith(f"NVRTC {major}.") and ", for sm_" in line for line in found["devices"]), found


@pytest.mark.parametrize("major", [12, 13])
def test_so_does_the_package(major):
    program = "from perm2vec import _jvm; print(_jvm.java('org.perm2vec.internal.backend.Compilers').describe())"
    found = in_environment(major, "-c", program)
    assert f"NVRTC {major}." in found and "cannot compile" not in found


@pytest.mark.parametrize("device", [1, None])
def test_every_call_leaves_the_callers_context_as_it_was(script, device):
    program = DRIVER + f"""
    import perm2vec

    if {device}:
        set_device({device})
    code = perm2vec.Code("bch:31,16")
    llr, _ = perm2vec.Channel(code, 2).draw(40)
    for scorer in ["cuda", "cublas"]:
        with perm2vec.Decoder(code, select="compact", backend="cuda", scorer=scorer) as decoder:
            print(current_device())
            for words in [llr[:1], llr]:
                decoder.decode(words)
                print(current_device())
        print(current_device())
    perm2vec.simulate(code, select="none", ebn0=2, max_words=100, backend="cuda")
    print(current_device())
    with perm2vec.Dataset(code, backend="cuda") as dataset:
        dataset.draw(0, 2)
        print(current_device())
    print(current_device())
    print(opened())
    """
    assert printed(script(program, **FOUR_GPUS)) == [str(device)] * 11 + ["[0, 1, 2, 3]"]


def test_a_stream_opens_only_its_ranks_gpu(script):
    program = DRIVER + """
    import torch
    from perm2vec.torch import StreamDataset

    def report(batch):
        return opened()

    if __name__ == "__main__":
        # The workers are forked, so each asks a driver of its own.
        for options in [{}, {"devices": [0, 3]}]:
            stream = StreamDataset("bch:31,16", words=4, batch_size=2, **options)
            print(list(torch.utils.data.DataLoader(stream, batch_size=None, num_workers=2, collate_fn=report)))
        torch.cuda.is_initialized, torch.cuda.current_device = lambda: True, lambda: 1
        stream = StreamDataset("bch:31,16", words=2, batch_size=2)
        print(list(torch.utils.data.DataLoader(stream, batch_size=None, num_workers=1, collate_fn=report)))
    """
    lines = printed(script(program, LOCAL_RANK="2", **FOUR_GPUS))
    assert lines == ["[[2], [2]]", "[[0, 3], [0, 3]]", "[[1]]"]
