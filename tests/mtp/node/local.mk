# SPDX-License-Identifier: GPL-2.0-or-later

check_PROGRAMS += tests/mtp/node/test_links tests/mtp/node/test_raw_user
