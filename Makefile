# By default everything runs in .venv, which gets Sage as wheels. With SAGE=sage it runs on your own Sage,
# and the tools go to .sage-tools, so that your Sage is left as it is.

# An older GNU make does not define .FEATURES, and BSD make reads BSDmakefile.
ifeq ($(.FEATURES),)
  $(error This file needs GNU make 3.81 or later)
endif

PYTHON ?= python3
VENV ?= .venv
DEGREE ?= 6
# The random seed of the doctests.
SEED ?= 0

# The tests start about a hundred interpreters, and each would compile the package again.
unexport PYTHONDONTWRITEBYTECODE

SOURCES := setup.py pyproject.toml $(wildcard $(addprefix sage_mlq/_kernels/*/*.,pyx pxd hpp))

# pip and Sage draw progress bars only on a terminal.
PIP = -m pip install --disable-pip-version-check --progress-bar $$([ -t 1 ] && echo on || echo off)

ifeq ($(origin SAGE),undefined)
  RUN := $(VENV)/bin/python
  DOCTEST := $(RUN) -m sage.doctest
  READY := $(VENV)/.ready
  export PATH := $(abspath $(VENV))/bin:$(PATH)
  export PYTHONPATH := $(CURDIR)
else
  # Since 10.8, Sage's own `sage` has no -python, -pip or -t. Its Python then needs no environment from it.
  ifeq ($(shell "$(SAGE)" -python -c "print('classic')" 2>/dev/null </dev/null),classic)
    RUN := "$(SAGE)" -python
    DOCTEST := "$(SAGE)" -t
  else
    RUN := "$(shell "$(SAGE)" -c "import sys; print(sys.executable)" </dev/null)"
    DOCTEST := $(RUN) -m sage.doctest
  endif
  ifeq ($(RUN),"")
    $(error SAGE=$(SAGE) does not start Sage)
  endif
  TOOLS := .sage-tools/$(shell $(RUN) -c "import sys, zlib; print(zlib.crc32((sys.prefix + sys.version).encode()))")
  READY := $(TOOLS)/.ready
  export PYTHONPATH := $(CURDIR):$(abspath $(TOOLS))
endif

.PHONY: verify install test pytest doctest lint doc notebook check-notebook bench sanitize sanitize-threads check-clang check-arm check-installs check-oldest clean

verify: $(READY)
	$(RUN) -m sage_mlq verify --degree $(DEGREE)

install: $(if $(TOOLS),,$(READY))
	$(if $(TOOLS),PYTHONPATH= $(RUN) $(PIP) .,@echo "Installed in $(VENV). For your own Sage, add SAGE=sage")

# Side by side, each uses the cores while the other waits.
test: $(READY)
	@$(MAKE) --no-print-directory -j 2 doctest pytest

pytest: $(READY)
	$(RUN) -m pytest -q -n 2 --dist worksteal

doctest: $(READY)
	PYTHONPATH="$$PYTHONPATH:$$PWD/tests/tools" $(DOCTEST) --environment=doctest_environment --force-lib --only-errors \
	--nthreads 2 --random-seed=$(SEED) README.rst doc/*.rst doc/howto/*.rst $$(grep -rl --include='*.py' 'sage: ' sage_mlq)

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

# The kernels are tried without the rest of the package, which would load Sage.
copy_python_of_kernels = tar -cf - $$(find sage_mlq/_kernels -name '*.py') | tar -xf - -C $(1) && touch $(1)/sage_mlq/__init__.py

sanitize: $(VENV)/.ready-dev
	SAGE_MLQ_SANITIZE=address,undefined $(VENV)/bin/python setup.py -q build_ext --build-lib build/sanitized --build-temp build/sanitized-objects
	$(call copy_python_of_kernels,build/sanitized)
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
	PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 PYTHONPATH=build/sanitized:tests \
	$(VENV)/bin/python tests/tools/exercise_kernels.py sanitized

# ThreadSanitizer fails on some random layouts of memory, which setarch turns off where the system lets it.
sanitize-threads: $(VENV)/.ready-dev
	SAGE_MLQ_SANITIZE=thread $(VENV)/bin/python setup.py -q build_ext --build-lib build/threads --build-temp build/threads-objects
	$(call copy_python_of_kernels,build/threads)
	$$(setarch -R true 2>/dev/null && echo setarch -R) env \
	LD_PRELOAD="$$($(CXX) -print-file-name=libtsan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
	TSAN_OPTIONS=halt_on_error=1 PYTHONPATH=build/threads $(VENV)/bin/python tests/tools/exercise_engine.py

check-clang: $(VENV)/.ready-dev
	CC=clang CXX=clang++ LDSHARED="clang -shared" LDCXXSHARED="clang++ -shared" SAGE_MLQ_ELSEWHERE=1 \
	$(VENV)/bin/python setup.py -q build_ext --build-lib build/clang --build-temp build/clang-objects
	$(call copy_python_of_kernels,build/clang)
	PYTHONPATH=build/clang:tests $(VENV)/bin/python tests/tools/exercise_kernels.py clang

check-arm:
	$(PYTHON) tests/tools/arm/check_arm.py

check-installs: $(VENV)/.ready-dev
	$(VENV)/bin/python tests/tools/check_installs.py

# Sweeps hook private names of cloudpickle, so their tests also run on the oldest release that we allow.
check-oldest: $(VENV)/.ready
	rm -rf build/oldest
	$(VENV)/bin/python $(PIP) -q --no-deps --target build/oldest "$$($(VENV)/bin/python tests/tools/oldest_cloudpickle.py)"
	PYTHONPATH=build/oldest:$(CURDIR) $(VENV)/bin/python -m pytest -q -p no:cacheprovider tests/sweeps/test_transport.py tests/release/test_stored_files.py \
	-k "own_class or by_value or singletons or hook or checkpoints_resume"

clean:
	rm -rf build dist doc/_build doc/_pictures .sage-tools sage_mlq/_kernels/*/*.so $(VENV)/.ready*

$(VENV)/.ready: $(SOURCES)
	@test -x $(VENV)/bin/sage || $(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 14))' || \
	{ echo "The Sage that this fetches needs Python 3.11 to 3.14. Name one with PYTHON=..., or use SAGE=sage."; exit 1; }
	@test -x $(VENV)/bin/sage || echo "Fetching Sage into $(VENV). That is 4.3 GB, and takes a few minutes, once."
	test -x $(VENV)/bin/pip || $(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python $(PIP) $$(test -x $(VENV)/bin/sage && echo -q) -e '.[passagemath,test]'
	touch $@

# Asking pip for the package with an extra would compile the kernels again, so it gets the extra's list alone.
$(VENV)/.ready-%: $(VENV)/.ready
	$(VENV)/bin/python -c "import sys, tomllib; \
	print(*tomllib.load(sys.stdin.buffer)['project']['optional-dependencies']['$*'], sep='\n')" <pyproject.toml >$(VENV)/$*.txt
	$(VENV)/bin/python $(PIP) -q -r $(VENV)/$*.txt
	touch $@

# Building the package also leaves its kernels in this checkout, which is the copy that runs.
.sage-tools/%/.ready: $(SOURCES)
	rm -rf $(@D)
	$(RUN) $(PIP) -q --target $(@D) '.[test]'
	rm -rf $(@D)/sage_mlq
	touch $@
