"""Options, the probabilistic mark, Ctrl-C, progress and threads."""

import io
import multiprocessing
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import spbw
from conftest import endless, quadrics


@pytest.fixture(scope="module")
def marked():
    with spbw.options(proof=False) as run:
        basis = quadrics().gb()
    assert run.probabilistic
    return basis


def test_a_plain_call_is_proved_and_so_is_one_with_only_a_timeout(marked):
    with spbw.options(timeout=600) as run:
        basis = quadrics().gb()

    assert not (run.probabilistic or basis.probabilistic or quadrics().gb().probabilistic)
    assert str(basis) == str(marked)


def test_the_mark_is_passed_on(marked):
    A, g = marked.algebra, marked[0]
    derived = [
        g,
        g + 1,
        -g,
        g.lt(),
        A.vector([g, 1]),
        A.matrix([[g]]),
        A.ideal(marked[:]),
        g * A.ideal(1),
        g * A.ideal(),
        marked * 2,
        A.ideal(marked),
    ]
    derived += [A(1).nf(marked), A(1).divide(marked), marked.hilbert_series(), *g.to_dict().values()]

    assert all(value.probabilistic and "probabilistic" in repr(value) for value in derived)


def test_a_plain_number_does_not_lose_the_mark_silently(marked):
    g, polynomial = marked[0], marked.hilbert_polynomial()
    readers = [marked.gkdim, lambda: 1 in marked, lambda: len(marked), lambda: polynomial(0), polynomial.to_sympy]

    for read in [*readers, lambda: bool(g), lambda: int(g.lc()), (g - g).to_dict]:
        with pytest.warns(spbw.Note, match="probabilistic") as notes:
            read()
        assert notes[0].filename == __file__

        with spbw.options(proof=False) as outer, spbw.options(timeout=600) as inner:
            read()
        assert inner.probabilistic and outer.probabilistic


def test_an_error_has_the_mark_too(marked):
    with pytest.raises(spbw.Error, match="probabilistic") as caught:
        marked.algebra(1).lift(marked)
    assert caught.value.probabilistic


def test_small_problems_stay_exact(A):
    with spbw.options(proof=False) as run:
        A.ideal("x*d - 1", "d^3").gb()
    assert not run.probabilistic


def test_a_timeout_holds_for_the_whole_block_and_no_longer(A):
    with spbw.options(timeout=0.2):
        with pytest.raises(spbw.TimedOut):
            endless()
        with spbw.options(timeout=600), pytest.raises(spbw.TimedOut):
            A("d*x")
    assert A("d*x - x*d") == 1


def test_options_belong_to_their_thread():
    with spbw.options(proof=False) as run, ThreadPoolExecutor(1) as pool:
        assert not pool.submit(lambda: quadrics().gb()).result().probabilistic
    assert not run.probabilistic


def test_observers_get_their_lines_and_their_exceptions_come_back(A):
    steps, strategies = [], []
    with spbw.options(on_step=steps.append, on_strategy=strategies.append):
        A.ideal("x*d - 1", "d^3").gb()
    assert any("d^2" in line for line in steps) and "Buchberger" in strategies[0]

    with spbw.options(on_strategy=lambda line: 1 / 0), pytest.raises(ZeroDivisionError):
        endless()


def test_a_note_of_the_engine_is_a_warning():
    with pytest.warns(spbw.Note, match="order"):
        spbw.Algebra("QQ", ["x", "y"], ["y*x = x*y + y^3"])


@pytest.mark.parametrize("threads", [0, 1, 3])
def test_ctrl_c_stops_a_call_and_leaves_all_usable(threads):
    ideal = spbw.family("sl(2)").ideal("e^3000")

    # The timer's thread can run only because the call releases the GIL.
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with spbw.options(threads=threads), pytest.raises(KeyboardInterrupt):
        ideal.twosided_gb()

    assert (ideal + ["e^3"]).twosided_gb().vdim() == 14


class Screen(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "progress", "is_shown"), [(Screen, True, True), (Screen, False, False), (io.StringIO, True, False)]
)
def test_progress_is_shown_on_a_terminal_and_then_wiped(monkeypatch, stream, progress, is_shown):
    monkeypatch.setattr(sys, "stderr", stream())
    with spbw.options(timeout=2, progress=progress), pytest.raises(spbw.TimedOut):
        endless()

    written = sys.stderr.getvalue()
    assert (" s" in written and written.split("\r")[-2].isspace()) if is_shown else written == ""


def basis_size():
    return len(quadrics().gb())


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_child_can_compute():
    expected = basis_size()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(basis_size).get(120) == expected
