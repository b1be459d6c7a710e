/* exported drawPictures */
// Shows React Native as it is laid out: before, after, and one over the other. Each picture is an
// image, in which SVG can run no script.

/** @typedef {[id: number, box: number[]]} Changed */
/** @typedef {{screen: string, sides: number[][], boxes: Changed[][]}} Pictures Each side has the numbers of its SVG's lines. */

/** @param {HTMLElement} holder @param {Pictures} pictures @param {(number | null)[]} here @param {string[]} texts */
function drawPictures(holder, { screen, sides, boxes }, here, texts) {
  const sources = sides.map((lines) => lines.map((line) => texts[line]).join(""));
  /** @param {number} side @param {string} alt @param {string} [marks] */
  const image = (side, alt, marks = "") => {
    const source = sources[side].replace(/<\/svg>$/, `${marks}</svg>`);
    return Object.assign(document.createElement("img"), { alt, src: `data:image/svg+xml,${encodeURIComponent(source)}` });
  };
  /** @param {number} side */
  const outlines = (side) =>
    boxes[side].map(([id, [x, y, width, height]]) => {
      const line = id === here[side] ? 'stroke-width="2"' : 'stroke-width="0.5" stroke-dasharray="3"';
      return `<rect x="${x}" y="${y}" width="${width || 1}" height="${height || 1}" fill="none" stroke="#e0007a" ${line}/>`;
    });
  const figures = {
    Before: [image(0, "The screen before the change", outlines(0).join(""))],
    After: [image(1, "The screen after the change", outlines(1).join(""))],
    Overlay: [image(0, "The two screens, one over the other"), image(1, "")],
  };
  const row = holder.appendChild(Object.assign(document.createElement("div"), { className: "pictures" }));
  for (const [textContent, images] of Object.entries(figures)) {
    const stack = document.createElement("div");
    stack.append(...images);
    row
      .appendChild(document.createElement("figure"))
      .append(Object.assign(document.createElement("figcaption"), { textContent }), stack);
  }
  const note = `Laid out on "${screen}", with no device. Changed nodes are outlined. Grey boxes stand for images and mocks.`;
  holder.append(Object.assign(document.createElement("p"), { className: "faint", textContent: note }));
}
