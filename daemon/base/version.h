/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The release number, which configure.ac reads too. */
#ifndef BASE_VERSION_H
#define BASE_VERSION_H

#define SS7D_VERSION "0.1.0"

#endif
