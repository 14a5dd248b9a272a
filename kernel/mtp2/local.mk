# SPDX-License-Identifier: GPL-2.0-or-later

noinst_LIBRARIES += kernel/libmtp2.a
kernel_libmtp2_a_SOURCES = kernel/mtp2/mtp2.h
