# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# ss7ctl on a terminal, which is a tmux of the test's own: colour, the shell, top and completion.
. tests/lib/tap.sh
. tests/lib/node.sh
. tests/lib/calls.sh

term() {
	tmux -f /dev/null -S "$PWD/tmux" "$@"
}

open_terminal() {
	export HOME="$PWD" HISTFILE=/dev/null SS7CTL_SOCKET="$PWD/a.control"
	term new-session -d -x 80 -y 24 "bash --norc"
	at_end term kill-server
}

# shows PATTERN [OPTION]
shows() {
	# shellcheck disable=SC2086 # No word, if there is no option.
	term capture-pane -p ${2:-} >screen.log
	grep -q -- "$1" screen.log
}

states_are_coloured_on_a_terminal_only() {
	pair_config
	start_node a
	open_terminal
	term send-keys "ss7ctl span list" Enter
	eventually shows '\[31mred' -e
	ctl a span list >out
	lacks out "$(printf '\033')"
}

the_shell_completes_remembers_and_outlives_ctrl_c() {
	pair_config
	start_node a
	open_terminal
	term send-keys ss7ctl Enter
	eventually shows '^ss7>'
	term send-keys li Tab sh Tab f Tab Enter
	eventually shows 'hearing'
	term send-keys events Enter
	eventually shows 'listening'
	term send-keys C-c
	eventually shows 'C\?ss7> *$'
	term send-keys quit Enter
	eventually shows '^bash'
	term send-keys clear Enter ss7ctl Enter
	eventually shows 'Tab completes'
	eventually shows '^ss7>'
	term send-keys Up Up
	eventually shows '^ss7> link show far-0'
}

the_shell_takes_a_script_and_ends_with_the_last_status() {
	pair_config
	start_node a
	printf '# spans\nspan list\n\nlink show "far 9"\n' >script
	exits 1 ctl a --json shell <script
	contains out '"alarm":"red"'
	contains out 'there is no link "far 9"'
}

top_follows_the_node_and_outlasts_the_daemon() {
	configure_pair
	start_node a
	open_terminal
	term send-keys "ss7ctl top" Enter
	eventually shows 'major  *span e1  red alarm'
	start_node b
	eventually shows 'far-0 .* in-service \[ *\]  *[0-9]*%'
	eventually shows 'NO ALARMS'
	await_circuits b 30
	background ss7ctl call place 999 --cic 2 --trunk far --hold 600
	eventually shows '^e1  *ok  *\.A\.\.\.\.\. \.\.\.\.\.\.\.\. S\.\.\.\.\.\.\. \.\.\.\.\.\.\.\.$'
	stop_node a
	eventually shows 'cannot reach ss7d'
	term send-keys q
	eventually shows '^bash'
}

a_test_redraws_its_progress_in_one_line() {
	pair_config
	start_node a
	start_node b
	await_links a
	await_links b
	open_terminal
	term send-keys "ss7ctl mt start 2-016-3 --duration 600" Enter
	eventually shows '^running [2-9][0-9]*/600 s: sent [1-9][0-9]*, received [1-9]'
	same "$(grep -c '/600 s' screen.log)" 1
}

top_without_a_terminal_prints_one_view() {
	pair_config
	start_node a
	same "$(query a '.links[0].name + " " + .spans[0].alarm' top)" "far-0 red"
}

bash_completes_commands_flags_choices_and_names() {
	pair_config
	start_node a
	same "$(ss7ctl --complete link un | xargs)" "uninhibit unblock"
	same "$(ss7ctl --complete trace --user-part mtp | xargs)" "mtp2 mtp3"
	same "$(ss7ctl --complete --socket a.control trace --link '')" far-0
	same "$(ss7ctl --complete decode '')" ""
	open_terminal
	term send-keys ". '$SOURCE/cli/completion/ss7ctl'" Enter "ss7ctl li" Tab inh Tab Tab --js Tab
	eventually shows 'ss7ctl link inhibit far-0 --json'
}

check states_are_coloured_on_a_terminal_only
check the_shell_completes_remembers_and_outlives_ctrl_c
check the_shell_takes_a_script_and_ends_with_the_last_status
check top_follows_the_node_and_outlasts_the_daemon
check a_test_redraws_its_progress_in_one_line
check top_without_a_terminal_prints_one_view
check bash_completes_commands_flags_choices_and_names
finish
