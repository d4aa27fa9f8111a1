.PHONY: test-python

test-python: setup-test build
	ZEROLOCUS_LIBRARY=$(RELEASE)/libzerolocus.so PYTHONPATH=$(CURDIR)/bindings/python \
	    $(PYTHON) -m pytest -q bindings/python/tests
