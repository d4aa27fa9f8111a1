# Installation and the binary archive; see docs/installing.md.
# The including Makefile gives `build`, RELEASE and VERSION.

PREFIX ?= /usr/local
LIBDIR ?= lib
STAGE ?= $(RELEASE)/stage
DIST ?= $(RELEASE)/dist
PACKAGE = RELEASE='$(RELEASE)' STAGE='$(STAGE)' VERSION='$(VERSION)'
PLACE = PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' DESTDIR='$(DESTDIR)'

.PHONY: stage install uninstall dist

stage: build
	$(PACKAGE) packaging/stage.sh

# Under sudo there is usually no cargo, and what `make stage` left is installed.
install: $(if $(shell command -v cargo),stage)
	$(PACKAGE) $(PLACE) packaging/install.sh install

uninstall:
	$(PACKAGE) $(PLACE) packaging/install.sh uninstall

dist: stage
	$(PACKAGE) packaging/dist.sh '$(DIST)'
