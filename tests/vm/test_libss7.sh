# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# ss7d on the module against libss7, in the guest; and what tshark makes of the traces.
. tests/lib/tap.sh

LAB_OUT=$(mktemp -d)
export LAB_OUT
trap 'rm -rf "$LAB_OUT"' EXIT

# occurs COUNT PATTERN: among the lines of DPC, ISUP message type, called number and cause.
occurs() {
	same "$(grep -cx "$2" found) of $2" "$1 of $2"
}

# TRACE CALLS-EACH-WAY. libss7 is 4227; IAM is 1 and REL is 12; a number may end with ST.
tshark_finds_nothing_malformed_and_what_was_dialled_in() {
	[ -f "$LAB_OUT/$1.pcap" ] || skip "the guest left no such trace"
	tshark -r "$LAB_OUT/$1.pcap" -T fields -E separator=, -e mtp3.dpc -e isup.message_type \
		-e e164.called_party_number.digits -e isup.cause_indicator -e _ws.malformed >found
	lacks found Malformed
	occurs "$2" '[0-9]*,1,9991234567F\?,,'
	occurs "$2" '4227,1,33140001234F\?,,'
	occurs $((2 * $2)) '[0-9]*,12,,16,'
}

relay tests/lab/run tests/vm/libss7.sh
for spans in cable dynamic-spans; do
	check tshark_finds_nothing_malformed_and_what_was_dialled_in stall-$spans 100
	check tshark_finds_nothing_malformed_and_what_was_dialled_in calls-$spans 1000
done
finish
