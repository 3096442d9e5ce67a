// Pixels, from their files to what a pane shows.
//
// A page on disk may not fetch files or read an image's pixels, and a canvas would round colours by their
// alpha. So each image's bytes come in a script, which is loaded when the image is chosen.
"use strict";

const delivered = new Map();

/** Each script in `images/` calls this once. */
function deliver(name, contents) {
  delivered.set(name, contents);
}

function loadScript(name) {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: `images/${name}.js` });
    script.onload = script.onerror = () => {
      const contents = delivered.get(name);
      delivered.delete(name);
      script.remove();
      if (contents) resolve(contents);
      else reject(new Error(`images/${name}.js is missing: copy the report's whole folder.`));
    };
    document.head.append(script);
  });
}

async function inflate(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** The model's RGBA bytes and the other side's, which are absent if only a digest is known. */
class Pictures {
  static async load(image) {
    const packed = await loadScript(image.id);
    const ours = await inflate(packed.ours);
    const row = 4 * image.area[2];
    for (let at = row; at < ours.length; at++) ours[at] += ours[at - row];
    const theirs = packed.theirs && (await inflate(packed.theirs)).map((offset, at) => ours[at] + offset);
    return new Pictures(image, ours, theirs ?? (image.verdict === "exact" ? ours : null));
  }

  constructor({ area, bits }, ours, theirs) {
    [this.left, this.top, this.width, this.height] = area;
    Object.assign(this, { ours, theirs, bits, steps: null, largest: [0, 0, 0, 0] });
    if (!theirs) return;
    this.steps = new Uint8Array(ours.length);
    for (let channel = 0; channel < 4; channel++) {
      for (let at = channel; at < ours.length; at += 4) {
        if (ours[at] === theirs[at]) continue;
        this.steps[at] = Math.abs(this.signedSteps(at));
        this.largest[channel] = Math.max(this.largest[channel], this.steps[at]);
      }
    }
  }

  /** Theirs less ours at one byte, in units of the channel as it is stored. */
  signedSteps(at) {
    const bits = this.bits[at % 4];
    return bits && ((this.theirs[at] & bits) - (this.ours[at] & bits)) / (bits & -bits);
  }

  /** Where the bytes of the frame's pixel (x, y) start, or null outside the picture. */
  offset(x, y) {
    const [column, row] = [x - this.left, y - this.top];
    const inside = column >= 0 && column < this.width && row >= 0 && row < this.height;
    return inside ? 4 * (row * this.width + column) : null;
  }

  /** An opaque canvas that shows three `channels` of `bytes` as red, green and blue, each through `levels`. */
  paint(bytes, channels, levels) {
    const painted = new ImageData(this.width, this.height);
    const { data } = painted;
    for (let at = 0; at < bytes.length; at += 4) {
      for (let to = 0; to < 3; to++) data[at + to] = levels[bytes[at + channels[to]]];
      data[at + 3] = 255;
    }
    const canvas = new OffscreenCanvas(this.width, this.height);
    canvas.getContext("2d").putImageData(painted, 0, 0);
    return canvas;
  }

  /** The steps with each spread over its neighbours, so that a lone pixel still shows from afar. */
  spreadSteps() {
    const spread = (from, stride, span) =>
      from.map((own, at) => {
        const place = at % span;
        return Math.max(own, place >= stride ? from[at - stride] : 0, place + stride < span ? from[at + stride] : 0);
      });
    const row = 4 * this.width;
    return (this.spread ??= spread(spread(this.steps, 4, row), row, this.steps.length));
  }
}
