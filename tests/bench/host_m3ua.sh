# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2154 # "measure" sets the results.
# Calls between two daemons over M3UA on loopback: five messages each. The rate is for the CPU time
# of both daemons together, the kernel's share included, so it is what one core would do for both.
. tests/bench/bench.sh
. tests/m3ua/sections.sh

CALLS=1000000

cpu_nanoseconds() {
	cat "/proc/$(cat a.pid)/schedstat" "/proc/$(cat b.pid)/schedstat" |
		awk '{ sum += $1 } END { printf "%.0f", sum }'
}

# call_over TRANSPORT
call_over() {
	gateway_pair_config "$1" 1-1000
	start_node a
	start_node b
	for node in a b; do
		eventually holds $node '.circuits.available == 1000' status
	done
	before=$(cpu_nanoseconds)
	holds b ".completed == $CALLS" call load 9990001234 --from +33140000000 --trunk far --count $CALLS
	keep "cpu=$(($(cpu_nanoseconds) - before))"
}

for transport in tcp sctp; do
	if [ $transport = sctp ] && [ ! -d /proc/net/sctp ]; then
		echo "m3ua: no row for SCTP, which this kernel has not loaded" >&2
		continue
	fi
	measure call_over $transport
	row "M3UA on $transport: both ends on one core" calls/s "$CALLS / ($cpu / 1e9)" - ">=" 50000
done
