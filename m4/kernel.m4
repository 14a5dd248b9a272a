# SPDX-License-Identifier: GPL-2.0-or-later
AC_DEFUN([SS7D_KERNEL_MODULE], [])
