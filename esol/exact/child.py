"""CP-SAT's process. It ends when it has finished, when it is killed, or when its input closes."""

import gc
import os
import pickle
import sys
import threading
import time
from contextlib import suppress
from typing import BinaryIO

from esol.exact.messages import Ended, Job, Message
from esol.exact.sharing import make_way
from esol.exact.solving.board import Board
from esol.exact.translation.model import TooLarge

_DEPTH, _STACK_BYTES = 200_000, 256 << 20  # the translation recurses through the DAG, which may be a long chain
_GLANCE = 0.1  # seconds between looks at the memory in use


def main() -> None:
    output, lock = os.fdopen(os.dup(1), "wb"), threading.Lock()
    os.dup2(2, 1)  # anything that a library prints must stay out of the messages

    def send(message: Message) -> None:
        with lock:
            pickle.dump(message, output)
            output.flush()

    job: Job = pickle.load(sys.stdin.buffer)
    board = Board(job.problem, send)
    threading.Thread(target=_listen, args=(sys.stdin.buffer, board), daemon=True).start()
    from esol.exact.solving.session import work

    gc.disable()  # the translation makes millions of objects and no cycles to speak of
    sys.setrecursionlimit(_DEPTH)
    usual = threading.stack_size(_STACK_BYTES)
    worker = threading.Thread(target=work, args=(job, board), daemon=True)
    worker.start()
    threading.stack_size(usual)
    has_made_way = False
    while worker.is_alive():
        if not has_made_way and board.is_hopeless(job.seconds):
            has_made_way = True
            make_way()
        if _megabytes_in_use() > job.megabytes:
            send(Ended(str(TooLarge())))
            break
        time.sleep(_GLANCE)
    os._exit(0)  # without waiting for CP-SAT's threads


def _listen(source: BinaryIO, board: Board) -> None:
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            board.learn(pickle.load(source))
    os._exit(0)


def _megabytes_in_use() -> float:
    if sys.platform == "win32":
        return 0.0
    if sys.platform == "linux":  # where `getrusage` would include the parent's peak
        with suppress(OSError), open("/proc/self/statm") as pages:
            return int(pages.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6
        return 0.0
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
