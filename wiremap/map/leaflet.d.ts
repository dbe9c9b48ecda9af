// The part of Leaflet that page.js uses, for the type checker.
declare namespace L {
  type Position = [number, number];
  type Corners = [Position, Position];
  type Pixel = {x: number, y: number};
  interface Style {
    fillColor?: string;
    color?: string;
    weight?: number;
    fill?: boolean;
    fillOpacity?: number;
    dashArray?: string;
    interactive?: boolean;
    radius?: number;
  }
  interface Bounds {
    extend(corners: Corners): Bounds;
    intersects(corners: Corners): boolean;
    getCenter(): {lat: number, lng: number};
  }
  interface Layer {
    addTo(target: Map|Group): this;
    on(event: string, handler: () => void): this;
    bindTooltip(content: HTMLElement, options?: object): this;
  }
  interface Tooltip extends Layer {
    setLatLng(at: object): this;
    setContent(content: HTMLElement): this;
  }
  interface Group extends Layer {
    clearLayers(): this;
  }
  interface Map {
    attributionControl: {setPrefix(text: string): void};
    setView(center: Position, zoom: number): this;
    fitBounds(bounds: Bounds|Corners, options: object): this;
    getBounds(): Bounds;
    distance(from: Position, to: Position): number;
    latLngToLayerPoint(position: Position): Pixel;
    layerPointToLatLng(at: [number, number]): object;
    on(event: string, handler: () => void): this;
  }
  function map(id: string, options: object): Map;
  function tileLayer(url: string, options: object): Layer;
  function tooltip(options: object): Tooltip;
  function layerGroup(): Group;
  function latLngBounds(corners: Corners): Bounds;
  function polygon(points: Position[]|Position[][], style: Style): Layer;
  function rectangle(corners: Corners, style: Style): Layer;
  function circle(center: Position, style: Style): Layer;
  function circleMarker(center: Position, style: Style): Layer;
  const control: {scale(): Layer};
}
