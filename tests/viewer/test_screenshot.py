"""What `--screenshot` draws, and what the viewer says when it cannot start."""

import itertools

import pytest
from conftest import changed_share, write_scene


def test_every_colouring_and_overlay_shows(render, tmp_path):
    path = write_scene(tmp_path / "ridge.json", slopes="smooth")
    looks = [
        ["--colour", name] for name in ("height", "slope", "gaussian", "mean", "overshoot", "zebra", "plain")
    ]
    looks += [["--hide", "points"], ["--hide", "contours"], ["--show", "borders"], ["--show", "net"]]
    pictures = {" ".join(look): render(path, *look)[0] for look in looks}
    for one, other in itertools.combinations(pictures, 2):
        assert changed_share(pictures[one], pictures[other]) > 0.002, (one, other)


def test_a_hole_is_left_open(render, tmp_path):
    def from_above(middle):
        values = [[0] * 5 for _ in range(5)]
        values[2][2] = middle
        path = write_scene(tmp_path / "plane.json", values=values)
        return render(path, "--from", "top", "--colour", "plain", "--hide", "points,grid")[0]

    whole, holed = from_above(0), from_above(None)
    plane = sum(whole.crop((0, 60, 480, 300)).convert("L").histogram()[100:]) / 240  # its width
    assert changed_share(whole, holed) * 480 * 360 == pytest.approx((plane / 2) ** 2, rel=0.03)
    assert max(holed.getpixel((240, 180))) < 80 < min(whole.getpixel((240, 180)))


def test_large_coordinates_draw_as_small_ones_do(render, tmp_path):
    def at(offset):
        nodes = [offset + k for k in range(3)]
        values = [[offset + (i == j == 1) for i in range(3)] for j in range(3)]
        path = write_scene(tmp_path / "bump.json", x=nodes, y=nodes, values=values)
        return render(path, "--colour", "zebra", "--hide", "grid")[0]

    assert changed_share(at(0), at(5_400_000)) < 0.001


def test_a_dense_screen_gets_the_same_picture_in_more_pixels(render):
    dense = render("--density", "2")[0]
    assert dense.size == (960, 720)
    assert changed_share(dense.reduce(2), render()[0], by=40) < 0.02


@pytest.mark.parametrize(
    ("arguments", "variables", "status", "words"),
    [
        ([], {"DISPLAY": ""}, 1, "needs a display"),
        ([], {"MESA_GL_VERSION_OVERRIDE": "3.1", "LIBGL_ALWAYS_SOFTWARE": "1"}, 1, "needs OpenGL 3.3"),
        (["absent.csv"], {}, 1, "absent.csv"),
        (["--tension", "-1"], {}, 1, "tension"),
        (["--colour", "curvature"], {}, 1, "cannot be coloured by curvature"),
        (["--resolution", "5000"], {}, 2, "4096"),
    ],
)
def test_says_why_it_cannot_start(run, tmp_path, arguments, variables, status, words):
    result = run(*arguments, "--screenshot", tmp_path / "none.png", **variables)
    assert result.returncode == status
    assert words in result.stderr
    assert not list(tmp_path.iterdir())
