"""Progress on standard error: a live display on a terminal, and an occasional line in a log."""

import sys
import time
from typing import Any

from .streams import say

_QUIET_SECONDS = 0.5
_LOG_SECONDS = 10


def duration(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


class Status:
    """A context that shows the latest `update`. Short work shows nothing."""

    def __init__(self) -> None:
        self._live: Any = None
        self._start = self._logged = time.monotonic()

    def __enter__(self) -> "Status":
        return self

    def __exit__(self, *details: object) -> None:
        self.clear()

    def clear(self) -> None:
        if self._live:
            self._live.stop()
            self._live = None

    def update(self, text: str, share: float | None = None) -> None:
        now = time.monotonic()
        if not sys.stderr.isatty():
            if now - self._logged > _LOG_SECONDS:
                self._logged = now
                say(text.replace("\n", "; "))
        elif now - self._start > _QUIET_SECONDS:
            self._show(text, share)

    def _show(self, text: str, share: float | None) -> None:
        from rich.console import Console, Group
        from rich.live import Live
        from rich.progress_bar import ProgressBar
        from rich.text import Text

        if self._live is None:
            # Results that go to the same terminal must scroll above the display; others go straight out.
            self._live = Live(console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty())
            self._live.start()
        self._live.update(Group(Text(text), ProgressBar(1.0, share or 0, width=60, pulse=share is None)))
