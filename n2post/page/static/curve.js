// Find the point of the capacity curve under the pointer, and hand it on at a click.

const DIGITS = 4;
const SNAP_PX = 4, REACH_PX = 60;

let chosen = "Cut at";

const choices = () => [...document.querySelectorAll("input[name=pick]")];
const fieldOf = (choice) => document.getElementById(choice.value);

// Down, so that a point stays on its side of a drop in the curve.
function rounded(value) {
  const scale = 10 ** (DIGITS - 1 - Math.floor(Math.log10(value)));
  return Number((Math.floor(value * scale * (1 + 1e-12)) / scale).toPrecision(DIGITS));
}

function nearestOn(points, x, y) {
  let best = { gap: Infinity };
  for (let index = 1; index < points.length; index++) {
    const [[x0, y0], [x1, y1]] = [points[index - 1], points[index]];
    const length = Math.hypot(x1 - x0, y1 - y0);
    const along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / length || 0;
    const share = along < Math.min(SNAP_PX, length / 2) ? 0 : along > length - SNAP_PX ? 1 : along / length;
    const point = { x: x0 + share * (x1 - x0), y: y0 + share * (y1 - y0) };
    const gap = Math.hypot(point.x - x, point.y - y);
    if (gap < best.gap) best = { ...point, gap };
  }
  return best;
}

function pointAt(plane, event) {
  const { box, reach, whole, cut } = JSON.parse(plane.dataset.plane);
  const { left, bottom, width, height } = plane.getBoundingClientRect();
  const origin = [left + box[0] * width, bottom - box[1] * height];
  const scale = [(box[2] * width) / reach[0], (box[3] * height) / reach[1]];
  const points = (chosen === "Mechanism at" ? cut : whole).map(([u, v]) => [u * scale[0], v * scale[1]]);
  const { x, y, gap } = nearestOn(points, event.clientX - origin[0], origin[1] - event.clientY);
  if (!(gap < REACH_PX && x > 0 && x <= box[2] * width)) return null;
  const [u, v] = [rounded(x / scale[0]), y > 0 ? rounded(y / scale[1]) : 0];
  return { u, v, left: origin[0] + x, top: origin[1] - y };
}

export function showPick() {
  for (const choice of choices()) choice.checked = fieldOf(choice).dataset.name === chosen;
}

export function watchCurve(pick) {
  const mark = Object.assign(document.createElement("div"), { id: "mark", hidden: true });
  const label = mark.appendChild(document.createElement("span"));
  document.body.append(mark);
  const found = (event) => {
    const plane = event.target.closest?.("#plane");
    return plane && pointAt(plane, event);
  };

  addEventListener("pointermove", (event) => {
    const point = found(event);
    mark.hidden = !point;
    if (!point) return;
    Object.assign(mark.style, { left: `${point.left}px`, top: `${point.top}px` });
    label.textContent = `${chosen}: ${point.u} m, ${point.v} kN`;
  });
  addEventListener("scroll", () => (mark.hidden = true));
  addEventListener("focusin", ({ target }) => {
    const choice = choices().find((each) => each === target || fieldOf(each) === target);
    if (choice) chosen = fieldOf(choice).dataset.name;
    showPick();
  });
  addEventListener("change", ({ target }) => {
    if (target.name === "pick") chosen = fieldOf(target).dataset.name;
  });
  addEventListener("click", (event) => {
    const point = found(event);
    if (!point) return;
    mark.hidden = true;
    pick(fieldOf(choices().find((each) => each.checked)), chosen === "First yield" ? point.v : point.u);
  });
}
