# make demo    builds a C program against the shared object, and leaves a picture
# make quick   checks the format and runs the Rust and C tests, lightly optimised; ONLY=fit runs one
# make test    runs every test on this platform, and make test-platforms those on the others
# make lint    runs the formatters and linters
# make bench   measures against the peers
# make install, uninstall and dist are described in docs/installing.md
#
# On Debian and Ubuntu each target installs what it needs, and says so.

TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
RELEASE := $(TARGET)/release
export VENV := $(TARGET)/venv
PYTHON := $(VENV)/bin/python
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
WARNINGS := -Wall -Wextra -Werror
LINK := -L$(RELEASE) -lzerolocus -lm -pthread -Wl,-rpath,$(RELEASE)
# One set of features for every target, so that the library is compiled once.
CARGO_FLAGS := --release --locked --features c-tests

.PHONY: build header demo quick test lint setup-test test-rust test-c test-embedding test-readers
.NOTPARALLEL:

build:
	@scripts/setup.sh build
	cargo build $(CARGO_FLAGS)
	@ln -sf libzerolocus.so $(RELEASE)/libzerolocus.so.1
	@$(MAKE) --no-print-directory importer || echo "warning: all but zerolocus-import is built" >&2

header:
	cargo check --release --lib
	cp "$$(ls -t $(RELEASE)/build/zerolocus-*/out/zerolocus.h | head -n 1)" include/
	python3 -m scripts.generate

demo: build
	$(CC) -std=c99 $(WARNINGS) -Iinclude examples/demo.c $(LINK) -o $(TARGET)/demo
	$(TARGET)/demo $(TARGET)/demo-fit.svg $(TARGET)/demo-outline.svg

quick:
	@scripts/setup.sh build
	cargo fmt --check
	cargo test --profile quick --locked --features c-tests \
	    $(if $(filter lib,$(ONLY)),--lib,$(if $(ONLY),--test $(ONLY),--tests))

test: setup-test build test-rust test-c test-faults test-abi test-embedding test-readers test-cpp \
    test-python test-matlab test-users

setup-test:
	@scripts/setup.sh test

test-rust:
	cargo test $(CARGO_FLAGS)

# The suite that `cargo test` links statically, now against the real shared object.
test-c: build
	$(CC) -std=c99 -g $(WARNINGS) -Iinclude c_tests/*.c $(LINK) -o $(TARGET)/c_suite
	valgrind -q --leak-check=full --error-exitcode=1 $(TARGET)/c_suite

test-embedding: build
	tests/embedding/run.sh $(RELEASE)

test-readers: setup-test build
	ZEROLOCUS=$(RELEASE)/zerolocus $(PYTHON) -m pytest -q tests/readers

lint: lint-bench lint-matlab
	@scripts/setup.sh lint
	$(PYTHON) -m scripts.generate --check
	cargo fmt --check
	cargo clippy $(CARGO_FLAGS) --all-targets -- -D warnings
	ZEROLOCUS_BACKEND=embedded cargo clippy --release --locked --no-default-features -- -D warnings
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy

include packaging/packaging.mk benches/bench.mk bindings/*/*.mk tests/*/*.mk
