"""Forked processes for work that holds the GIL. They share what their parent has imported and loaded."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_inherited: Callable[[Any], Any]  # workers get it by fork, because a closure or an index cannot be pickled


def _start_worker(work: Callable[[Any], Any]) -> None:
    global _inherited
    _inherited = work
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A killed job must not leave workers behind that hold memory or write files."""
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work_on(item: Any) -> Any:
    return _inherited(item)


def forked_map(work: Callable[[Item], Result], items: Iterable[Item], processes: int) -> Iterator[Result]:
    """Results come in the order of `items`, of which only a few are taken ahead."""
    if processes < 2:
        yield from map(work, items)
        return
    import multiprocessing
    from concurrent.futures import Future
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    pending: deque[Future[Result]] = deque()
    with ProcessPoolExecutor(processes, multiprocessing.get_context("fork"), _start_worker, (work,)) as pool:
        try:
            for item in items:
                pending.append(pool.submit(_work_on, item))
                if len(pending) > 2 * processes:
                    yield pending.popleft().result()
            yield from (future.result() for future in pending)
        except BrokenProcessPool:  # the system ends a worker when memory runs out
            raise MemoryError from None
