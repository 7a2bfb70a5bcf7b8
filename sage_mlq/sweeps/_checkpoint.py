"""
The checkpoint file, format 1::

    sage_mlq checkpoint 1
    SHA-256 of all that follows
    one line of JSON: the work, its function, the shard size, the number of queues done
    a pickle of the result for those queues

The finished queues are always an initial segment of the iteration order, so that order is part of the format.
"""

import contextlib
import hashlib
import json
import os
import pickle
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from .._input import brief
from ._pool import dumps

MAGIC = b"sage_mlq checkpoint "
VERSION = b"1"


class CheckpointError(ValueError):
    """
    Raised for a checkpoint that is damaged or belongs to other work. The file is left as it is.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: path = os.path.join(tmp_dir(), "run")
        sage: MultilineQueues([2], 3).find_counterexample(lambda M: M.maj() < 2, checkpoint=path)
        sage: MultilineQueues([2], 3).find_counterexample(lambda M: M.maj() < 1, checkpoint=path)
        Traceback (most recent call last):
        ...
        sage_mlq.CheckpointError: the checkpoint ... belongs to other work: its function is different...
    """


class State(NamedTuple):
    shard: int
    done: int
    result: Any


class Checkpoint:
    def __init__(self, path: Any, work: dict[str, Any], function: str) -> None:
        if not isinstance(path, (str, os.PathLike)):
            raise TypeError(f"checkpoint must be a path, not {brief(path)}")
        self.path = Path(path).expanduser().resolve()
        self.work, self.function = json.loads(json.dumps(work)), function

    def _refusal(self, cause: str) -> CheckpointError:
        return CheckpointError(f"the checkpoint {self.path} {cause}. It was left as it is.")

    def load(self) -> State | None:
        if not self.path.parent.is_dir():
            raise CheckpointError(f"the folder of the checkpoint {self.path} does not exist")
        try:
            first, _, rest = self.path.read_bytes().partition(b"\n")
        except FileNotFoundError:
            return None
        except OSError as error:
            raise self._refusal(f"cannot be read: {error.strerror}") from error
        if not first.startswith(MAGIC):
            raise self._refusal("is damaged, or is no checkpoint: its first line is wrong")
        if first != MAGIC + VERSION:
            version = brief(first[len(MAGIC) :].decode(errors="replace"))
            raise self._refusal(f"has the format version {version}, which this release cannot read")
        digest, _, body = rest.partition(b"\n")
        if digest != hashlib.sha256(body).hexdigest().encode():
            raise self._refusal("is damaged: its checksum is wrong")
        line, _, payload = body.partition(b"\n")
        header = json.loads(line)
        for key, ours in self.work.items():
            if header["work"][key] != ours:
                theirs = brief(header["work"][key])
                raise self._refusal(f"belongs to other work: its {key} is {theirs}, not {brief(ours)}")
        if header["function"] != self.function:
            raise self._refusal(
                "belongs to other work: its function is different, in its code, in a value that it uses, or "
                "in its checkpoint_key"
            )
        return State(header["shard"], header["done"], pickle.loads(payload))

    def save(self, state: State) -> None:
        """Replace the file in one step, so that a crash leaves the old state or the new one."""
        header = {"work": self.work, "function": self.function, "shard": state.shard, "done": state.done}
        body = json.dumps(header).encode() + b"\n" + dumps(state.result)
        handle, temporary = tempfile.mkstemp(dir=self.path.parent, prefix=f".{self.path.name}.")
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(b"\n".join([MAGIC + VERSION, hashlib.sha256(body).hexdigest().encode(), body]))
                file.flush()
                os.fsync(file.fileno())
            os.replace(temporary, self.path)
        finally:
            with contextlib.suppress(FileNotFoundError):
                os.unlink(temporary)
