// The map page. The wiremap's text enters it through textContent only, never as markup.
'use strict';

/**
 * @typedef {object} Place
 * @property {string} name
 * @property {string} building
 * @property {string} floor
 * @property {string} room
 * @property {string} civic
 * @property {string} altitude
 * @property {string[]} warnings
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
 * @property {{name: string, rings: L.Position[][]}[]} boundaries
 * @property {L.Position[][]} outlines
 * @property {Place[]} places
 */

const MOST_LISTED = 200;
const MOST_DRAWN = 2000;
const MOST_DETAILED = 60;
const TOLD = {
  color: '#c26a00',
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

/**
 * @param {Place} place
 * @param {L.Corners} bounds
 * @param {boolean} detailed
 */
function drawPlace(place, bounds, detailed) {
  const chosen = place === selected;
  const style = {
    color: place.warnings.length ? '#b3261e' : '#1f62c4',
    weight: chosen ? 4 : 1.5,
    fillOpacity: chosen ? 0.3 : 0.08
  };
  const {lat, lng} = L.latLngBounds(bounds).getCenter();
  const layer = place.outline !== undefined ? L.polygon(data.outlines[place.outline], style) :
      place.radius !== undefined ? L.circle([lat, lng], {...style, radius: place.radius}) :
                                   L.circleMarker([lat, lng], {...style, radius: 4});
  const [from, to] = bounds.map((corner) => map.latLngToLayerPoint(corner));
  const labelled = detailed && to.x - from.x > 60 && (place.floor !== '' || chosen);
  layer.bindTooltip(
      element('span', place.name),
      labelled ? {permanent: true, direction: 'center', className: 'label'} : {sticky: true});
  layer.on('click', () => select(place, false)).addTo(shapes);
  if (place.told && (chosen || (detailed && !selected && place.entries.length > 0))) {
    L.rectangle(place.told, {...TOLD, weight: chosen ? 3 : 1}).addTo(shapes);
  }
}

// Only what is in view, and the largest first, so that a room can be clicked within its building.
function draw() {
  const view = map.getBounds();
  const inView = shown.flatMap(
      (place) => place.bounds && view.intersects(place.bounds) ?
          [{place, bounds: place.bounds, size: place.bounds[1][0] - place.bounds[0][0]}] :
          []);
  const drawn = inView.sort((a, b) => b.size - a.size)
                    .filter(({place}, rank) => rank < MOST_DRAWN || place === selected);
  shapes.clearLayers();
  for (const {place, bounds} of drawn) drawPlace(place, bounds, drawn.length <= MOST_DETAILED);
  byId('count').textContent = `${shown.length} of ${data.places.length} places` +
      (shown.length > MOST_LISTED ? `; ${MOST_LISTED} are listed` : '') +
      (drawn.length < inView.length ? '; zoom in to see all' : '');
}

/** @param {Place} place */
function describe(place) {
  const facts = [place.civic, place.altitude, ...place.routes];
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
      ...place.warnings.map((warning) => element('p', warning, 'warning')),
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
    button.append(element(
        'small', entry || [place.building, place.floor, place.room].filter(Boolean).join(' · ')));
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
byId('boundary-key').hidden = data.boundaries.length === 0;
offer('building', data.places.map((place) => place.building));
byId('search').addEventListener('input', filter);
for (const id of ['building', 'floor', 'warned']) {
  byId(id).addEventListener('change', () => {
    if (id !== 'warned') byId('search').value = '';
    filter();
  });
}
map.on('moveend', draw);
filter();
