.PHONY: test-users

test-users: setup-test build
	ZEROLOCUS_RELEASE=$(RELEASE) ZEROLOCUS_USERS_TARGET=$(TARGET)/users \
	    $(PYTHON) -m pytest -q tests/users
