# SPDX-License-Identifier: GPL-2.0-or-later

lib_LTLIBRARIES += libisup/libisup.la
libisup_libisup_la_SOURCES = \
	libisup/codec/codec.h \
	libisup/codec/field.c \
	libisup/codec/messages.c \
	libisup/codec/parameters.c \
	libisup/codec/store.c \
	libisup/codec/subaddress.c \
	libisup/codec/text.c \
	libisup/codec/values.c \
	libisup/codec/wire.c \
	libisup/result.c \
	libisup/util.h
libisup_libisup_la_CPPFLAGS = -I$(srcdir)/libisup/include
# The library's calls to its own functions need not go through the PLT.
libisup_libisup_la_CFLAGS = $(AM_CFLAGS) -fno-semantic-interposition
libisup_libisup_la_LDFLAGS = -version-info 1:0:0 -Wl,-Bsymbolic-functions \
	-Wl,--version-script=$(srcdir)/libisup/libisup.map
EXTRA_libisup_libisup_la_DEPENDENCIES = libisup/libisup.map

isupincludedir = $(includedir)/isup
isupinclude_HEADERS = \
	libisup/include/isup/call.h \
	libisup/include/isup/codes.h \
	libisup/include/isup/gateway.h \
	libisup/include/isup/isup.h \
	libisup/include/isup/maintenance.h \
	libisup/include/isup/message.h \
	libisup/include/isup/relation.h \
	libisup/include/isup/result.h \
	libisup/include/isup/tables.h

pkgconfig_DATA = libisup/libisup.pc
EXTRA_DIST += libisup/COPYING libisup/libisup.map
