"""A private X server, and a viewer in it that the tests drive as a user would."""

import json
import os
import subprocess
import time

import pytest
from PIL import Image, ImageChops, ImageGrab

PROGRAM = os.environ.get("TAUT_VIEW", "taut-view")
PATIENCE = 60  # seconds; software GL under a sanitizer is slow


def until(condition, what):
    """Waits for a true result, and returns it."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


def changed_share(one, other, by=8):
    """The share of the pixels that differ by more than `by` levels of grey."""
    counts = ImageChops.difference(one, other).convert("L").histogram()
    return sum(counts[by + 1 :]) / sum(counts)


def write_scene(path, **keys):
    """A ridge beside a plateau, on 4 by 4 nodes, unless the keys say otherwise."""
    values = [[0, 0, 1, 1], [0, 0, 1, 1], [0, 1, 1, 0], [0, 1, 0, 0]]
    path.write_text(json.dumps({"scheme": "coons", "values": values} | keys))
    return path


class Viewer:
    def __init__(self, environment, arguments):
        self.environment = environment
        self.process = subprocess.Popen([PROGRAM, "--resolution", "128", *arguments], env=environment)
        self.window = until(
            lambda: self.xdotool("search", "--onlyvisible", "--name", " - taut$"), "the window"
        )

    def xdotool(self, *words):
        assert self.process.poll() is None, "the viewer has ended"
        command = ["xdotool", *map(str, words)]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True).stdout.strip()

    def move(self, x, y):
        self.xdotool("mousemove", "--window", self.window, x, y)

    def click(self, x, y):
        self.move(x, y)
        self.xdotool("click", 1)

    def drag(self, start, end):
        self.move(*start)
        self.xdotool("mousedown", 1)
        self.move(*end)
        self.xdotool("mouseup", 1)

    def keys(self, *keys):
        self.xdotool("key", *keys)

    def answer(self, text):
        """Types into the dialog that is opening."""
        self.picture()
        self.xdotool("type", "--", text)
        self.keys("Return")

    def wait_for_title(self, title):
        until(lambda: self.xdotool("getwindowname", self.window) == f"{title} - taut", f"the title {title}")

    def processor_ticks(self):
        with open(f"/proc/{self.process.pid}/stat") as stat:
            return sum(map(int, stat.read().rpartition(")")[2].split()[11:13]))

    def is_idle(self):
        before = self.processor_ticks()
        time.sleep(0.35)  # longer than it waits before it refines
        return self.processor_ticks() == before

    def picture(self):
        """The part of the screen that shows the model, once the viewer has gone to sleep."""
        until(self.is_idle, "the viewer to rest")
        return ImageGrab.grab((300, 90, 1280, 500), xdisplay=self.environment["DISPLAY"])


@pytest.fixture(scope="session")
def environment():
    read, write = os.pipe()
    command = [
        "Xvfb",
        "-displayfd",
        str(write),
        "-screen",
        "0",
        "1280x800x24",
        "-nolisten",
        "tcp",
        "-noreset",
    ]
    with subprocess.Popen(command, pass_fds=[write], stderr=subprocess.DEVNULL) as server:
        os.close(write)
        with open(read) as announcement:
            display = ":" + announcement.readline().strip()
        # Mesa keeps memory until the process ends. The unit tests look for the viewer's own leaks.
        sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0"
        yield os.environ | {"DISPLAY": display, "WAYLAND_DISPLAY": "", "ASAN_OPTIONS": sanitizer}
        server.terminate()


@pytest.fixture
def view(environment):
    """Opens a window, with these arguments."""
    viewers = []

    def start(*arguments):
        viewers.append(Viewer(environment, arguments))
        viewers[-1].move(150, 760)  # Without a window manager, keys go to the window under the pointer.
        return viewers[-1]

    yield start
    for viewer in viewers:
        viewer.process.kill()
        viewer.process.wait()


@pytest.fixture
def run(environment):
    """Runs the viewer to its end, with these arguments and these changes to the environment."""

    def finish(*arguments, **variables):
        return subprocess.run(
            [PROGRAM, *arguments], env=environment | variables, capture_output=True, text=True, timeout=300
        )

    return finish


@pytest.fixture
def render(run, tmp_path):
    """Gives a small screenshot without panels, and what the viewer said."""

    def screenshot(*arguments, **variables):
        path = tmp_path / "screenshot.png"
        small = ["--bare", "--window-size", "480x360", "--resolution", "64"]
        result = run(*arguments, *small, "--screenshot", path, **variables)
        assert result.returncode == 0, result.stderr
        return Image.open(path).convert("RGB"), result.stderr

    return screenshot
