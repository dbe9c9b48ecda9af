// The map page. The wiremap's text enters it through textContent only, never as markup.
/* global Labeller */
'use strict';

/**
 * @typedef {object} Place
 * @property {string} name
 * @property {string} building
 * @property {string} floor
 * @property {string} room
 * @property {string} civic
 * @property {string} altitude
 * @property {keyof COLORS} grade
 * @property {number} devices
 * @property {string[]} warnings
 * @property {string[]} shortfalls What the audit found.
 * @property {boolean} [borrowed] Its shape is that of a place around it.
 * @property {string[]} entries The ports, circuits and subnets that lead here.
 * @property {string[]} routes Who answers its calls.
 * @property {L.Corners} [bounds]
 * @property {number} [outline] An index into the outlines.
 * @property {number} [radius]
 * @property {string} [option]
 * @property {L.Corners} [told]
 *
 * @typedef {object} Data
 * @property {string} tiles
 * @property {string} attribution
 * @property {number | null} devices Null if no Kea was asked.
 * @property {{name: string, rings: L.Position[][]}[]} boundaries
 * @property {L.Position[][]} outlines
 * @property {Place[]} places
 *
 * @typedef {{place: Place, bounds: L.Corners, box: Box}} Shown
 */

const MOST_LISTED = 200;
const MOST_DRAWN = 2000;
const MOST_DETAILED = 60;
const DOT_SIZE = 8;
// From the least to the most pressing. No port leads to an unused place.
const COLORS = {
  unused: '#8a94a3',
  room: '#1f62c4',
  building: '#d98c00',
  coordinates: '#b0259b',
  none: '#1c2430'
};
const RANKS = Object.keys(COLORS);
const WARNED = '#b3261e';
const TOLD = {
  color: '#00838f',
  weight: 1,
  dashArray: '5 4',
  fill: false,
  interactive: false
};

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {Data} */
const data = JSON.parse(byId('data').textContent || '');
const order = new Intl.Collator(undefined, {numeric: true}).compare;
const texts = new Map(data.places.map(
    (place) => [place, [place.name, place.room, ...place.entries].join('\n').toLowerCase()]));
const map = L.map('map', {preferCanvas: true, fadeAnimation: false, maxZoom: 23, zoomSnap: 0.25})
                .setView([0, 0], 2);
const shapes = L.layerGroup().addTo(map);

/** @type {Place[]} */
let shown = [];
/** @type {Place | undefined} */
let selected;

/**
 * @param {string} tag
 * @param {string} text
 */
function element(tag, text, className = '') {
  return Object.assign(document.createElement(tag), {textContent: text, className});
}

/**
 * @param {string} id
 * @param {string[]} values
 */
function offer(id, values) {
  const chosen = byId(id).value;
  const choices = [...new Set(values)].filter(Boolean).sort(order);
  byId(id).replaceChildren(new Option('All', ''));
  for (const choice of choices) byId(id).append(new Option(choice, choice));
  byId(id).value = choices.includes(chosen) ? chosen : '';
}

/** @param {L.Corners[]} corners */
function zoomTo(corners) {
  if (corners.length === 0) return;
  const bounds = corners.reduce((all, more) => all.extend(more), L.latLngBounds(corners[0]));
  map.fitBounds(bounds, {padding: [50, 50], maxZoom: 21, animate: false});
}

/** @param {Box} box */
const isDot = (box) => Math.max(box.right - box.left, box.bottom - box.top) < DOT_SIZE;

/** @param {Place} place */
const fallsShort = (place) => place.shortfalls.length > 0;

/** @param {Shown} item */
const hasOwnShape = ({place}) => !place.borrowed;

/** @param {number} count */
const devicesText = (count) => `${count} device${count === 1 ? '' : 's'}`;

/**
 * @param {Shown} item
 * @param {boolean} detailed
 */
