# Upstream Sage from conda-forge: micromamba create -f environment.yml, or the same with conda env create.
name: sage-mlq
channels:
  - conda-forge
dependencies:
  - python=3.14
  - sage=10.9
  - cxx-compiler
  - pip
