import json
import re
from pathlib import Path

import numpy as np
import pytest

import perm2vec

torch = pytest.importorskip("torch", reason="PyTorch is not installed")

from perm2vec.torch import ShardDataset, StreamDataset  # noqa: E402


@pytest.mark.parametrize("dtype", [torch.float32, torch.bfloat16, torch.float64, torch.int16])
def test_tensors_give_tensors(code, words, dtype):
    whole = np.rint(words[0])
    decoder = perm2vec.Decoder(code)
    llr = torch.tensor(whole.T, dtype=dtype, requires_grad=dtype.is_floating_point).T
    assert torch.equal(decoder.decode(llr).bits, torch.from_numpy(decoder.decode(whole).bits))
    with pytest.raises(ValueError, match=r"\.cpu\(\)"):
        decoder.decode(llr.to("meta"))


@pytest.mark.parametrize("options", [{}, {"group": "affine", "sweep": 11}, {"labels": "ml", "channel": "rayleigh"}])
def test_shards_hold_what_a_dataset_draws(code, tmp_path, options):
    with perm2vec.Dataset(code, ebn0=[2, 4], shard_size=20, **options) as dataset:
        assert dataset.write(tmp_path, 50)
        drawn = dataset.draw(0, 50)
    shards = ShardDataset(tmp_path)
    order = [49, 0, 21, 20, -2]
    assert repr(shards).endswith("50 words>") and "bch:31,16" in repr(StreamDataset(code))
    assert len(shards) == 50 and shards[order].keys() == drawn.keys()
    for name, array in drawn.items():
        assert np.array_equal(shards[order][name], array[order])
        assert np.array_equal([item[name].numpy() for item in shards], array)
    if "shortlists" in drawn:
        labeller = perm2vec.Labeller(code, group="affine")
        assert np.array_equal(labeller.sweep(drawn["llr"], 11), drawn["shortlists"])
        assert np.array_equal(labeller.label(drawn["llr"], drawn["codewords"], drawn["shortlists"]), drawn["labels"])


def test_a_damaged_or_unfinished_folder_is_named(code, tmp_path):
    dataset = perm2vec.Dataset(code, shard_size=10)
    assert not dataset.write(tmp_path, 20, shard="0/2")
    with pytest.raises(ValueError, match="not finished"):
        ShardDataset(tmp_path)
    assert dataset.write(tmp_path, 20) and perm2vec.check_dataset(tmp_path) == []
    (tmp_path / "llr-00001.npy").write_bytes((tmp_path / "llr-00001.npy").read_bytes()[:-4])
    with pytest.raises(ValueError, match="llr-00001.npy is missing or damaged"):
        ShardDataset(tmp_path)[15]
    assert "llr-00001.npy" in perm2vec.check_dataset(tmp_path)[0]


@pytest.mark.slow
def test_forked_workers_share_the_words_out(code, script, tmp_path):
    perm2vec.Dataset(code, shard_size=200).write(tmp_path / "data", 600)
    process = script(
        """
        import json, sys
        from torch.utils.data import DataLoader
        from perm2vec.torch import ShardDataset, StreamDataset

        def firsts(loader):
            return sorted(value for batch in loader for value in batch["llr"][:, 0].tolist())

        stored = firsts(DataLoader(ShardDataset("data"), batch_size=64, shuffle=True, num_workers=2))
        stream = StreamDataset("bch:31,16", words=600)
        loader = DataLoader(stream, batch_size=64, num_workers=2, persistent_workers=True)
        fresh = firsts(loader)
        stream.set_epoch(1)
        print(json.dumps([stored, fresh, firsts(loader), "jpype" in sys.modules]))
        """
    )
    out, errors = process.communicate(timeout=300)
    assert process.returncode == 0, errors
    stored, fresh, later, needed_java = json.loads(out)
    assert stored == fresh and len(set(fresh + later)) == 1200 and not needed_java


def test_ranks_get_equal_shares_of_distinct_words(code, monkeypatch):
    stream = StreamDataset(code, words=50, batch_size=10)
    monkeypatch.setattr(torch.distributed, "is_initialized", lambda: True)
    monkeypatch.setattr(torch.distributed, "get_world_size", lambda: 4)
    shares = []
    for rank in range(4):
        monkeypatch.setattr(torch.distributed, "get_rank", lambda: rank)
        shares.append(torch.cat([batch["llr"][:, 0] for batch in stream]))
    assert [len(share) for share in shares] == [20] * 4 and len(torch.cat(shares).unique()) == 80


def test_a_loader_that_forks_after_the_jvm_started_says_so(code):
    with pytest.raises(RuntimeError, match="spawn"):
        list(torch.utils.data.DataLoader(StreamDataset(code, words=10), num_workers=1, timeout=60))


@pytest.mark.slow
def test_the_example_beats_random_selection(script, command, tmp_path):
    process = script((Path(__file__).parents[1] / "examples" / "train_ranker.py").read_text())
    out, errors = process.communicate(timeout=600)
    assert process.returncode == 0, errors
    random, trained = map(float, re.findall(r"BER (\S+)", out))
    assert trained < random / 2
    line = "simulate --code bch:63,45 --ebn0 4 --seed 2 --weights"
    [point] = command(line, tmp_path / "ranker.safetensors")["points"]
    assert point["ber"] == pytest.approx(trained, rel=0.01)
