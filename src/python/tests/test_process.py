"""What happens to the process: signals, warnings, forks, and the search for Java."""

import os
import signal
import sys
import threading

import pytest

import perm2vec
from perm2vec import _home


def test_ctrl_c_stops_long_calls_and_leaves_perm2vec_usable(script, tmp_path):
    process = script(
        """
        import os, signal, sys, threading, time, traceback
        import numpy as np
        import perm2vec

        # A shell's background job inherits an ignored SIGINT.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        # One such word alone would take hours.
        decoder = perm2vec.Decoder("ebch:256,131", select="all", iterations=10_000, threads=1)
        llr = np.random.default_rng(1).normal(0, 1, (4, 256))

        def tell_once_it_waits():
            waits = ("_aside", "patiently", "wait", "wait"), ("nap",)
            while True:
                stack = traceback.extract_stack(sys._current_frames()[threading.main_thread().ident])
                if any(tuple(frame.name for frame in stack[-len(wait):]) == wait for wait in waits):
                    return os.write(1, b"started\\n")
                time.sleep(0.01)

        def nap():
            while True:
                time.sleep(0.1)

        for job in (
            lambda: perm2vec.simulate("bch:15,7", errors=1e12, max_words=1e12, out="r.json"),
            lambda: decoder.decode(llr),
            nap,
        ):
            try:
                threading.Thread(target=tell_once_it_waits).start()
                job()
            except KeyboardInterrupt:
                print("stopped", flush=True)
        print(decoder.decode(np.ones(256)).is_codeword)
        """
    )
    for _ in range(3):
        assert process.stdout.readline() == "started\n"
        process.send_signal(signal.SIGINT)
        assert process.stdout.readline() == "stopped\n"
    assert process.communicate(timeout=120)[0] == "True\n"
    assert process.returncode == 0


def test_no_wait_lacks_the_timeout_that_ctrl_c_needs_on_windows(code, monkeypatch):
    timeouts, wait = [], threading.Event.wait

    def recorded(event, timeout=None):
        if sys._getframe(1).f_globals["__package__"] == "perm2vec":
            timeouts.append(timeout)
        return wait(event, timeout)

    def interrupted(llr):
        raise KeyboardInterrupt

    monkeypatch.setattr(threading.Event, "wait", recorded)
    with pytest.raises(KeyboardInterrupt):
        perm2vec.simulate(code, decoder=interrupted)
    assert timeouts and None not in timeouts


def test_a_warning_from_one_of_javas_threads_names_the_users_line(code):
    with pytest.warns(UserWarning) as caught:
        perm2vec.simulate(code, decoder=lambda llr: llr > 0, ebn0=4, max_words=200)
    assert {warning.filename for warning in caught} == {__file__}


def test_a_fork_gets_an_error_and_can_still_collect_garbage_and_exit(script):
    process = script(
        """
        import gc, os, sys, threading
        import perm2vec

        made = []
        starter = threading.Thread(target=lambda: made.append(perm2vec.Decoder("bch:7,4")))
        starter.start()
        starter.join()
        if os.fork() == 0:
            for use in (lambda: made[0].decode([1] * 7), lambda: perm2vec.Code("bch:7,4")):
                try:
                    use()
                except RuntimeError as error:
                    print(error)
            made.clear()
            for _ in range(5):
                made.append(b"x" * 100_000_000)
                gc.collect()
            sys.exit(0)
        sys.exit(os.wait()[1])
        """
    )
    assert process.communicate(timeout=120)[0].count("multiprocessing_context='spawn'") == 2
    assert process.returncode == 0


def test_a_missing_jdk_is_named(tmp_path, monkeypatch):
    # The launcher's own search, in which no JDK is new enough.
    search = (_home.PACKAGE.parents[2] / "scripts" / "jdk.sh").read_text().replace("-ge 25", "-ge 999")
    (tmp_path / "launcher").write_text(search)
    monkeypatch.setattr(_home, "launcher", lambda: ["bash", tmp_path / "launcher"])
    with pytest.raises(RuntimeError, match="no JDK 25 found; install one, or set JAVA_HOME"):
        _home.find()


def test_the_launcher_runs_whatever_path_holds(monkeypatch):
    monkeypatch.setenv("PATH", os.pathsep.join(['"/absent', "x" * 5000, __file__, ""]))
    assert _home.find().library().is_file()


def test_on_windows_the_search_skips_malformed_entries_and_older_jdks(tmp_path, monkeypatch):
    def jdk(folder, version):
        (folder / "bin").mkdir(parents=True)
        (folder / "bin" / "java.exe").touch(0o755)
        (folder / "release").write_text(f'JAVA_VERSION="{version}.0.1"')
        return folder

    old, new = jdk(tmp_path / "old", 17), jdk(tmp_path / "new one", 25)
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "jvm.options").write_text("# A comment\n-Dflag")
    monkeypatch.setattr(_home, "WINDOWS", True)
    monkeypatch.setattr(_home, "HOME", tmp_path)
    monkeypatch.setenv("JAVA_HOME", "x" * 5000)
    monkeypatch.setenv("PATH", os.pathsep.join(["<|>", "x" * 5000, "", f"{old}/bin", f'"{new}/bin"']))
    assert _home.launcher()[:2] == [f"{new}/bin/java", "-Dflag"]
    runtime = jdk(tmp_path / "lib" / "runtime", 25)
    assert _home.find().home == runtime
