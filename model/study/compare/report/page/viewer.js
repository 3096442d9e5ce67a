// Panes that pan and zoom together.
"use strict";

const LARGEST_SCALE = 128;
/** Screen pixels to one of the picture's from which its grid is drawn, and from which its numbers are. */
const GRID_SCALE = 12;
const NUMBERS_SCALE = 44;

/**
 * Each pane shows a layer: `{ canvas, distant, bytes, channels }`. `distant`, if there is one, stands in for
 * `canvas` when zoomed out. The numbers in a pixel are its `channels` of `bytes`.
 */
class Viewer {
  pictures = null;
  layers = [];
  /** Screen pixels to one of the picture's, or null to fit the pane. */
  zoom = null;
  /** The point of the frame that is in the middle of each pane. */
  centre = [0, 0];
  hovered = null;
  pinned = null;

  constructor(canvases, { onChange, onPin }) {
    Object.assign(this, { canvases, onChange, onPin });
    for (const canvas of canvases) {
      this.listen(canvas);
      new ResizeObserver(() => this.draw()).observe(canvas);
    }
  }

  get fittingScale() {
    const { clientWidth, clientHeight } = this.canvases[0];
    return Math.min(clientWidth / this.pictures.width, clientHeight / this.pictures.height, LARGEST_SCALE);
  }

  get scale() {
    return this.zoom ?? this.fittingScale;
  }

  show(pictures) {
    Object.assign(this, { pictures, layers: [], hovered: null, pinned: null });
    this.fit();
  }

  fit() {
    if (this.pictures) {
      const { left, top, width, height } = this.pictures;
      Object.assign(this, { zoom: null, centre: [left + width / 2, top + height / 2] });
    }
    this.draw();
  }

  closeUp([x, y]) {
    Object.assign(this, { zoom: Math.max(this.scale, NUMBERS_SCALE), centre: [x + 0.5, y + 0.5], hovered: null });
    this.draw();
  }

  /** Zooms about `point`, or else onto the pinned pixel. */
  zoomBy(factor, point) {
    if (!this.pictures) return;
    const zoom = Math.min(this.scale * factor, LARGEST_SCALE);
    if (zoom <= this.fittingScale) return this.fit();
    if (point) this.centre = this.centre.map((at, axis) => point[axis] + ((at - point[axis]) * this.scale) / zoom);
    else if (this.pinned && this.zoom === null) this.centre = this.pinned.map((at) => at + 0.5);
    this.zoom = zoom;
    this.draw();
  }

  listen(canvas) {
    const point = (event) => {
      const box = canvas.getBoundingClientRect();
      const fromMiddle = [event.clientX - box.left - box.width / 2, event.clientY - box.top - box.height / 2];
      return fromMiddle.map((distance, axis) => this.centre[axis] + distance / this.scale);
    };
    const pixel = (event) => {
      const place = point(event).map(Math.floor);
      return this.pictures.offset(...place) === null ? null : place;
    };
    const on = (type, action) =>
      canvas.addEventListener(type, (event) => this.pictures && action(event), { passive: false });

    let grip = null;
    on("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      grip = { point: point(event), x: event.clientX, y: event.clientY, dragged: false };
    });
    on("pointermove", (event) => {
      if (grip && (grip.dragged ||= Math.hypot(event.clientX - grip.x, event.clientY - grip.y) > 3)) {
        const now = point(event);
        this.zoom = this.scale;
        this.centre = this.centre.map((at, axis) => at + grip.point[axis] - now[axis]);
      }
      this.hovered = pixel(event);
      this.draw();
    });
    on("pointerup", (event) => grip && !grip.dragged && pixel(event) && this.onPin(pixel(event)));
    on("lostpointercapture", () => (grip = null));
    on("pointerleave", () => {
      this.hovered = null;
      this.draw();
    });
    on("dblclick", (event) => pixel(event) && this.closeUp(pixel(event)));
    on("wheel", (event) => {
      event.preventDefault();
      this.zoomBy(2 ** Math.max(-0.5, Math.min(0.5, -event.deltaY / 200)), point(event));
    });
  }

  draw() {
    this.canvases.forEach((canvas, index) => {
      const [width, height] = [canvas.clientWidth, canvas.clientHeight];
      [canvas.width, canvas.height] = [width, height].map((length) => Math.round(length * devicePixelRatio));
      const context = canvas.getContext("2d");
      context.scale(devicePixelRatio, devicePixelRatio);
      if (this.layers[index] && width && height) this.drawLayer(context, this.layers[index], width, height);
    });
    this.onChange();
  }

  drawLayer(context, layer, width, height) {
    const { scale, pictures, centre } = this;
    const toScreen = (x, y) => [width / 2 + (x - centre[0]) * scale, height / 2 + (y - centre[1]) * scale];
    context.imageSmoothingEnabled = scale * devicePixelRatio < 1;
    const source = scale < 2 && layer.distant ? layer.distant : layer.canvas;
    context.drawImage(source, ...toScreen(pictures.left, pictures.top), pictures.width * scale, pictures.height * scale);

    if (scale >= GRID_SCALE) {
      const visible = (axis, length) => {
        const first = Math.floor(centre[axis] - length / 2 / scale);
        return Array.from({ length: Math.ceil(length / scale) + 1 }, (_, step) => first + step);
      };
      for (const y of visible(1, height)) {
        for (const x of visible(0, width)) {
          const at = pictures.offset(x, y);
          if (at !== null) this.drawCell(context, layer, at, ...toScreen(x, y));
        }
      }
    }
    for (const [place, colour] of [[this.hovered, "#ffffff"], [this.pinned, "#ffd23f"]]) {
      if (!place) continue;
      const [x, y] = toScreen(place[0] + 0.5, place[1] + 0.5);
      const side = Math.max(scale, 11);
      for (const [strokeStyle, lineWidth] of [["#000000", 3.5], [colour, 1.5]]) {
        Object.assign(context, { strokeStyle, lineWidth }).strokeRect(x - side / 2, y - side / 2, side, side);
      }
    }
  }

  drawCell(context, { bytes, channels }, at, x, y) {
    const { scale } = this;
    context.fillStyle = "#80808059";
    context.fillRect(x, y, scale, 1);
    context.fillRect(x, y, 1, scale);
    if (scale < NUMBERS_SCALE) return;
    Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 3 });
    channels.forEach((channel, line) => {
      const differs = this.pictures.steps?.[at + channel] > 0;
      if (bytes === this.pictures.steps && !differs) return;
      const text = [bytes[at + channel], x + scale / 2, y + scale / 2 + 12 * (line - (channels.length - 1) / 2) + 1];
      context.font = `${differs ? "bold" : ""} 10px system-ui, sans-serif`;
      Object.assign(context, { strokeStyle: "#000000b0", fillStyle: differs ? "#ffd23f" : "#ffffff" });
      context.strokeText(...text);
      context.fillText(...text);
    });
  }
}
