# SPDX-License-Identifier: GPL-2.0-or-later

EXTRA_DIST += tests/mt/guest_changeover.sh tests/mt/test_cli.sh
