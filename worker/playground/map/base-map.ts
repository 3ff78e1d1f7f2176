/**
 * Web Mercator tiles under a problem on the earth. The chart is another projection, so each tile is cut into
 * cells that an affine map places to within half a pixel.
 */
import { apart } from "../../../shared/formats/draw/projection.ts";
import { DEGREE } from "../../../shared/formats/surface.ts";
import type { Point } from "../../../shared/schema/types.ts";
import type { Brush } from "./brush.ts";
import type { Camera } from "./camera.ts";
import type { Chart } from "./chart.ts";

const TILE_PIXELS = 256;
const EQUATOR = 40_075_017;
/** Where the square of Web Mercator ends. */
const MOST_LATITUDE = 85.05;
const DEEPEST = 19;
const MOST_IN_SIGHT = 100;
const MOST_KEPT = 400;
const MOST_CUTS = 12;

/** The pixels between the places on the screen whose tiles are looked up. */
const SAMPLING = 48;

/** Tiles are asked for once the view has rested this many milliseconds, so that a zoom skips the levels between. */
const REST = 150;

type Address = readonly [z: number, x: number, y: number];

interface Tile {
  readonly address: Address;
  readonly image: HTMLImageElement;
  state: "loading" | "ready" | "failed";
  /** The flat corners of its cells, row by row. */
  mesh?: { chart: Chart; rows: Point[][] };
}

function addressAt([lon, lat]: Point, z: number): Address {
  const across = 2 ** z;
  const down = (1 - Math.asinh(Math.tan(lat * DEGREE)) / Math.PI) / 2;
  return [z, Math.floor((lon / 360 + 1.5) * across) % across, Math.floor(down * across)];
}

/** The longitude and latitude of a place in the grid of tiles, which need not be whole. */
function placeAt([z, x, y]: Address): Point {
  return [(x / 2 ** z) * 360 - 180, Math.atan(Math.sinh(Math.PI * (1 - (2 * y) / 2 ** z))) / DEGREE];
}

export function tilesInSight(chart: Chart, camera: Camera): Address[] {
  const places: Point[] = [];
  for (let x = -SAMPLING; x < camera.width + 2 * SAMPLING; x += SAMPLING) {
    for (let y = -SAMPLING; y < camera.height + 2 * SAMPLING; y += SAMPLING) {
      const flat = camera.toFlat([x, y]);
      const place = Math.hypot(...flat) < 0.45 * EQUATOR ? chart.fromFlat(flat) : undefined;
      if (place && Math.abs(place[1]) < MOST_LATITUDE) places.push(place);
    }
  }
  const levelFor = (latitude: number, pixels: number): number =>
    Math.log2((EQUATOR * Math.cos(latitude * DEGREE) * camera.scale) / pixels);
  const sharp = Math.round(levelFor(chart.fromFlat(camera.center)[1], TILE_PIXELS));
  // Tiles shrink towards the poles, where none may slip between the places.
  const sampled = Math.floor(levelFor(Math.max(0, ...places.map(([, lat]) => Math.abs(lat))), SAMPLING));
  for (let z = Math.min(DEEPEST, sharp, sampled); places.length > 0; z--) {
    if (z <= 2) return Array.from({ length: 16 }, (_, i) => [2, i % 4, i >> 2]);
    const addresses = new Map(places.map((place) => addressAt(place, z)).map((each) => [String(each), each]));
    if (addresses.size <= MOST_IN_SIGHT) return [...addresses.values()];
  }
  return [];
}

/** A cell's error is how far its fourth corner lies from the parallelogram of the others: it falls as cuts². */
function meshOf([z, x, y]: Address, chart: Chart): Point[][] {
  const cut = (cuts: number): Point[][] =>
    Array.from({ length: cuts + 1 }, (_, row) =>
      Array.from({ length: cuts + 1 }, (_, k) => chart.toFlat(placeAt([z, x + k / cuts, y + row / cuts]))),
    );
  const [[a, b], [c, d]] = cut(1);
  const error = (TILE_PIXELS * apart(d, [b[0] + c[0] - a[0], b[1] + c[1] - a[1]])) / apart(a, c);
  return cut(z < 5 ? MOST_CUTS : Math.min(MOST_CUTS, Math.ceil(Math.sqrt(2 * error)) || 1));
}

