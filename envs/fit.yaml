# Made by envs/update.py from pyproject.toml. Do not edit.
channels:
  - conda-forge
dependencies:
  - python==3.11.13
  - pip==25.2
  - llvmlite==0.50.0
  - numba==0.68.0
  - numpy==2.4.6
  - scipy==1.17.1
  - pip:
      - attrs==26.1.0
      - click==8.5.1
      - jsonschema==4.26.0
      - jsonschema-specifications==2025.9.1
      - pyyaml==6.0.5
      - referencing==0.37.0
      - rpds-py==2026.9.1
      - stanio==0.5.1
      - stanli==0.24.0
      - typing-extensions==4.16.0