function drawPlace({place, bounds, box}, detailed) {
  const chosen = place === selected;
  const color = COLORS[place.grade];
  // A building's colour must not tint its rooms.
  const isBackdrop = place.grade === 'unused' || (place.grade === 'building' && !fallsShort(place));
  const style = {
    color: place.warnings.length ? WARNED : color,
    fillColor: color,
    weight: chosen ? 4 : 1.5,
    fillOpacity: isDot(box) ? 0.9 :
        chosen              ? 0.35 :
        isBackdrop          ? 0.05 :
                              0.18
  };
  const {lat, lng} = L.latLngBounds(bounds).getCenter();
  const layer = isDot(box)        ? L.circleMarker([lat, lng], {...style, radius: DOT_SIZE / 2}) :
      place.outline !== undefined ? L.polygon(data.outlines[place.outline], style) :
                                    L.circle([lat, lng], {...style, radius: place.radius});
  layer.bindTooltip(element('span', place.name), {sticky: true});
  layer.on('click', () => select(place, isDot(box))).addTo(shapes);
  if (place.told && (chosen || (detailed && !selected && place.entries.length > 0))) {
    L.rectangle(place.told, {...TOLD, weight: chosen ? 3 : 1}).addTo(shapes);
  }
}

// The smallest first, so that a building's label takes no room's space.
/** @param {Shown[]} drawn */
function drawLabels(drawn) {
  const labeller = new Labeller();
  /** @param {Label} label */
  const show = ({text, at}) =>
      L.tooltip({permanent: true, direction: 'center', className: 'label', opacity: 1})
          .setLatLng(map.layerPointToLatLng([at.x, at.y]))
          .setContent(element('span', text))
          .addTo(shapes);
  for (const {place, box} of drawn.filter((item) => item.place === selected)) {
    const label = {
      text: place.name,
      at: {x: (box.left + box.right) / 2, y: isDot(box) ? box.top - 14 : (box.top + box.bottom) / 2}
    };
    labeller.reserve(label);
    show(label);
  }
  for (const {place, box} of [...drawn].reverse()) {
    if (place === selected || place.borrowed) continue;
    const outline = () => place.outline === undefined ?
        undefined :
        data.outlines[place.outline].map((at) => map.latLngToLayerPoint(at));
    const name = place.room || place.name;
    const label =
        (place.devices > 0 && labeller.place(`${name} (${place.devices})`, box, outline)) ||
        labeller.place(name, box, outline);
    if (label) show(label);
  }
}

// Of the dots on one spot, and of the places that borrow one shape, only the worst is drawn.
/** @param {Shown[]} items */
function withoutHidden(items) {
  /** @type {Map<string | Place, Shown>} */
  const spots = new Map();
  for (const item of items) {
    const {place, box} = item;
    const spot = place === selected ? place :
        isDot(box) ? `${Math.round(box.left / DOT_SIZE)} ${Math.round(box.top / DOT_SIZE)}` :
        place.borrowed ? item.bounds.join() :
                         place;
    const other = spots.get(spot);
    if (!other || RANKS.indexOf(place.grade) > RANKS.indexOf(other.place.grade))
      spots.set(spot, item);
  }
  return [...spots.values()];
}

// Only what is in view, and the largest first, so that a room can be clicked within its building.
function draw() {
  const view = map.getBounds();
  const inView = shown.flatMap((place) => {
    if (!place.bounds || !view.intersects(place.bounds)) return [];
    const [from, to] = place.bounds.map((corner) => map.latLngToLayerPoint(corner));
    return [
      {place, bounds: place.bounds, box: {left: from.x, top: to.y, right: to.x, bottom: from.y}}
    ];
  });
  /** @param {Shown} item */
  const size = ({bounds}) => bounds[1][0] - bounds[0][0];
  const drawn = withoutHidden(inView)
                    .sort((a, b) => size(b) - size(a))
                    .filter(({place}, rank) => rank < MOST_DRAWN || place === selected);
  shapes.clearLayers();
  for (const item of drawn) drawPlace(item, drawn.length <= MOST_DETAILED);
  drawLabels(drawn);
  const devices = shown.reduce((sum, place) => sum + place.devices, 0);
  byId('count').textContent = `${shown.length} of ${data.places.length} places` +
      (data.devices === null ? '' : `, with ${devices} of ${devicesText(data.devices)}`) +
      (shown.length > MOST_LISTED ? `; ${MOST_LISTED} are listed` : '') +
      (drawn.filter(hasOwnShape).length < inView.filter(hasOwnShape).length ?
           '; zoom in to see all' :
           '');
  byId('notice').textContent = shown.length === 0 ?
      'No place to show.' :
      selected && !selected.bounds ?
      'This place has no coordinates, so it cannot be drawn.' :
      !shown.some((place) => place.bounds) ?
      'These places have no coordinates, so they cannot be drawn. Pick one in the list to see its address.' :
      '';
}

