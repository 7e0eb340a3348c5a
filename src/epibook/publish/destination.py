"""Put finished files in the user's folder: all or none, and never over a file that is not ours.

``.epibook.json`` in that folder lists the checksum of each file that each command wrote. A file
that the user has since changed is theirs.
"""

import contextlib
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from epibook.cache import fingerprint, store
from epibook.cache.fingerprint import sha256
from epibook.errors import EpibookError, InputError

MANIFEST = ".epibook.json"
FORMAT = 1

Checksums = dict[str, list[str]]


@contextlib.contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Keep other commands out of the folder, where that can be done, and leave no file in it."""
    with contextlib.ExitStack() as stack:
        try:
            if sys.platform == "win32":
                raise OSError("Windows cannot lock a folder")
            import fcntl

            stack.callback(os.close, handle := os.open(folder, os.O_RDONLY))
            fcntl.flock(handle, fcntl.LOCK_EX)
        except OSError:
            stack.enter_context(store.lock(store.folder("locks") / fingerprint.of(folder)[:16]))
        yield


class Destination:
    """The output folder of one command."""

    def __init__(self, folder: Path, command: str) -> None:
        self.folder = folder.expanduser().resolve()
        self.command = command

    def check(self, names: Iterable[str]) -> None:
        """Refuse if writing these files would replace something of the user's."""
        self._check_folders(names := list(names))
        if self.folder.exists():
            with _locked(self.folder):
                self._check(names)

    def _check_folders(self, names: Iterable[str]) -> None:
        for folder in {folder for name in names for folder in (self.folder / name).parents}:
            if folder.exists() and not folder.is_dir():
                raise InputError(f"{folder} is a file, not a folder. Choose another folder.")

    def _check(self, names: Iterable[str]) -> None:
        ours = self._manifest().get(self.command, {})
        for name in sorted(names):
            path = self.folder / name
            if (path.exists() or path.is_symlink()) and not self._is_ours(name, ours):
                how = "has changed since epibook wrote it" if name in ours else "is not epibook's"
                raise InputError(
                    f"{path} {how}, so it will not be overwritten. Move it, or use another folder."
                )

    def publish(self, finished: Path | Mapping[str, Path]) -> None:
        """Replace what this command wrote last time with the files in a folder, or these by name.

        Commands that publish to one folder at once take turns.
        """
        if isinstance(finished, Path):
            files = sorted(path for path in finished.rglob("*") if path.is_file())
            finished = {path.relative_to(finished).as_posix(): path for path in files}
        new = {name: [sha256(path)] for name, path in finished.items()}
        self._check_folders(new)
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with (
                _locked(self.folder),
                tempfile.TemporaryDirectory(
                    "", ".epibook-", self.folder, ignore_cleanup_errors=True
                ) as to,
            ):
                old = self._manifest().get(self.command, {})
                same = {n for n in new if old.get(n) == new[n] and self._is_ours(n, old)}
                self._check(new.keys() - same)
                # Copy first, so that a full disk stops us while the old files are all in place.
                for name in new.keys() - same:
                    (copy := Path(to, "new", name)).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(finished[name], copy)
                self._swap(Path(to), new, same)
        except OSError as error:
            raise EpibookError(
                f"Cannot write to {self.folder}: {error.strerror or error}. Nothing there has "
                "changed. Free some space, close any file open there, or choose another folder."
            ) from None

    def _swap(self, scratch: Path, new: Checksums, same: set[str]) -> None:
        manifest = self._manifest()
        old = manifest.get(self.command, {})
        retired = [name for name in old if name not in same and self._is_ours(name, old)]
        moves = [(self.folder / name, scratch / "old" / name) for name in retired]
        moves += [(scratch / "new" / name, self.folder / name) for name in new if name not in same]
        # Should the process be killed midway, the next run knows both sets of files as its own.
        both = {name: old.get(name, []) + new.get(name, []) for name in old | new}
        self._save(manifest | {self.command: both})
        done = []
        try:
            for source, target in moves:
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.move(source, target)
                done.append((source, target))
            self._save(manifest | {self.command: new})
        except BaseException:
            for source, target in reversed(done):
                shutil.move(target, source)
            raise
        for name in set(retired) - set(new):
            for folder in Path(name).parents[:-1]:
                with contextlib.suppress(OSError):  # Only an empty folder goes.
                    (self.folder / folder).rmdir()

    def _is_ours(self, name: str, ours: Checksums) -> bool:
        path = self.folder / name
        if Path(name).is_absolute() or ".." in Path(name).parts or path.is_symlink():
            return False
        return name in ours and path.is_file() and sha256(path) in ours[name]

    def _manifest(self) -> dict[str, Checksums]:
        path = self.folder / MANIFEST
        if not path.exists():
            return {}
        try:
            stored = json.loads(path.read_text(encoding="utf-8"))
            version, files = stored["format"], {k: dict(v) for k, v in stored["files"].items()}
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            raise InputError(
                f"{path}, the list of what epibook wrote there, cannot be read. "
                "Choose another folder, or empty that folder."
            ) from None
        if version != FORMAT:
            raise InputError(f"{path} is from a later epibook. Upgrade, or choose another folder.")
        return files

    def _save(self, files: dict[str, Checksums]) -> None:
        content = json.dumps({"format": FORMAT, "files": files}, indent=1)
        store.write_atomically(self.folder / MANIFEST, content.encode())
