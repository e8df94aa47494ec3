"""The real window, driven by xdotool."""

import json

from conftest import PATIENCE, changed_share, until, write_scene
from PIL import Image

# Where things are in a window of 1280 by 800, for a `coons` scene.
TENSION = 169
LOCAL_TENSION = 329
PICTURE_CENTRE = (790, 306)
DISCARD = (588, 428)


def test_a_slider_and_a_picked_patch_reach_the_picture_and_the_file(view, tmp_path):
    path = write_scene(tmp_path / "ridge.json")
    viewer = view(path, "--from", "top")
    first = viewer.picture()

    viewer.drag((150, TENSION), (200, TENSION))
    viewer.wait_for_title("*ridge.json")
    second = viewer.picture()
    assert changed_share(first, second) > 0.02

    viewer.click(*PICTURE_CENTRE)
    picked = viewer.picture()
    assert changed_share(second, picked) > 0.01
    viewer.drag((200, LOCAL_TENSION), (125, LOCAL_TENSION))
    assert changed_share(picked, viewer.picture()) > 0.01

    viewer.keys("ctrl+s")
    viewer.wait_for_title("ridge.json")
    scene = json.loads(path.read_text())
    [local] = scene["local"]
    assert local["patch"] == [1, 1]
    assert local["tension"] < 1 < scene["tension"]


def test_a_dragged_point_is_undone(view, tmp_path):
    viewer = view(
        write_scene(tmp_path / "flat.json", values=[[0, 0, 0], [0, 0.5, 0], [0, 0, 0]]), "--from", "top"
    )
    viewer.click(*PICTURE_CENTRE)
    viewer.move(150, 760)
    before = viewer.picture()
    viewer.drag(PICTURE_CENTRE, (790, 200))
    viewer.wait_for_title("*flat.json")
    assert changed_share(before, viewer.picture()) > 0.05
    viewer.move(150, 760)
    viewer.keys("ctrl+z")
    viewer.wait_for_title("flat.json")
    assert changed_share(before, viewer.picture()) == 0


def test_quitting_asks_before_edits_are_lost(view, tmp_path):
    path = write_scene(tmp_path / "ridge.json")
    original = path.read_text()
    viewer = view(path)
    viewer.click(200, TENSION)
    viewer.wait_for_title("*ridge.json")
    for answer in (lambda: viewer.keys("Escape"), lambda: viewer.click(*DISCARD)):
        viewer.picture()
        viewer.keys("ctrl+q")
        viewer.picture()
        answer()
    assert viewer.process.wait(PATIENCE) == 0
    assert path.read_text() == original


def test_a_changed_file_is_shown_and_the_window_then_sleeps(view, tmp_path):
    viewer = view(write_scene(tmp_path / "ridge.json"))
    before = viewer.picture()
    write_scene(tmp_path / "ridge.json", tension=30)
    until(lambda: changed_share(before, viewer.picture()) > 0.02, "the new surface")


def test_dialogs_open_export_and_take_a_screenshot(view, tmp_path):
    viewer = view()
    viewer.wait_for_title("caldera")
    viewer.keys("ctrl+o")
    viewer.answer(str(write_scene(tmp_path / "100% ridge.json")))
    viewer.wait_for_title("100% ridge.json")
    for keys, name in (("ctrl+e", "mesh.ply"), ("ctrl+p", "shot.png")):
        viewer.picture()
        viewer.keys(keys)
        viewer.answer(name)
        until((tmp_path / name).exists, name)
    assert b"element vertex 16384" in (tmp_path / "mesh.ply").read_bytes()
    assert Image.open(tmp_path / "shot.png").size == (1280, 800)
