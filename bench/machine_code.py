"""Compiles the dense kernels for several GPUs, and reads their machine code for registers, spills and stores.

It needs nvcc, and nvdisasm from the CUDA toolkit or from `pip install nvidia-cuda-nvdisasm`.
"""

import argparse
import os
import re
import shutil
import site
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

KERNELS = Path(__file__).resolve().parents[1] / "kernels"
# Those of the three surfaces whose work is counted.
COUNTED = {
    "value_kernel<float, FormShape<4, 2, false, false, false> >": "tensor",
    "value_kernel<float, FormShape<2, 1, false, true, true> >": "coons",
    "value_kernel<float, FormShape<4, 1, true, false, false> >": "nurbs",
}


@dataclass
class Kernel:
    name: str
    registers: int
    spilled: int
    local: int
    wide_stores: int
    fp64: int

    def is_lean(self) -> bool:
        return self.wide_stores > 0 and self.spilled == self.local == self.fp64 == 0


def tool(name: str) -> str:
    wheels = [
        str(folder) for packages in site.getsitepackages() for folder in Path(packages).glob("nvidia/*/bin")
    ]
    found = shutil.which(name, path=os.pathsep.join([os.environ["PATH"], "/usr/local/cuda/bin", *wheels]))
    return found or sys.exit(f"{name} was not found; see --help")


def output_of(*command: str) -> str:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    return done.stdout if done.returncode == 0 else sys.exit(done.stdout.strip())


def inspect(source: str, architecture: str) -> list[Kernel]:
    with tempfile.NamedTemporaryFile(suffix=".cubin") as cubin:
        options = ["-std=c++20", "-O3", "-cubin", f"-arch={architecture}", "-Xptxas=-v", f"-I{KERNELS}"]
        log = output_of(tool("nvcc"), *options, str(KERNELS / "cuda" / source), "-o", cubin.name)
        parts = re.split(r"^\.text\.(\S+):$", output_of(tool("nvdisasm"), "-c", cubin.name), flags=re.M)
    code = dict(zip(parts[1::2], parts[2::2], strict=True))
    facts = (
        r"entry function '(\S+)'.*?(\d+) bytes stack frame, (\d+) bytes spill stores.*?Used (\d+) registers"
    )
    kernels = []
    for symbol, local, spilled, registers in re.findall(facts, log, flags=re.S):
        name = re.sub(
            r"void |taut::kernels::cuda::|\(anonymous namespace\)::", "", output_of("c++filt", symbol)
        )
        wide = len(re.findall(r"\bSTG\S*\.128", code[symbol]))
        fp64 = len(re.findall(r"\bD(?:FMA|ADD|MUL|SETP)\b", code[symbol]))
        kernels.append(Kernel(name.split("(")[0], int(registers), int(spilled), int(local), wide, fp64))
    return kernels


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("architectures", nargs="*", default=["sm_75", "sm_80", "sm_90", "sm_120"])
    parser.add_argument(
        "--all", action="store_true", help="show every dense kernel, not only the counted three"
    )
    options = parser.parse_args()
    sources = ["value_kernel.cu", "jet_kernel.cu", "stats_kernel.cu"] if options.all else ["value_kernel.cu"]
    jobs = [(source, architecture) for architecture in options.architectures for source in sources]
    lean = 0
    print("GPU     Registers  Spilled bytes  Local bytes  16-byte stores  fp64  Kernel")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for (_, architecture), kernels in zip(jobs, pool.map(lambda job: inspect(*job), jobs), strict=True):
            for k in sorted(kernels, key=lambda kernel: kernel.name):
                lean += k.name in COUNTED and k.is_lean()
                if options.all or k.name in COUNTED:
                    numbers = f"{k.registers:9}{k.spilled:15}{k.local:13}{k.wide_stores:16}{k.fp64:6}"
                    print(f"{architecture:8}{numbers}  {COUNTED.get(k.name, k.name)}")
    if lean != len(COUNTED) * len(options.architectures):
        print("FAILED: the counted kernels must store 16 bytes at a time, with no local memory and no fp64")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
