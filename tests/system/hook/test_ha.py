"""Two servers with Kea's high-availability hook."""

from lab.ha import join_pair, wait_for
from support import latitude, lease_of, only6


def renew_at_partner(first, partner, phones):
    first.stop()
    wait_for("partner-down", partner)
    for phone in phones:
        phone.server = partner.address
    return [latitude(phone.renew()) for phone in phones]


def test_the_partner_locates_a_renewal(campus, partner, client):
    stayed, moved = client(b"p1"), client(b"p1")
    stayed.lease()
    moved.lease()
    moved.circuit = b"p2"
    moved.lease()
    assert renew_at_partner(campus, partner, [stayed, moved]) == [10, 20]
    assert "GEOCONF_AFTER_HA" not in campus.log()


def test_a_partner_that_was_down_catches_up_with_a_move(campus, partner, client, version):
    phone = client(b"p1")
    phone.lease()
    partner.stop()
    wait_for("partner-down", campus)
    if version == 6:  # Past Kea's cache, since a partner fetches only leases with a later time.
        lease = lease_of(campus, phone)
        aged = lease | {"expire": lease["cltt"] + lease["valid-lft"] // 4}
        assert campus.command("lease6-update", aged)["result"] == 0
    phone.circuit = b"p2"
    phone.lease()
    wait_for("hot-standby", partner.start(), campus)
    assert renew_at_partner(campus, partner, [phone]) == [20]


@only6
def test_the_wrong_order_of_hooks_is_logged(campus):
    hooks = join_pair(campus, "first").config["hooks-libraries"]
    hooks.append(hooks.pop(0))
    assert "GEOCONF_AFTER_HA" in campus.start().log()
