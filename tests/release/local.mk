# SPDX-License-Identifier: GPL-2.0-or-later

EXTRA_DIST += \
	tests/release/test_clone.sh \
	tests/release/test_distcheck.sh \
	tests/release/test_newer_kernel.sh \
	tests/release/test_soak.sh
