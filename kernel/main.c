// SPDX-License-Identifier: GPL-2.0-or-later
/* dahdi_mtp2: SS7 signalling links (MTP level 2, Q.703) on DAHDI timeslots. */
#include <linux/module.h>
#include <net/genetlink.h>

#include "netlink.h"

static int __init dahdi_mtp2_init(void)
{
	int error = device_init();

	if (error)
		return error;
	error = genl_register_family(&netlink_family);
	if (error)
		device_exit();
	return error;
}

/* An open /dev/mtp2 pins the module. The links go before the family, which announces their end. */
static void __exit dahdi_mtp2_exit(void)
{
	device_exit();
	links_close();
	genl_unregister_family(&netlink_family);
}

module_init(dahdi_mtp2_init);
module_exit(dahdi_mtp2_exit);

MODULE_DESCRIPTION("SS7 signalling links (MTP level 2) on DAHDI timeslots");
MODULE_LICENSE("GPL");
MODULE_ALIAS_GENL_FAMILY(DAHDI_MTP2_FAMILY);
