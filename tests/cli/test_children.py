"""A program under `check` ends and stops with it, whatever becomes of standard error."""
import os
import pty
import signal
import socket
import subprocess
import time
from pathlib import Path

from harness import PROGRAM, Case

PATIENCE = 60
CHATTY = "var i: longint; begin i := 1; while i * i > 0 do writeln('started') end."
LINES = "var i: longint; begin for i := 1 to 9000 do writeln(i:9) end."  # more than one pipe holds
READER = "var i: longint; begin writeln('started'); flush(output); read(i); writeln(i) end."


def state(pid):
    """The kernel's letter for a process; Z also once it has gone."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
    except (FileNotFoundError, ProcessLookupError):
        return "Z"


class Children(Case):
    def start(self, text, *options, stderr=subprocess.PIPE):
        self.scratch = self.folder / "scratch"
        self.scratch.mkdir(exist_ok=True)
        process = subprocess.Popen([PROGRAM, "check", self.write("p.pas", text), *options], cwd=self.folder,
                                   stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=stderr,
                                   preexec_fn=os.setpgrp, env={**os.environ, "TMPDIR": str(self.scratch)})
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def program_of(self, process):
        """The id of the user's program, once it says that it has started."""
        self.assertIn(b"started\n", process.stderr)
        return int(Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text())

    def test_the_timeout_holds_when_a_pipe_is_not_read(self):
        process = self.start(CHATTY, "--timeout", "0.3")
        self.assertEqual(process.wait(PATIENCE), 1)
        self.assertIn(b"stopped at the --timeout", process.stderr.read()[-200:])
        self.assertEqual(list(self.scratch.iterdir()), [])

    def test_the_timeout_holds_when_a_terminal_or_socket_is_not_read(self):
        for ends in pty.openpty(), [end.detach() for end in socket.socketpair()]:
            for end in ends:
                self.addCleanup(os.close, end)
            self.assertEqual(self.start(CHATTY, "--timeout", "0.3", stderr=ends[1]).wait(PATIENCE), 1)

    def test_a_signal_ends_it_when_a_pipe_is_not_read(self):
        process = self.start(CHATTY, "--timeout", "0")
        program = self.program_of(process)
        time.sleep(0.2)  # for the pipe to fill
        process.terminate()
        self.assertEqual(process.wait(PATIENCE), -signal.SIGTERM)
        self.assertEqual(state(program), "Z")
        self.assertEqual(list(self.scratch.iterdir()), [])

    def test_a_slow_reader_loses_nothing(self):
        process = self.start(LINES)
        process.stderr.peek(1)
        time.sleep(0.3)
        self.assertEqual(process.stderr.read().split(), [b"%d" % i for i in range(1, 9001)])
        self.assertEqual(process.wait(PATIENCE), 0)

    def test_the_program_stops_and_goes_on_with_it_and_that_time_is_not_counted(self):
        process = self.start(READER, "--timeout", "1.5")
        program = self.program_of(process)
        os.killpg(process.pid, signal.SIGTSTP)
        self.wait_until(lambda: state(process.pid) == state(program) == "T")
        time.sleep(1.6)
        os.killpg(process.pid, signal.SIGCONT)
        self.assertEqual(process.communicate(b"42\n", PATIENCE)[1].split()[-1], b"42")
        self.assertEqual(process.returncode, 0)

    def test_the_program_does_not_outlive_a_kill(self):
        process = self.start("var i: longint; begin writeln('started'); flush(output); i := 1; while i * i > 0 do end.")
        program = self.program_of(process)
        process.kill()
        try:
            self.wait_until(lambda: state(program) == "Z")
        except AssertionError:
            os.kill(program, signal.SIGKILL)
            raise
