"""Runs independent jobs on a `concurrent.futures` executor."""

import time
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from typing import Any

from reseau._call import T, Watch
from reseau._errors import TimeLimitError


def run_all(
    executor: Executor, job: Callable[..., T], tasks: Iterable[tuple[Any, ...]], watch: Watch
) -> list[T]:
    """The result of every job, in order. If one fails or is lost, that is raised instead."""
    limit, progress = watch.get("time_limit"), watch.get("progress")
    start = time.monotonic()
    futures = [executor.submit(job, *task, time_limit=limit) for task in tasks]
    try:
        pending = set(futures)
        while pending:
            done, pending = wait(pending, timeout=0.05, return_when=FIRST_COMPLETED)
            for future in done:
                future.result()
            if pending and limit is not None and time.monotonic() - start > limit:
                raise TimeLimitError("the time limit was reached")
            if progress:
                progress("waiting for the jobs", 1 - len(pending) / len(futures), None)
        return [future.result() for future in futures]
    except TimeLimitError as error:
        # One job's partial result is not that of the whole.
        raise TimeLimitError("the time limit was reached") from error
    finally:
        for future in futures:
            future.cancel()