function paintTile({ context, camera }: Brush, tile: Tile, chart: Chart): void {
  if (tile.mesh?.chart !== chart) tile.mesh = { chart, rows: meshOf(tile.address, chart) };
  const rows = tile.mesh.rows.map((row) => row.map(camera.toPixel));
  const cuts = rows.length - 1;
  const size = tile.image.naturalWidth / cuts;
  for (let row = 0; row < cuts; row++) {
    for (let k = 0; k < cuts; k++) {
      const [at, right, below] = [rows[row][k], rows[row][k + 1], rows[row + 1][k]];
      const [width, height] = [apart(at, right), apart(at, below)];
      // About the antipode a cell is smeared round the rim of the chart.
      if (width > 4 * height) continue;
      context.save();
      context.transform(right[0] - at[0], right[1] - at[1], below[0] - at[0], below[1] - at[1], at[0], at[1]);
      // A pixel more, so that no seam shows.
      context.drawImage(tile.image, k * size, row * size, size, size, 0, 0, 1 + 1 / width, 1 + 1 / height);
      context.restore();
    }
  }
}

export class BaseMap {
  /** Whether none of the tiles in sight could be loaded. */
  hasFailed = false;
  readonly #template: string;
  readonly #redraw: () => void;
  /** The one that was used last comes last. */
  readonly #tiles = new Map<string, Tile>();
  #wanted = "";
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `template` is an address with {z}, {x} and {y}. */
  constructor(template: string, redraw: () => void) {
    this.#template = template;
    this.#redraw = redraw;
  }

  paint(brush: Brush, chart: Chart): void {
    const addresses = tilesInSight(chart, brush.camera);
    this.#loadSoon(addresses);
    const ready = new Set(addresses.flatMap((address) => this.#readyFor(address) ?? []));
    for (const tile of [...ready].sort((a, b) => a.address[0] - b.address[0])) paintTile(brush, tile, chart);
    this.hasFailed =
      addresses.length > 0 &&
      addresses.every((address) => this.#tiles.get(String(address))?.state === "failed");
  }

  /** Asks for nothing more until it is painted again, and then once more for what failed. */
  rest(): void {
    clearTimeout(this.#timer);
    this.#wanted = "";
    for (const [key, { state }] of this.#tiles) if (state === "failed") this.#tiles.delete(key);
  }

  /** The tile, or while that is on its way a coarser one that covers it. */
  #readyFor([z, x, y]: Address): Tile | undefined {
    const tile = this.#tiles.get(String([z, x, y]));
    return tile?.state === "ready" ? tile : z > 0 ? this.#readyFor([z - 1, x >> 1, y >> 1]) : undefined;
  }

  #loadSoon(addresses: Address[]): void {
    if (addresses.join(" ") === this.#wanted) return;
    this.#wanted = addresses.join(" ");
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      for (const address of addresses) {
        const key = String(address);
        const tile = this.#tiles.get(key) ?? this.#load(address);
        this.#tiles.delete(key);
        this.#tiles.set(key, tile);
      }
      for (const key of [...this.#tiles.keys()].slice(0, -MOST_KEPT)) this.#tiles.delete(key);
    }, REST);
  }

  #load(address: Address): Tile {
    const tile: Tile = { address, image: new Image(), state: "loading" };
    const settle = (state: Tile["state"]) => (): void => {
      tile.state = state;
      this.#redraw();
    };
    Object.assign(tile.image, {
      // The embedder policy admits another host's image only through CORS, and tile servers ask who calls.
      crossOrigin: "anonymous",
      referrerPolicy: "origin",
      onload: settle("ready"),
      onerror: settle("failed"),
      src: this.#template.replace(/\{([zxy])\}/g, (_, axis) => String(address["zxy".indexOf(axis)])),
    });
    return tile;
  }
}