/** @param {Place} place */
function describe(place) {
  const facts = [
    place.grade === 'unused' ? 'No port leads here' : `Grade: ${place.grade}`,
    data.devices === null ? '' : devicesText(place.devices), place.civic, place.altitude,
    ...place.routes
  ];
  if (place.told) {
    const [[south, west], [north, east]] = place.told;
    const sides =
        [map.distance([south, west], [north, west]), map.distance([south, west], [south, east])];
    facts.push(`Clients are told ${sides.map((side) => side.toFixed(0)).join(' m by ')} m`);
  }
  facts.push(place.option ? `Option 123: ${place.option}` : 'No coordinates');
  const more = place.entries.length - MOST_LISTED;
  byId('details').replaceChildren(
      element('h2', place.name),
      ...[...place.warnings, ...place.shortfalls].map(
          (warning) => element('p', warning, 'warning')),
      ...facts.filter(Boolean).map((fact) => element('p', fact)),
      ...place.entries.slice(0, MOST_LISTED).map((entry) => element('div', entry)),
      element('div', more > 0 ? `and ${more} more` : ''));
}

function searchWords() { return byId('search').value.toLowerCase().split(/\s+/).filter(Boolean); }

// The line of the place that holds every word, so that "sw1 Gi1/0/1" finds that switch's port.
/**
 * @param {Place} place
 * @param {string[]} words
 */
function matchOf(place, words) {
  const text = texts.get(place) || '';
  if (!words.every((word) => text.includes(word))) return undefined;
  return [`${place.name} ${place.room}`, ...place.entries].find(
      (line) => words.every((word) => line.toLowerCase().includes(word)));
}

function list() {
  const words = searchWords();
  byId('places').replaceChildren(...shown.slice(0, MOST_LISTED).map((place) => {
    const button = element('button', place.name, place.warnings.length ? 'warning' : '');
    const entry = place.entries.find((line) => line === matchOf(place, words));
    const parts = entry ? [entry] : [place.building, place.floor, place.room];
    if (place.devices > 0) parts.push(devicesText(place.devices));
    button.append(element('small', parts.filter(Boolean).join(' · ')));
    button.style.borderLeftColor = COLORS[place.grade];
    if (place === selected) button.setAttribute('aria-current', 'true');
    button.addEventListener('click', () => select(place, true));
    const item = element('li', '');
    item.append(button);
    return item;
  }));
}

/**
 * @param {Place} place
 * @param {boolean} zoom
 */
function select(place, zoom) {
  selected = place;
  describe(place);
  list();
  if (zoom && place.bounds) zoomTo([place.told || place.bounds]);
  draw();
}

// A search looks through every building. A floor is shown within its building's outline.
function filter() {
  const words = searchWords();
  const building = byId('building').value;
  const inBuilding = data.places.filter((place) => !building || place.building === building);
  offer('floor', inBuilding.map((place) => place.floor));
  const floor = byId('floor').value;
  shown = words.length > 0 ? data.places.filter((place) => matchOf(place, words)) :
                             inBuilding.filter(
                                 (place) => !floor || place.floor === floor ||
                                     (!place.floor && place.outline !== undefined));
  if (byId('warned').checked) shown = shown.filter((place) => place.warnings.length > 0);
  if (byId('short').checked) shown = shown.filter(fallsShort);
  selected = undefined;
  byId('details').replaceChildren();
  if (shown.length === 1) return select(shown[0], true);
  list();
  zoomTo(shown.flatMap((place) => place.bounds ? [place.bounds] : []));
  draw();
}

map.attributionControl.setPrefix('Leaflet');
L.control.scale().addTo(map);
if (data.tiles) {
  L.tileLayer(data.tiles, {maxZoom: 23, maxNativeZoom: 19, attribution: data.attribution})
      .addTo(map);
}
for (const {name, rings} of data.boundaries) {
  L.polygon(rings, {color: '#2e7d32', weight: 2, fillOpacity: 0.04})
      .bindTooltip(element('span', name), {sticky: true})
      .addTo(map);
}
for (const [grade, color] of Object.entries(COLORS)) {
  Object.assign(byId(`key-${grade}`).style, {borderColor: color, background: `${color}40`});
}
byId('boundary-key').hidden = data.boundaries.length === 0;
offer('building', data.places.map((place) => place.building));
byId('search').addEventListener('input', filter);
for (const id of ['building', 'floor', 'warned', 'short']) {
  byId(id).addEventListener('change', () => {
    if (byId(id).type !== 'checkbox') byId('search').value = '';
    filter();
  });
}
map.on('moveend', draw);
filter();
