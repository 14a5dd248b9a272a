# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Every sheet of the suite, against a simulated ss7d. One that is not checked in full fails the file.
exec ss7test run q783 --tap
