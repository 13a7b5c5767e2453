"""The files in a folder that a user has given."""

import os


def files_in(folder: str | os.PathLike[str]) -> list[str]:
    """Their paths within it, with those in its subfolders, and none that is hidden.

    A link is listed and never followed, so that nothing is passed over in silence.
    """

    def fail(error: OSError) -> None:
        raise error

    found = []
    for parent, folders, files in os.walk(folder, onerror=fail):
        folders[:] = [name for name in folders if not name.startswith((".", "__MACOSX"))]
        links = [name for name in folders if os.path.islink(os.path.join(parent, name))]
        found += [os.path.join(parent, name) for name in files + links if not name.startswith(".")]
    return sorted(os.path.relpath(path, folder) for path in found)
