// Finds the text of a page, on its canvases too, and what is wrong with it. These functions run in the browser.

/** Before the page's own script. Each canvas then lists its text in `written` and its grid's `rules`, until it is given a size again. */
export function recordCanvasText() {
  const { fillText } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y, most = Number.POSITIVE_INFINITY) {
    const size = this.measureText(text);
    const squeeze = Math.min(1, most / size.width);
    const [from, to] = [
      new DOMPoint(x - squeeze * size.actualBoundingBoxLeft, y - size.actualBoundingBoxAscent),
      new DOMPoint(x + squeeze * size.actualBoundingBoxRight, y + size.actualBoundingBoxDescent),
    ].map((corner) => corner.matrixTransform(this.getTransform()));
    this.canvas.written.push({ text, squeeze, left: from.x, top: from.y, right: to.x, bottom: to.y });
    fillText.call(this, text, x, y, ...(Number.isFinite(most) ? [most] : []));
  };
  const { fillRect } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.fillRect = function (x, y, width, height) {
    if (height === 1 && width > 20) this.canvas.rules.push(y);
    fillRect.call(this, x, y, width, height);
  };
  const width = Object.getOwnPropertyDescriptor(HTMLCanvasElement.prototype, "width");
  Object.defineProperty(HTMLCanvasElement.prototype, "width", {
    ...width,
    set(value) {
      [this.written, this.rules] = [[], []];
      width.set.call(this, value);
    },
  });
}

/** Once every canvas with text has been drawn at its present size. */
export async function readPage() {
  const frame = () => new Promise(requestAnimationFrame);
  const shown = (selector) => [...document.querySelectorAll(selector)].filter((each) => each.checkVisibility());
  const lettered = () => shown("#graticule, #bar, aside canvas");
  const isStale = (canvas) => canvas.width !== canvas.clientWidth || canvas.height !== canvas.clientHeight;
  for (const group of document.querySelectorAll("details")) group.open = true;
  do await frame();
  while (document.body.classList.contains("waiting") || lettered().some(isStale));

  const [faults, boxes] = [[], []];
  const isWithin = (inner, outer) =>
    inner.left > outer.left - 1 &&
    inner.right < outer.right + 1 &&
    inner.top > outer.top - 1 &&
    inner.bottom < outer.bottom + 1;
  const add = (text, element, { left, right, top, bottom }) => {
    const panel = element.closest("nav, aside, header, main");
    const box = { text, panel, left, right, top, bottom };
    const { left: least, right: most, top: above, bottom: below } = panel.getBoundingClientRect();
    // The panels at the sides scroll, and on a phone the gallery does so sideways.
    const room = panel.matches("nav, aside") ? { top, bottom } : { top: above, bottom: below };
    if (!element.closest("#gallery") && !isWithin(box, { left: least, right: most, ...room }))
      faults.push(`"${text}" leaves its panel`);
    boxes.push(box);
  };

  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { data, parentElement } = walker.currentNode;
    if (!data.trim() || !parentElement.checkVisibility() || parentElement.closest("select, noscript")) continue;
    const range = new Range();
    range.selectNode(walker.currentNode);
    // A line's box has room above and below its letters.
    for (const { left, right, top, bottom, height } of range.getClientRects())
      add(data.trim(), parentElement, { left, right, top: top + 0.12 * height, bottom: bottom - 0.12 * height });
  }

  const ruler = new OffscreenCanvas(1, 1).getContext("2d");
  const ARROW_PIXELS = 16;
  for (const control of shown("select, input")) {
    const { font, fontSize, fontFamily, paddingLeft, paddingRight } = getComputedStyle(control);
    const texts = control.options
      ? [...control.options].map(({ text }) => text)
      : [control.value || control.placeholder];
    const padding =
      Number.parseFloat(paddingLeft) + Number.parseFloat(paddingRight) + (control.options ? ARROW_PIXELS : 0);
    ruler.font = font || `${fontSize} ${fontFamily}`;
    if (control.type !== "range")
      for (const text of texts)
        if (ruler.measureText(text).width > control.clientWidth - padding + 0.5) faults.push(`"${text}" is cut off`);
    if (control.clientWidth < 36) faults.push(`${control.id} is too narrow to use`);
    add(control.id, control, control.getBoundingClientRect());
  }

  for (const canvas of lettered()) {
    const { left, top } = canvas.getBoundingClientRect();
    if (canvas.rules.some((y) => !canvas.written.some((each) => each.top - 3 < y && y < each.bottom + 3)))
      faults.push(`a line of ${canvas.id} has lost its label`);
    for (const each of canvas.written) {
      if (each.squeeze < 0.8 || !isWithin(each, { left: 0, top: 0, right: canvas.width, bottom: canvas.height }))
        faults.push(`"${each.text}" does not fit ${canvas.id}`);
      add(each.text, canvas, {
        left: left + each.left,
        right: left + each.right,
        top: top + each.top,
        bottom: top + each.bottom,
      });
    }
  }

  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.5;
  for (const [n, a] of boxes.entries())
    for (const b of boxes.slice(0, n))
      if (a.panel === b.panel && overlap(a, b)) faults.push(`"${a.text}" lies over "${b.text}"`);
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page is wider than the screen");

  const canvases = lettered().map(({ id, written }) => [id, written]);
  const legends = shown(".colours div").map(({ textContent }) => textContent);
  return { faults, canvases: Object.fromEntries(canvases), legends, texts: boxes.map(({ text }) => text) };
}
