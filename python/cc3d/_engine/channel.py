"""Messages to and from simpipe. packages/engine/src/models/potts/python/interpreter.ts is the other end."""

from __future__ import annotations

import contextlib
import fcntl
import json
import os
from collections.abc import Sequence
from typing import Any, NoReturn

INPUT = 3
OUTPUT = 4


def _plain(value: Any) -> Any:
    """NumPy's numbers and arrays."""
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"simpipe cannot take a {type(value).__name__} here")


class Channel:
    def __init__(self) -> None:
        self.is_closed = False
        for descriptor in (INPUT, OUTPUT):
            os.set_inheritable(descriptor, False)
            # Where the system allows it, a whole field then passes without a wait.
            with contextlib.suppress(AttributeError, OSError):
                fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, 1 << 20)
        # They close with the process, which tells simpipe that the project's files are whole.
        self._input = os.fdopen(INPUT, "rb", closefd=False)
        self._encode = json.JSONEncoder(allow_nan=False, default=_plain, separators=(",", ":")).encode

    def send(self, body: Any, arrays: Sequence[bytes] = ()) -> None:
        text = self._encode([body, [len(each) for each in arrays]]).encode()
        rest = memoryview(b"".join([len(text).to_bytes(4, "little"), text, *arrays]))
        try:
            while rest:
                rest = rest[os.write(OUTPUT, rest) :]
        except BrokenPipeError:
            self._leave()

    def receive(self) -> tuple[dict[str, Any], list[bytes]]:
        length = int.from_bytes(self._read(4), "little")
        body, lengths = json.loads(self._read(length).decode())
        return body, [self._read(each) for each in lengths]

    def _read(self, length: int) -> bytes:
        data = self._input.read(length)
        if len(data) < length:
            self._leave()
        return data

    def _leave(self) -> NoReturn:
        self.is_closed = True
        raise SystemExit
