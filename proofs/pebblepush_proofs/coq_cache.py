"""Compiled Coq files, kept between runs. Any of them may be deleted at any time."""

import hashlib
import os
import secrets
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from attrs import frozen

UNUSED_DAYS = 30
_DIGEST_BYTES = hashlib.sha256().digest_size


def default_folder() -> Path:
    """$PEBBLEPUSH_CACHE/coq, or else pebblepush/coq in the user's cache folder."""
    chosen = os.environ.get("PEBBLEPUSH_CACHE")
    if chosen:
        return Path(chosen, "coq").absolute()
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(user_cache, "pebblepush", "coq").absolute()


@frozen
class Cache:
    """A folder that cannot be written is no error: everything is then compiled each time."""

    folder: Path

    def get(self, key: str) -> bytes | None:
        """An entry starts with its own digest, so that a damaged one counts as absent."""
        path = self.folder / f"{key}.entry"
        try:
            entry = path.read_bytes()
        except OSError:
            return None
        digest, content = entry[:_DIGEST_BYTES], entry[_DIGEST_BYTES:]
        if hashlib.sha256(content).digest() != digest:
            return None
        with suppress(OSError):
            path.touch()
        return content

    def put(self, key: str, content: bytes) -> None:
        draft = self.folder / f"{key}.{secrets.token_hex(6)}.draft"
        with suppress(OSError):
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            draft.write_bytes(hashlib.sha256(content).digest() + content)
            draft.replace(self.folder / f"{key}.entry")

    @contextmanager
    def claim(self, key: str) -> Iterator[bool]:
        """False if another process is making this entry. Claims only spare duplicate work."""
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            lock = os.open(self.folder / f"{key}.lock", os.O_WRONLY | os.O_CREAT, 0o600)
        except OSError:
            lock = None
        if lock is None:
            yield True
            return
        try:
            yield not _is_held_elsewhere(lock)
        finally:
            os.close(lock)

    def forget_unused(self) -> None:
        """Entries of older releases would otherwise pile up."""
        oldest = time.time() - UNUSED_DAYS * 24 * 3600
        for suffix in "entry", "lock", "draft":
            for path in self.folder.glob(f"*.{suffix}"):
                with suppress(OSError):
                    if path.stat().st_mtime < oldest:
                        path.unlink()


def _is_held_elsewhere(lock: int) -> bool:
    """Takes the lock if it is free. The system releases it if this process dies."""
    if sys.platform == "win32":
        return False
    import fcntl

    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)  # other errors: a file system without locks
    return False
