"""Jobs on executors give what one call gives, or else fail."""

import multiprocessing
import os
import signal
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction

import pytest

import reseau

MODULUS, ROOT = (2**127 - 1) * (2**107 - 1), -(3**69)
EQUATION = f"(x - {ROOT})*(x + 5^99)"


def answers(executor, **watch):
    rows, target = reseau.generate("qary-22-10"), [Fraction(k * k, 3) for k in range(22)]
    keywords = {"executor": executor, **watch}
    roots = reseau.small_roots(EQUATION, MODULUS, 2**112, **keywords)
    shortest, closest = reseau.svp(rows, **keywords), reseau.cvp(rows, target, **keywords)
    assert reseau.matrices.mul([closest.coordinates], rows) == [closest.vector]
    radius = shortest.distance_squared * 2
    return (
        (roots.roots, roots.complete, roots.interval),
        (shortest.distance_squared, closest.distance_squared, closest.proven),
        reseau.vectors_within(rows, radius, target, **keywords),
        reseau.count_vectors(rows, radius, **keywords),
        reseau.lll_many([rows, rows[:5]], **keywords),
    )


def test_threads_and_forked_processes():
    wanted = answers(None)
    assert wanted[0][:2] == ([ROOT], True) and wanted[3] > 100
    fork = multiprocessing.get_context("fork")
    for executor in (ThreadPoolExecutor(2), ProcessPoolExecutor(2, mp_context=fork)):
        with executor:
            assert answers(executor) == wanted


def test_a_lost_job_is_never_called_complete():
    class Forgetful(ThreadPoolExecutor):
        count = 0

        def submit(self, job, /, *arguments, **keywords):
            self.count += 1
            if self.count != 3:
                return super().submit(job, *arguments, **keywords)
            lost = Future()
            lost.set_exception(ConnectionError("the worker is gone"))
            return lost

    with Forgetful(2) as executor, pytest.raises(ConnectionError):
        reseau.small_roots(EQUATION, MODULUS, 2**112, executor=executor)


def test_a_dask_cluster_that_loses_a_worker():
    distributed = pytest.importorskip("distributed")
    settings = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with distributed.LocalCluster(**settings) as cluster, distributed.Client(cluster) as client:
        victims = list(client.run(os.getpid).values())[:1]

        def kill_one(stage, share, _seconds):
            if victims and stage == "waiting for the jobs" and 0 < share < 1:
                os.kill(victims.pop(), signal.SIGKILL)

        assert answers(client.get_executor(pure=False), progress=kill_one) == answers(None)
        assert not victims
