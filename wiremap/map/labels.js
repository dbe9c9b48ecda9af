// Where a room's label has space. All sizes are in pixels.
/* exported Labeller */
'use strict';

/**
 * @typedef {{left: number, top: number, right: number, bottom: number}} Box
 * @typedef {{text: string, at: L.Pixel}} Label
 */

const LABEL_FONT = '11px sans-serif';  // As in page.css.
const LINE_HEIGHT = 12;
// Within the room's bounds, the middle first. An L-shaped room has no space there.
const SPOTS = [0.5, 0.3, 0.7, 0.15, 0.85].flatMap((x, _, all) => all.map((y) => [x, y]));

class Labeller {
  constructor() {
    /** @type {Box[]} */
    this.taken = [];
    this.ruler =
        /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
    this.ruler.font = LABEL_FONT;
  }

  /**
   * @param {L.Pixel[]} ring
   * @param {number} x
   * @param {number} y
   */
  static holds(ring, x, y) {
    const crossings = ring.filter((a, i) => {
      const b = ring[(i + 1) % ring.length];
      return a.y > y !== b.y > y && x < a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
    });
    return crossings.length % 2 === 1;
  }

  /**
   * @param {string} text
   * @param {L.Pixel} at
   */
  boxOf(text, {x, y}) {
    const lines = text.split('\n');
    const width = Math.max(...lines.map((line) => this.ruler.measureText(line).width));
    const height = lines.length * LINE_HEIGHT;
    return {left: x - width / 2, top: y - height / 2, right: x + width / 2, bottom: y + height / 2};
  }

  /** @param {Label} label */
  reserve({text, at}) { this.taken.push(this.boxOf(text, at)); }

  /**
   * The text on one line, or a word on each, or only the 101 of "Room 101"; whichever lies within
   * the room and on no other label.
   * @param {string} text
   * @param {Box} room
   * @param {() => L.Pixel[] | undefined} outline Asked for only if the room is large enough.
   * @returns {Label | undefined}
   */
  place(text, room, outline) {
    const [width, height] = [room.right - room.left, room.bottom - room.top];
    if (height < LINE_HEIGHT) return undefined;
    const words = text.split(' ');
    const forms = new Set([
      text, words.join('\n'),
      ...words.slice(1).filter((word) => words.length === 2 && /\d/.test(word))
    ]);
    const fitting = [...forms].filter((form) => this.boxOf(form, {x: 0, y: 0}).right * 2 <= width);
    const ring = fitting.length > 0 ? outline() : undefined;
    /** @type {(x: number, y: number) => boolean} */
    const inside = (x, y) => ring ?
        Labeller.holds(ring, x, y) :
        x >= room.left && x <= room.right && y >= room.top && y <= room.bottom;
    for (const form of fitting) {
      for (const [across, down] of SPOTS) {
        const at = {x: room.left + across * width, y: room.top + down * height};
        const {left, top, right, bottom} = this.boxOf(form, at);
        const covers = this.taken.some(
            (box) => box.left < right && left < box.right && box.top < bottom && top < box.bottom);
        if (covers || ![left, at.x, right].every((x) => inside(x, top) && inside(x, bottom)))
          continue;
        this.reserve({text: form, at});
        return {text: form, at};
      }
    }
    return undefined;
  }
}
