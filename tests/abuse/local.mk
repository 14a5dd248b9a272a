# SPDX-License-Identifier: GPL-2.0-or-later

tests_libtest_a_SOURCES += tests/abuse/network.c tests/abuse/network.h

check_PROGRAMS += \
	tests/abuse/test_clients \
	tests/abuse/test_limits \
	tests/abuse/test_overload \
	tests/abuse/test_shutdown \
	tests/abuse/test_soak

EXTRA_DIST += tests/abuse/test_daemon.sh
