#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
# The engine also runs in the kernel, in interrupt context: what it may not need.
# shellcheck source=tests/lib/tap.sh
. "$SOURCE/tests/lib/tap.sh"

# Links all of it into engine.o.
compile() {
	cc -std=gnu11 -O2 -fno-pic -fno-stack-protector -U_FORTIFY_SOURCE -nostdlib -r -o engine.o \
		"$@" "$SOURCE"/kernel/mtp2/*.c
}

the_engine_calls_only_memcpy_and_memset_and_has_no_variables_and_small_frames() {
	compile -Werror=frame-larger-than=256 -Werror=vla
	nm engine.o >symbols
	contains symbols "T mtp2_transmit"
	same "$(awk '$1 == "U" && $2 !~ /^mem(cpy|set|move)$/ { print $2 }' symbols)" ""
	same "$(awk '$2 ~ /^[bBdDC]$/ { print $3 }' symbols)" ""
	same "$(awk '$2 ~ /^[A-Z]$/ && $3 !~ /^mtp2_/ { print $3 }' symbols)" ""
}

check the_engine_calls_only_memcpy_and_memset_and_has_no_variables_and_small_frames
finish
