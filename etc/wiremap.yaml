# A small campus: the Sydney Opera House, and an office across the quay.
# The Opera House's outline is the example of draft-thomson-geopriv-3825bis-03; the rest is made up.
version: 1
include: [buildings/*.yaml]

places:
  sydney:
    civic: {country: AU, state: NSW, city: Sydney, postal-code: "2000"}
  opera:
    in: sydney
    polygon: [[-33.856625, 151.215906], [-33.856299, 151.215343], [-33.856326, 151.214731],
              [-33.857533, 151.214495], [-33.857720, 151.214613], [-33.857369, 151.215375]]
    altitude: [0, 67.4]
    civic: {street: Bennelong Point}
  box-office:
    in: opera
    point: [-33.85745, 151.21490]
    radius: 6
    level: 0
    civic: {floor: G, room: Box office}
  green-room:
    in: opera
    point: 33.85690 S, 151.21505 E
    radius: 10
    level: 1
    civic: {floor: "1", room: Green room}

switches:
  sw1:
    remote-id: sw1
    place: opera
    ports:
      Gi1/0/1: opera
      Gi1/0/[2-12]: box-office
      Gi1/0/13: {place: box-office, jack: G-013}
      Gi1/0/[14-24]: {place: green-room, jack: "1-[001-011]"}

circuits:
  J-101: box-office
