// All that differs between the versions of Kea that the hook supports.
#pragma once

// Debian's kea-dev 2.2.0 lacks a header that subnet.h needs. The lease manager includes subnet.h
// only for SubnetID and ClientClass, so its include guard is set here.
#if !__has_include(<dhcpsrv/cfg_globals.h>)
#define SUBNET_H
#include <dhcp/classify.h>
#include <dhcpsrv/subnet_id.h>
#endif

#include <dhcpsrv/lease_mgr_factory.h>
