"""What `--screenshot` draws, and what the viewer says when it cannot start."""

import itertools
import json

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


def test_a_trim_is_cut_where_it_lies(render, tmp_path):
    def from_above(**keys):
        points = [[[0, 0, 0], [1, 0, 0]], [[0, 1, 0], [1, 1, 0]]]
        knots = [10, 10, 12, 12]
        path = tmp_path / "plate.json"
        path.write_text(json.dumps({"scheme": "nurbs", "points": points, "knots_x": knots, **keys}))
        return render(path, "--from", "top", "--colour", "plain", "--hide", "points,net,grid,borders")[0]

    border, diamond = [[10, 0], [12, 0], [12, 1], [10, 1]], [[11, 0.2], [11.6, 0.5], [11, 0.8], [10.4, 0.5]]
    whole, holed = from_above(), from_above(trim=[{"polygon": border}, {"polygon": diamond}])
    plate = sum(whole.crop((0, 60, 480, 300)).convert("L").histogram()[100:]) / 240  # its width
    assert changed_share(whole, holed) * 480 * 360 == pytest.approx(0.18 * plate**2, rel=0.03)


@pytest.mark.parametrize(
    ("x", "y", "keys"),
    [
        ([10 + k / 55800.0 for k in (0, 1, 2)], [60 + k / 111412.3 for k in (0, 2, 4)], {"degrees": True}),
        ([0, 1, 2], [0, 2, 4], {"transform": [[0.6, -0.8, 500], [0.8, 0.6, 700]]}),
    ],
)
def test_a_raster_in_degrees_or_turned_draws_as_its_ground_does(render, tmp_path, x, y, keys):
    def drawn(**place):
        path = write_scene(tmp_path / "hill.json", values=[[0, 0, 0], [0, 1, 0.3], [0, 0.5, 0]], **place)
        return render(path, "--colour", "slope", "--hide", "grid")[0].crop((0, 60, 480, 360))

    assert changed_share(drawn(x=x, y=y, **keys), drawn(x=[0, 1, 2], y=[0, 2, 4])) < 0.002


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
