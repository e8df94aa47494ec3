"""Rebuilds real terrain from every fourth node, and compares each method's error and overshoot."""

import cv2
import numpy as np
import taut
from matplotlib.cbook import get_sample_data
from races.data import Array
from scipy.interpolate import PchipInterpolator, RectBivariateSpline

STEP = 4


def rebuilds(z: Array, shape: tuple[int, int]) -> dict[str, Array]:
    y, x = (np.arange(count) for count in z.shape)
    fine_y, fine_x = (np.arange(count) / STEP for count in shape)
    # Unlike resize, this can keep the nodes where they are.
    to_coarse = np.array([[1 / STEP, 0, 0], [0, 1 / STEP, 0]])
    flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
    return {
        **{
            f"taut, {slopes}": taut.Surface(z, slopes=slopes).sample(shape)
            for slopes in ("bounded", "monotone", "smooth", "spline")
        },
        "OpenCV cubic": cv2.warpAffine(
            z, to_coarse, shape[::-1], flags=flags, borderMode=cv2.BORDER_REPLICATE
        ),
        "SciPy RectBivariateSpline": RectBivariateSpline(y, x, z)(fine_y, fine_x),
        "SciPy PCHIP": PchipInterpolator(x, PchipInterpolator(y, z)(fine_y), axis=1)(fine_x),
        "Bilinear": RectBivariateSpline(y, x, z, kx=1, ky=1)(fine_y, fine_x),
    }


def main() -> None:
    whole = np.load(get_sample_data("jacksboro_fault_dem.npz", asfileobj=False))["elevation"]
    z = np.ascontiguousarray(whole[::STEP, ::STEP], np.float32)
    shape = (STEP * (z.shape[0] - 1) + 1, STEP * (z.shape[1] - 1) + 1)
    rows, columns = (
        np.minimum(np.arange(count) // STEP, nodes - 2) for count, nodes in zip(shape, z.shape, strict=True)
    )
    corners = np.stack([z[np.ix_(rows + j, columns + i)] for j in (0, 1) for i in (0, 1)])
    print(f"\n{'Jacksboro fault, in metres':30}{'RMS error':>10}{'Worst':>8}{'Overshoot':>11}")
    for name, fine in rebuilds(z, shape).items():
        error = fine - whole[: shape[0], : shape[1]]
        overshoot = np.maximum(corners.min(axis=0) - fine, fine - corners.max(axis=0)).max()
        print(f"  {name:28}{np.sqrt(np.mean(error**2)):10.2f}{np.abs(error).max():8.1f}{overshoot:11.2f}")


if __name__ == "__main__":
    main()
