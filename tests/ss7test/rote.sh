# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Talks to a control socket on its standard input and output. It answers RSC with RLC, and other
# ISUP messages as the file "rote" says.

request() {
	printf '{"jsonrpc":"2.0","id":1,"method":"msu.%s","params":{"service":5%s}}\n' "$1" "${2:-}"
}

request bind
while read -r line; do
	case $line in *'"msu.received"'*) ;; *) continue ;; esac
	data=${line#*\"data\":\"}
	cic=${data%"${data#????}"}
	{ echo 12 1000 && cat rote; } | while read -r type messages; do
		case $data in "$cic$type"*) ;; *) continue ;; esac
		for message in $messages; do
			case $message in @*) message=${message#@} ;; *) message=$cic$message ;; esac
			request send ",\"dpc\":\"2-016-3\",\"data\":\"$message\""
		done
	done
done
