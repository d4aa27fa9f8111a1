.PHONY: test-users

test-users: setup-test build
	ZEROLOCUS_RELEASE=$(RELEASE) ZEROLOCUS_USERS_TARGET=$(TARGET)/users \
	    $(PYTHON) -m pytest -q -o tmp_path_retention_policy=failed tests/users
