# By default everything runs in .venv, which gets Sage as wheels. With SAGE=sage it runs on your own Sage,
# and the tools go to .sage-tools, so that your Sage is left as it is.

PYTHON ?= python3
VENV ?= .venv
DEGREE ?= 6

SOURCES := setup.py pyproject.toml $(wildcard sage_mlq/_kernels/*.pyx sage_mlq/_kernels/*.pxd)

ifeq ($(origin SAGE),undefined)
  SAGE := $(abspath $(VENV))/bin/sage
  RUN := $(abspath $(VENV))/bin/python
  READY := $(VENV)/.ready
  export PATH := $(abspath $(VENV))/bin:$(PATH)
  export PYTHONPATH := $(CURDIR)
else
  RUN := $(SAGE) -python
  TOOLS := .sage-tools/$(shell $(RUN) -c "import sys, zlib; print(zlib.crc32((sys.prefix + sys.version).encode()))")
  READY := $(TOOLS)/.ready
  export PYTHONPATH := $(CURDIR):$(abspath $(TOOLS))
endif

.PHONY: verify test doctest lint doc notebook check-notebook bench sanitize check-installs clean

verify: $(READY)
	$(RUN) -m sage_mlq verify --degree $(DEGREE)

test: doctest
	$(RUN) -m pytest -q

doctest: $(READY)
	$(SAGE) -t --force-lib --nthreads 2 README.rst doc/*.rst $$(grep -rl --include='*.py' 'sage: ' sage_mlq)

bench: $(READY)
	$(RUN) benchmarks/run.py $(ONLY)

# The remaining targets always use .venv.

lint: $(VENV)/.ready-dev
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy

doc: $(VENV)/.ready-doc
	$(VENV)/bin/python -m sphinx -q -W --keep-going -b html doc doc/_build/html
	@echo "The manual is in doc/_build/html/index.html"

notebook: $(VENV)/.ready-notebook
	$(VENV)/bin/jupyter lab $$([ "$$(id -u)" = 0 ] && echo --allow-root) $(JUPYTER_FLAGS) doc/tour.ipynb

check-notebook: $(VENV)/.ready-notebook
	$(VENV)/bin/python tests/tools/run_notebook.py doc/tour.ipynb

sanitize: $(VENV)/.ready-dev
	SAGE_MLQ_SANITIZE=1 $(VENV)/bin/python setup.py -q build_ext --build-lib build/sanitized --build-temp build/sanitized-objects
	cp sage_mlq/_kernels/__init__.py build/sanitized/sage_mlq/_kernels/
	touch build/sanitized/sage_mlq/__init__.py
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
	PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 PYTHONPATH=build/sanitized:tests \
	$(VENV)/bin/python tests/tools/exercise_kernels.py

check-installs: $(VENV)/.ready-dev
	$(VENV)/bin/python tests/tools/check_installs.py

clean:
	rm -rf build dist doc/_build doc/_pictures .sage-tools sage_mlq/_kernels/*.so $(VENV)/.ready*

$(VENV)/.ready: $(SOURCES)
	test -x $(VENV)/bin/pip || $(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install -q -e '.[passagemath,test]'
	touch $@

$(VENV)/.ready-%: $(VENV)/.ready
	$(VENV)/bin/pip install -q -e '.[$*]'
	touch $@

# Building the package also leaves its kernels in this checkout, which is the copy that runs.
.sage-tools/%/.ready: $(SOURCES)
	rm -rf $(@D)
	$(RUN) -m pip install -q --target $(@D) '.[test]'
	rm -rf $(@D)/sage_mlq
	touch $@
