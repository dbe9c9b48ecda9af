places:
  quay:
    in: sydney
    polygon: [[-33.86030, 151.21295], [-33.86030, 151.21335], [-33.86075, 151.21330],
              [-33.86075, 151.21290]]
    civic: {street: Macquarie, street-suffix: Street, building: Quay office}
  quay-reception:
    in: quay
    point: [-33.86040, 151.21312]
    radius: 5
    level: 0
    civic: {floor: G, room: Reception}
  quay-201:
    in: quay
    point: [-33.86062, 151.21310]
    radius: 7
    level: 2
    civic: {floor: "2", room: "201"}

switches:
  quay-sw1:
    remote-id: 00:00:5e:00:53:01
    circuit-format: vlan-mod-port
    place: quay
    ports:
      1/[1-4]: quay-reception
      1/[5-24]: quay-201

subnets:
  198.51.100.0/24: quay
  2001:db8:2::/64: quay
