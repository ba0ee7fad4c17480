"""The few `conda` commands that Snakemake calls. An environment is made as a virtual one that holds
the file's pip packages and no others; its conda packages (Python, pip, CmdStan) are left out."""

import json
import os
import subprocess
import sys
from pathlib import Path

import yaml

match sys.argv[1:]:
    case ["--version"]:
        print("conda 25.1.0")
    case ["info", "--json"]:
        print(json.dumps({"conda_prefix": os.environ["CONDA_ROOT"], "platform": "linux-64"}))
    case ["config", *_]:
        print(json.dumps({"get": {"channel_priority": "strict"}}))
    case ["env", "create", *_, "--file", file, "--prefix", prefix]:
        pins = yaml.safe_load(Path(file).read_text())["dependencies"][-1]["pip"]
        uv = [sys.executable, "-m", "uv"]
        subprocess.run([*uv, "venv", "--python", sys.executable, prefix], check=True)
        subprocess.run([*uv, "pip", "install", "--python", prefix, "--no-deps", *pins], check=True)
    case ["clean", *_]:
        pass
    case unknown:
        sys.exit(f"The stand-in for conda does not know {unknown}")
