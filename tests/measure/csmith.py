"""Small programs from Csmith, each with only the parts of Csmith's headers that it uses."""
import functools
import re
import subprocess

from random_c import Program

OPTIONS = ["--no-argc", "--no-checksum", "--concise", "--max-array-dim", "2", "--max-array-len-per-dim", "6",
           "--max-struct-fields", "4"]
FILE_SCOPE_NAMES = re.compile(r"\b(g_\d+|func_\d+|safe_\w+|[SU]\d+|__undefined|csmith_sink_|main)\b")
TYPES = "".join(f"typedef __{sign.upper()}INT{bits}_TYPE__ {sign}int{bits}_t;\n"
                for sign in ("", "u") for bits in (8, 16, 32, 64))


@functools.cache
def safe_arithmetic():
    """Csmith's functions by name, each on one line."""
    text = subprocess.run(["gcc", "-E", "-P", "/usr/include/csmith/csmith.h"], capture_output=True, text=True,
                          check=True).stdout
    return {found[1]: " ".join(found[0].split()) + "\n"
            for found in re.finditer(r"^static \w+\s+\(?(safe_\w+)\)?\(.*?^}", text, re.S | re.M)}


def generate(folder, seed):
    sizes = ["--max-funcs", 1 + seed % 3, "--max-block-depth", 2 + seed // 3 % 3, "--max-block-size", 3,
             "--max-expr-complexity", 2 + seed // 9 % 4]
    text = subprocess.run(["csmith", "--seed", str(seed), *OPTIONS, *map(str, sizes)], cwd=folder,
                          capture_output=True, text=True, check=True).stdout
    used = "".join(safe_arithmetic()[name] for name in sorted(set(re.findall(r"\bsafe_\w+", text))))
    text = text[:text.index("int main")].replace('#include "csmith.h"\n', TYPES + used)
    return Program(text + "int main(void)\n{\n    func_1();\n    return 0;\n}\n", "func_1", "", {})
