"""Worker processes on this machine alone, one of which dies partway."""

import os

import dask.array as da
import psutil
import pytest
from distributed import Client, LocalCluster, wait

import rvc
from rvc.interop import dask_array

HOST = "127.0.0.1"


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    # Dask serves HTTP even without a dashboard. The workers' servers follow `host`.
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host=HOST,
            dashboard_address=f"{HOST}:0",
            scheduler_kwargs={"dashboard": False},
            local_directory=str(tmp_path_factory.mktemp("dask")),
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def test_the_cluster_listens_on_the_loopback_address_alone(client):
    processes = [os.getpid(), *client.run(os.getpid).values()]
    assert len(set(processes)) == 3
    for process in processes:
        sockets = psutil.Process(process).net_connections()
        assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {HOST}


def test_vectors_on_workers_equal_one_call(client):
    d = rvc.Norta([rvc.Gamma(2), rvc.Beta(2, 3)], [[1, 0.5], [0.5, 1]])
    lazy = dask_array(d, (60, 50), rng=1, chunks=(25, 20))
    assert lazy.compute().tolist() == d.sample((60, 50), rng=1).tolist()


def test_dasks_own_generator_on_workers(client):
    lazy = da.random.default_rng(rvc.Xoshiro256x8(2)).gamma(2.5, size=900, chunks=100)
    assert lazy.compute().tolist() == lazy.compute(scheduler="synchronous").tolist()


def test_losing_a_worker_partway_changes_nothing(client):
    d, size = rvc.Gamma(2.5), (2000, 1000)
    lazy = dask_array(d, size, rng=3, chunks=(125, 300))
    first_half = client.persist(lazy[:1000])
    wait(first_half)
    held = client.has_what()
    victim = max(held, key=lambda worker: len(held[worker]))
    process = psutil.Process(client.run(os.getpid, workers=[victim])[victim])
    assert held[victim] and process in psutil.Process().children(recursive=True)

    result = client.compute(da.concatenate([first_half, lazy[1000:]]))
    process.kill()  # with its finished chunks, and whatever it was drawing

    expected = d.sample(size, rng=3)
    assert (result.result(timeout=60) == expected).all()
    assert (first_half.compute() == expected[:1000]).all()
    assert victim not in client.has_what()
