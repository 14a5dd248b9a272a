# SPDX-License-Identifier: GPL-2.0-or-later
# Makes one array of the lines that row() prints, and judges each before its numbers are rounded.

def four_figures:
	if . == null or . == 0 then .
	else pow(10; [3 - (fabs | log10 | floor), 0] | max) as $scale | (. * $scale | round) / $scale
	end;

[inputs | split("\t") | select(.[0] == "row")
	| { name: .[1], unit: .[2], value: (.[3] | tonumber),
	    peer: (.[4] | if . == "-" then null else tonumber end),
	    bound: .[5], target: (.[6] | tonumber) }
	| .met = { "<=": (.value <= .target), "<": (.value < .target),
		   ">=": (.value >= .target) }[.bound]
	| (.value, .peer, .target) |= four_figures]
