"""Runs units of work in this process, in local processes, or on a Dask cluster. Only the caller writes."""

import logging
import multiprocessing
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import ExitStack, contextmanager
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar

from .budget import clock, cores
from .errors import InputError, Z4CodesError
from .threads import thread_limit

if TYPE_CHECKING:
    from .pool import Pool

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_ALONE_SECONDS = 0.2
_SHORT_UNIT_SECONDS = 0.5
_QUEUED_PER_WORKER = 4
_ROLL_CALL_SECONDS = 2.0


def _checked(fingerprint: Callable[[], str], expected: str, function: Callable[[Any], Any], item: Any) -> Any:
    if fingerprint() != expected:
        raise Z4CodesError("a worker computes other keys: install the same z4codes and pynauty on every machine")
    return _on_threads(1, function, item)


def _on_threads(threads: int, function: Callable[[_Item], _Result], item: _Item) -> _Result:
    with thread_limit(threads):
        return function(item)


class Workers:
    """A context that maps functions over items. Short jobs never start a process.

    A worker on a cluster is refused unless `fingerprint` gives there what it gives here.
    """

    def __init__(
        self, jobs: int | None = None, scheduler: str | None = None, fingerprint: Callable[[], str] = str
    ) -> None:
        if jobs is not None and jobs < 1:
            raise InputError(f"jobs must be at least 1, not {jobs}")
        # In a daemon, such as a worker of Dask or of the user's own pool, the other cores are taken already.
        self._jobs = 1 if multiprocessing.current_process().daemon else jobs or cores()
        self._scheduler, self._fingerprint = scheduler, fingerprint
        self._stack = ExitStack()
        self._pool: Executor | None = None
        self._client: Any = None
        self._starting: Pool | None = None
        self._alone = self._longest = 0.0
        self._deserted = False
        self._reports: list[Callable[[], None]] = []

    def __enter__(self) -> "Workers":
        if self._scheduler:
            try:
                from distributed import Client
            except ImportError:
                raise Z4CodesError("--scheduler needs z4codes[cluster]: pip install '.[cluster]'") from None
            try:
                self._client = self._stack.enter_context(Client(self._scheduler, timeout=10, set_as_default=False))
            except (OSError, ValueError) as error:
                raise Z4CodesError(f"no Dask scheduler at {self._scheduler}: {error}") from None
            self._pool = self._client.get_executor(pure=False)
        return self

    def __exit__(self, *details: object) -> None:
        # Dask logs a traceback for each unit that is still running when its client closes.
        level = logging.root.manager.disable
        logging.disable()
        try:
            self._stack.close()
        finally:
            logging.disable(level)

    @contextmanager
    def reporting(self, report: Callable[[], None]) -> Iterator[None]:
        """While this is open, `report` is called in the caller's thread after each finished unit."""
        self._reports.append(report)
        try:
            yield
        finally:
            self._reports.remove(report)

    def _start_processes(self, function: Callable[..., Any]) -> None:
        """Once this process has worked alone for a while. It goes on with short units until the workers are ready."""
        if self._starting is None:
            from .fork_server import module_of
            from .pool import Pool

            self._starting = self._stack.enter_context(Pool(self._jobs, module_of(function)))
        if self._starting.ready.is_set() or self._longest > _SHORT_UNIT_SECONDS:
            self._pool = self._starting

    def _submit(self, function: Callable[[_Item], _Result], item: _Item) -> Future[_Result]:
        if self._pool is None and self._jobs > 1 and self._alone > _ALONE_SECONDS:
            self._start_processes(function)
        if self._client is not None and self._pool is not None:
            return self._pool.submit(_checked, self._fingerprint, self._fingerprint(), function, item)
        if self._pool is not None:
            return self._pool.submit(_on_threads, 1, function, item)
        done: Future[_Result] = Future()
        start = clock()
        done.set_result(_on_threads(self._jobs, function, item))
        seconds = clock() - start
        self._alone, self._longest = self._alone + seconds, max(self._longest, seconds)
        return done

    def _window(self) -> int:
        if self._client is not None:
            self._jobs = max(1, sum(self._client.nthreads().values()))
        return 1 if self._pool is None else _QUEUED_PER_WORKER * self._jobs

    def _call_the_roll(self) -> None:
        """Say so when a cluster has no workers. Keep waiting: a batch queue may still bring some."""
        deserted = self._client is not None and not self._client.nthreads()
        if deserted and not self._deserted:
            warnings.warn(f"the cluster at {self._scheduler} has no workers; waiting for one to join", stacklevel=1)
        self._deserted = deserted

    def _first_done(
        self, futures: list[Future[_Result]], deadline: Callable[[], float] | None
    ) -> Future[_Result] | None:
        while True:
            seconds = min(_ROLL_CALL_SECONDS, max(0.0, deadline())) if deadline else _ROLL_CALL_SECONDS
            if done := wait(futures, seconds, FIRST_COMPLETED).done:
                return done.pop()
            self._call_the_roll()
            if deadline and deadline() <= 0:
                return None

    def map(
        self,
        function: Callable[[_Item], _Result],
        items: Iterable[_Item],
        ordered: bool = True,
        deadline: Callable[[], float] | None = None,
    ) -> Generator[_Result, None, None]:
        """The results, taking items only a little ahead. Stops waiting when `deadline()` seconds are up."""
        running: deque[Future[_Result]] = deque()
        waiting = iter(items)
        failure: Z4CodesError | None = None
        try:
            while True:
                try:
                    for item in islice(waiting, max(0, self._window() - len(running))):
                        running.append(self._submit(function, item))
                except InputError as error:  # first hand over what was read before it
                    failure, waiting = error, iter(())
                if not running:
                    break
                finished = self._first_done([running[0]] if ordered else list(running), deadline)
                if finished is None:
                    return
                running.remove(finished)
                for report in self._reports:
                    report()
                yield finished.result()
        except (Z4CodesError, ArithmeticError):
            raise
        except BrokenExecutor:
            raise Z4CodesError("a worker process died; finished work is kept, so run the command again") from None
        except Exception as error:
            if self._client is None:
                raise
            raise Z4CodesError(f"the cluster at {self._scheduler} failed ({error!r}); finished work is kept") from None
        if failure:
            raise failure

    def drain(self, function: Callable[[_Item], _Result], queue: deque[_Item]) -> Iterator[_Result]:
        """Like `map` in any order, from the front of a queue that the caller may add to between results."""
        return self.map(function, _Front(queue), ordered=False)


class _Front(Iterator[_Item]):
    """Unlike a generator, it goes on if the queue is filled after it ran empty."""

    def __init__(self, queue: deque[_Item]) -> None:
        self._queue = queue

    def __next__(self) -> _Item:
        if not self._queue:
            raise StopIteration
        return self._queue.popleft()


def chunks(items: Sequence[_Item], size: int) -> Iterator[Sequence[_Item]]:
    """Consecutive parts of one size, except for the last."""
    return (items[first : first + size] for first in range(0, len(items), size))


def batched(items: Iterable[_Item], most: int) -> Iterator[list[_Item]]:
    """Lists that grow from 1 item to `most`, so that first results come early. Bad input ends the last list."""
    batch: list[_Item] = []
    size = 1
    try:
        for item in items:
            batch.append(item)
            if len(batch) >= size:
                yield batch
                batch, size = [], min(most, size + 1)
    except InputError:
        if batch:
            yield batch
        raise
    if batch:
        yield batch
