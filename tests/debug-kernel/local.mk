# SPDX-License-Identifier: GPL-2.0-or-later

EXTRA_DIST += \
	tests/debug-kernel/abuse.sh \
	tests/debug-kernel/canaries.sh \
	tests/debug-kernel/canary/Kbuild \
	tests/debug-kernel/canary/canary.c \
	tests/debug-kernel/config \
	tests/debug-kernel/leaks.sh \
	tests/debug-kernel/prepare \
	tests/debug-kernel/test_module.sh
