# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Wireshark, reading the captures of a q785 run, finds what the check tables of Q.785 demand.
. tests/lib/tap.sh

# A line for each message of a check table: its sheet, its sender and type, and then values as
# Wireshark shows them. "+N" is a parameter that must be there, and "-N" one that must not.
check_tables() {
	discarded='type=1 service1=0 service2=0 service3=0 discard=1'
	no_address='odd=0 nature=0 plan=0 presentation=2 screening=3'
	cat <<END
1.1.1.1.1 A:IAM +32
1.1.1.1.1 A:REL +32
1.1.1.1.2 B:IAM +32
1.1.1.1.2 B:REL +32
1.1.1.2.1 B:IAM +32
1.1.1.2.2 A:IAM +32
1.1.1.3.1 A:CPG -32
1.1.1.3.1 A:ANM -32
2.1.1 A:IAM cug=2 +26
2.1.2 B:IAM cug=2 +26
2.1.3 A:IAM cug=3 +26
2.1.4 B:IAM cug=3 +26
2.1.5 A:IAM cug=3 +26
2.1.6 B:IAM cug=3 +26
2.1.6 A:REL cause=87
2.1.7 A:IAM network=9033 code=0x1234
2.1.8 B:IAM network=9033 code=0x1234
3.5.1 A:IAM $no_address incomplete=0 calling=
3.5.2 B:IAM $no_address incomplete=0 calling=
3.6.1 A:IAM -10
3.6.1 B:INR request=1
3.6.1 A:INF response=0x0003 presentation=0 screening=3
3.6.2 B:IAM -10
3.6.2 A:INR request=1
3.6.2 B:INF response=0x0003 presentation=0 screening=3
3.6.3 A:IAM -10
3.6.3 B:INR request=1
3.6.3 A:INF response=0x0001
3.6.4 B:IAM -10
3.6.4 A:INR request=1
3.6.4 B:INF response=0x0001
3.7.1 A:IAM nature=4 plan=1 calling=33140000001
3.7.2 B:IAM nature=4 plan=1 calling=34910000001
6.1.1 A:IAM colp=1
6.1.2 B:IAM colp=1
6.7.1 A:ANM nature=4 plan=1 connected=33140000001
6.7.1 A:CON nature=4 plan=1 connected=33140000001
6.7.2 B:ANM nature=4 plan=1 connected=34910000001
6.7.2 B:CON nature=4 plan=1 connected=34910000001
6.8.1 A:IAM -8
6.8.1 B:ANM +33
6.8.1 B:CON +33
END
	for side in 1:A 2:B; do
		n=${side%:*} point=${side#*:}
		for type in CPG ANM CON REL; do echo "1.1.1.2.$n $point:$type +32"; done
		for type in ACM CON; do echo "1.1.1.3.$n $point:$type $discarded -32"; done
		for type in ANM CON; do echo "6.6.$n $point:$type $no_address connected="; done
		i=0
		for values in '0 screening=3' '0 screening=1' '1 screening=3' '1 screening=1'; do
			i=$((i + 1))
			echo "3.$i.$n $point:IAM presentation=$values"
			for type in ANM CON; do
				echo "6.$((i + 1)).$n $point:$type presentation=$values"
			done
		done
	done
}

FIELDS='type:UUI_type service1:UUI_res_service1 service2:UUI_res_service2 service3:UUI_res_service3
	discard:UUI_network_discard_ind cug:clg_call_ind network:network_identity code:binary_code
	odd:isdn_odd_even_indicator nature:calling_party_nature_of_address_indicator
	plan:numbering_plan_indicator incomplete:ni_indicator screening:screening_indicator
	presentation:address_presentation_restricted_indicator calling:calling
	connected:connected_number request:calling_party_address_request_indicator
	response:calling_party_address_response_indicator colp:connected_line_identity_request_ind
	cause:cause_indicator'

# Prints "SHEET SENDER:TYPE +PARAMETER... NAME=VALUE..." for each message. tshark is slow to start,
# so it reads all captures as one. Of a field that two numbers have, the last is the one wanted.
decode_captures() {
	set --
	for field in $FIELDS; do set -- "$@" -e "isup.${field#*:}"; done
	capinfos -c -r -T out.d/*.pcap | sed 's/.*q785-//; s/\.pcap//' >counts
	mergecap -a -w all.pcap out.d/*.pcap
	tshark -r all.pcap -T fields -e mtp3.opc -e _ws.col.Info -e isup.parameter_type \
		-e _ws.malformed "$@" 2>/dev/null | awk -F'\t' -v fields="$FIELDS" '
	BEGIN { count = split(fields, names, /[ \t\n]+/) }
	{
		if (!left--) { getline line <"counts"; split(line, c, "\t"); left = c[2] - 1 }
		printf "%s %s:%s%s", c[1], $1 == 4897 ? "A" : "B", substr($2, 1, 3),
			$4 == "" ? "" : " malformed"
		for (n = split($3, codes, ","); n; n--) printf " +%s", codes[n]
		for (i = 1; i <= count; i++) {
			sub(/:.*/, "", names[i]); sub(/.*,/, "", $(i + 4))
			printf " %s=%s", names[i], $(i + 4)
		}
		print " "
	}'
}

tshark_finds_the_values_of_every_check_table() {
	command -v tshark >/dev/null || skip "tshark is not installed"
	exits 0 ss7test run q785 --output out.d
	decode_captures >decoded
	lacks decoded malformed
	check_tables >tables
	same "$(cut -d' ' -f1 tables | sort -u | wc -l)" 45
	while read -r number message values; do
		grep "^$number $message " decoded >found || fail "no $message in $number"
		for value in $values; do
			case $value in
			-*) ! grep -F " +${value#-} " found ;;
			*) ! grep -vF " $value " found ;;
			esac || fail "$number $message: expected $value"
		done
	done <tables
	note "$(wc -l <tables) messages of check tables in $(wc -l <decoded) captured"
}

check tshark_finds_the_values_of_every_check_table
finish
