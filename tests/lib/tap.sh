# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Shell tests, on the host and in the guest. A script defines functions whose names state a
# behaviour, passes each to "check", and ends with "finish".

tap_count=0

# check FUNCTION [ARGUMENT...]: runs one test under "set -e", in a subshell and an empty folder.
# Its output is shown only if it fails, except for what it passes to "note".
check() {
	# shellcheck disable=SC2254 # ONLY is a pattern.
	case $1 in ${ONLY:-*}) ;; *) return 0 ;; esac
	tap_count=$((tap_count + 1))
	tap_dir=$(mktemp -d)
	mkdir "$tap_dir/work"
	(
		set -e
		cd "$tap_dir/work"
		trap tap_clean_up EXIT
		"$@"
	) >"$tap_dir/output" 2>&1
	tap_status=$?
	if [ -f "$tap_dir/skipped" ]; then
		echo "ok $tap_count - $* # SKIP $(cat "$tap_dir/skipped")"
	elif [ $tap_status -eq 0 ]; then
		echo "ok $tap_count - $*"
	else
		echo "not ok $tap_count - $*"
		tail -n 40 "$tap_dir/output" | sed 's/^/# /'
		for tap_log in "$tap_dir"/work/*.log; do
			[ ! -f "$tap_log" ] || tail -n 25 "$tap_log" | sed "s|^|# ${tap_log##*/}: |"
		done
	fi
	[ ! -f "$tap_dir/notes" ] || sed 's/^/# /' "$tap_dir/notes"
	rm -rf "$tap_dir"
}

# relay COMMAND...: passes on the tests that it prints, as if they were this script's own.
relay() {
	tap_output=$("$@" 2>&1)
	tap_status=$?
	while read -r tap_line; do
		case $tap_line in
		1..*) tap_count=$((tap_count + ${tap_line#1..})) ;;
		"not ok "*) tap_status=0 && echo "$tap_line" ;;
		?*) echo "$tap_line" ;;
		esac
	done <<END
$tap_output
END
	[ $tap_status -eq 0 ] || echo "not ok $((tap_count += 1)) - $* ended with status $tap_status"
}

finish() {
	echo "1..$tap_count"
}

fail() {
	echo "$*" >&2
	exit 1
}

skip() {
	echo "$*" >"$tap_dir/skipped"
	exit 0
}

# For a test that a run of all suites has no time for.
is_slow() {
	[ -z "${HURRY:-}" ] || skip "it is slow: name its suite, or set SLOW=1"
}

# note TEXT: something measured, shown under the test's line.
note() {
	echo "$*" >>"$tap_dir/notes"
}

# background COMMAND...: starts it, leaves its process id in $!, and ends it with the test.
background() {
	"$@" &
	echo $! >>"$tap_dir/processes"
}

# reap PID: waits for a background process and returns its status.
reap() {
	sed -i "/^$1\$/d" "$tap_dir/processes"
	wait "$1"
}

# at_end COMMAND: runs it when the test ends, after its processes have gone; last added, first run.
at_end() {
	tap_at_end="$*; ${tap_at_end:-}"
}

tap_clean_up() {
	tap_status=$?
	set +e
	if [ -f "$tap_dir/processes" ]; then
		while read -r tap_pid; do
			kill -KILL "$tap_pid" 2>/dev/null
			wait "$tap_pid" 2>/dev/null
		done <"$tap_dir/processes"
	fi
	eval "${tap_at_end:-}"
	exit $tap_status
}

# eventually COMMAND...: waits until it succeeds, for at most $PATIENCE seconds.
eventually() {
	tap_deadline=$(($(date +%s) + ${PATIENCE:-60}))
	until "$@" >/dev/null 2>&1; do
		[ "$(date +%s)" -lt $tap_deadline ] || { "$@" || fail "never came true: $*"; }
		sleep 0.1
	done
}

# same FOUND EXPECTED
same() {
	[ "$1" = "$2" ] || fail "expected \"$2\", found \"$1\""
}

# contains FILE TEXT
contains() {
	grep -qF -- "$2" "$1" || fail "expected \"$2\" in: $(cat "$1")"
}

# lacks FILE TEXT
lacks() {
	! grep -F -- "$2" "$1" || fail "did not expect \"$2\" in $1"
}

# exits STATUS COMMAND...: the command must end with that status. Its output goes to the file "out".
exits() {
	tap_expected=$1
	shift
	"$@" >out 2>&1 && tap_found=0 || tap_found=$?
	[ "$tap_found" -eq "$tap_expected" ] ||
		fail "expected status $tap_expected, found $tap_found from $*: $(cat out)"
}
