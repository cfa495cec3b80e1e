"""On a real cluster of worker processes."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import distributed
import numpy as np
import pytest

import miranda
from miranda import _dask

WAVES = ["sin(9*x) = y/7", "sin(8*y) = x/9"], (-5, 5)


@pytest.fixture(scope="module")
def client():
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    # Even without a dashboard, the scheduler would serve HTTP on all interfaces.
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def expected():
    return miranda.solve(*WAVES, check=False)


@pytest.fixture
def generations(monkeypatch):
    """That of each shard submitted."""
    seen, submit = [], _dask._Run._submit

    def spy(run, shards, generation):
        seen.extend([generation] * len(shards))
        submit(run, shards, generation)

    monkeypatch.setattr(_dask._Run, "_submit", spy)
    monkeypatch.setattr(_dask, "SHARDS_PER_THREAD", 1)
    return seen


def assert_same(result, expected):
    assert result.verified and result.complete
    assert result.statement_sha256 == expected.statement_sha256
    ours, theirs = (np.unique(r.points().round(7), axis=0) for r in (result, expected))
    assert len(result.roots) == len(expected.roots) and np.allclose(ours, theirs)


def test_shards_that_run_long_are_split_again(client, expected, generations, monkeypatch):
    advance, first = _dask._advance, _dask.FIRST_SLICE

    def hurried(shard, search, seconds, end, version):
        return advance(shard, search, 0 if seconds == first else seconds, end, version)

    monkeypatch.setattr(_dask, "_advance", hurried)
    assert_same(miranda.solve(*WAVES, client=client), expected)
    assert generations.count(0) == 2 and max(generations) > 0


def test_a_killed_worker_costs_no_root(client, expected, generations, monkeypatch, tmp_path):
    mark, advance = tmp_path / "killed", _dask._advance

    def fatal(shard, search, seconds, end, version):
        try:
            mark.touch(exist_ok=False)
        except FileExistsError:
            return advance(shard, search, seconds, end, version)
        advance(shard, search, 0.01, end, version)
        os.kill(os.getpid(), signal.SIGKILL)

    monkeypatch.setattr(_dask, "_advance", fatal)
    assert_same(miranda.solve(*WAVES, client=client, output=tmp_path / "trace.bin"), expected)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["killed", "trace.bin"]


def test_a_shard_that_kills_every_worker_is_reported_and_left_undecided(
    client, generations, monkeypatch
):
    def lost(*_):
        raise distributed.KilledWorker("shard", SimpleNamespace(address="nowhere"), 3)

    monkeypatch.setattr(_dask, "_advance", lost)
    with pytest.warns(RuntimeWarning, match="a shard is lost"):
        result = miranda.solve(*WAVES, client=client)
    assert result.verified and not result.complete


def test_a_timeout_gives_a_partial_result_that_is_resumed(client, expected, generations):
    partial = miranda.solve(*WAVES, client=client, timeout=0)
    assert partial.verified and not partial.complete
    assert_same(miranda.solve(*WAVES, client=client, resume=partial.certificate), expected)
    with pytest.raises(miranda.InputError, match="another problem"):
        miranda.solve("x = 1", (0, 2), client=client, resume=partial.certificate)


def test_a_region_that_is_given_up_is_not_split_for_ever(client):
    result = miranda.solve("x^2*(x - 1) = 0", (-2, 2), client=client, max_precision=53)
    assert len(result.roots) == 1 and len(result.undecided) == 1
    assert result.undecided[0].reason != "budget"


def test_ctrl_c_keeps_what_is_proved(client, endless, generations, monkeypatch, tmp_path):
    def interrupt():
        while not generations:
            time.sleep(0.01)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(_dask, "FIRST_SLICE", 0.1)
    with ThreadPoolExecutor() as pool, pytest.raises(KeyboardInterrupt):
        pool.submit(interrupt)
        miranda.solve(*endless, client=client, output=tmp_path / "trace.bin")
    assert not miranda.check(tmp_path / "trace.bin", *endless).complete
