"""The time, memory and reading that one command costs."""

import os
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float  # peak resident memory
    megabytes_read: float


def measure(*command: str | Path | int) -> Cost:
    with tempfile.NamedTemporaryFile("r") as peak, tempfile.TemporaryFile("w+", errors="replace") as log:
        began = time.perf_counter()
        # Through GNU time, since a child's peak would otherwise start at this process's.
        child = subprocess.Popen(["time", "-f", "%M", "-o", peak.name, *map(str, command)], stdout=log, stderr=log)
        os.waitid(os.P_PID, child.pid, os.WEXITED | os.WNOWAIT)
        seconds = time.perf_counter() - began
        read = int(Path(f"/proc/{child.pid}/io").read_text().split()[1])
        if child.wait() != 0:
            log.seek(0)
            raise SystemExit(f"{command[0]} failed:\n{log.read()[-2000:]}")
        return Cost(seconds, int(peak.read()) / 1024, read / 2**20)


def seconds_to_stop(after: float, *command: str | Path) -> float:
    """Interrupts a command once it has run for some seconds."""
    child = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    time.sleep(after)
    began = time.perf_counter()
    child.send_signal(signal.SIGINT)
    if child.wait() == 0:
        raise SystemExit(f"{command[0]} finished before it was interrupted")
    return time.perf_counter() - began


def times_of_lines(prefix: str, *command: str | Path) -> tuple[list[float], float]:
    """When a command wrote each note that starts with prefix, and its peak megabytes."""
    with tempfile.NamedTemporaryFile("r") as peak:
        child = subprocess.Popen(["time", "-f", "%M", "-o", peak.name, *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        lines = [(time.perf_counter(), line) for line in child.stderr or ()]
        if child.wait() != 0:
            raise SystemExit(f"{command[0]} failed:\n{''.join(line for _, line in lines)[-2000:]}")
        return [when for when, line in lines if line.startswith(prefix)], int(peak.read()) / 1024
