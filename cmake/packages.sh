# shellcheck shell=bash disable=SC2034
# What taut needs from Debian or Ubuntu and from PyPI, for ./run and .ci/run.

build_packages=(g++ cmake ninja-build libhwy-dev libtbb-dev libfmt-dev libcli11-dev nlohmann-json3-dev
  libfast-float-dev zlib1g-dev libzip-dev)
viewer_packages=(pkg-config libglfw3-dev libimgui-dev libstb-dev libepoxy-dev libglm-dev libgl1 libgl1-mesa-dri
  fonts-inter)
# For rasters and for CAD models.
optional_packages=(libgdal-dev libocct-foundation-dev libocct-modeling-data-dev libocct-modeling-algorithms-dev
  libocct-ocaf-dev libocct-data-exchange-dev)
test_packages=(libgtest-dev libgmock-dev python3-pytest python3-numpy python3-scipy python3-pil
  python3-meshio python3-gdal assimp-utils occt-misc libthrust-dev xvfb xdotool python3-dev python3-venv)
bench_packages=(libbenchmark-dev libzimg-dev gdal-bin time)
# From PyPI, to build the Python package and to test it.
python_packages=(nanobind numpy scipy pytest xarray 'dask[array,distributed]' zarr)
# The peers. PyPI's OpenCV is the one that most people have, and with Intel's IPP it is faster than Debian's.
bench_python_packages=(opencv-python-headless==5.1.0.95 interpn==0.11.2 splinepy==0.2.1 matplotlib)

# Installs those of the named packages that are missing, and says which.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "run: this is not Debian or Ubuntu; install your system's equivalents of: $*" >&2
    return
  fi
  local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "run: installing ${missing[*]}" >&2
  ((EUID == 0)) || apt=(sudo "${apt[@]}")
  "${apt[@]}" update >&2 || true # One unreachable source need not stop the rest.
  if ! "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null; then
    echo "run: could not install them; as root, run: apt-get install ${missing[*]}" >&2
    return 1
  fi
}

# Takes the folder of a virtual environment, which it makes if need be, and the packages that it is to have.
install_from_pypi() {
  [[ -f $1/installed && $(<"$1/installed") == *"<${*:2}>"* ]] && return
  echo "run: installing ${*:2} from PyPI, into $1" >&2
  [[ -x $1/bin/pip ]] || /usr/bin/python3 -m venv "$1" || return
  "$1/bin/pip" install --quiet --disable-pip-version-check --no-compile "${@:2}" >&2 || return
  echo "<${*:2}>" >>"$1/installed"
}
