// Counts stay in the browser between runs; see tap_pad.py.
const pad = { sheet: null, counts: new Map(), history: [], column: null, layout: null };

const cellKey = (kind, column) => JSON.stringify([kind, column]);
const countOf = (kind) => pad.counts.get(cellKey(kind, pad.column)) ?? 0;
const tally = () => [...pad.counts].filter(([, count]) => count > 0).map(([key, count]) => [...JSON.parse(key), count]);

function element(tag, className, text, parent) {
  const made = document.createElement(tag);
  made.className = className;
  made.textContent = text;
  parent.append(made);
  return made;
}

function button(className, text, parent, action) {
  const made = element("button", className, text, parent);
  made.onclick = action;
  return made;
}

function change(edit) {
  pad.history = [...pad.history.slice(-199), new Map(pad.counts)];
  edit();
  pad.refresh();
  pad.send();
}

function add(kind, step) {
  change(() => pad.counts.set(cellKey(kind, pad.column), Math.max(0, countOf(kind) + step)));
}

function undo() {
  pad.counts = pad.history.pop();
  pad.refresh();
  pad.send();
}

function choose(column) {
  pad.column = column;
  sessionStorage.setItem("tap-pad-column", column);
  pad.refresh();
}

function build(root, { kinds, columns }) {
  root.replaceChildren();
  const bar = element("div", "bar", "", root);
  const choices = columns.length > 1 ? columns.map((name) => button("column", name, bar, () => choose(name))) : [];
  element("span", "space", "", bar);
  const back = button("tool", "Undo", bar, undo);
  const clear = button("tool", "Clear all", bar, () => change(() => pad.counts.clear()));
  const grid = element("div", "grid", "", root);
  const tiles = kinds.map((kind) => {
    const tile = element("div", "tile", "", grid);
    const plus = button("plus", "", tile, () => add(kind, 1));
    plus.setAttribute("aria-label", `Count ${kind}`);
    element("span", "name", kind, plus);
    const minus = button("minus", "−", tile, () => add(kind, -1));
    minus.setAttribute("aria-label", `Take one from ${kind}`);
    return { kind, minus, figure: element("b", "figure", "", plus) };
  });
  pad.refresh = () => {
    choices.forEach((choice, place) => choice.setAttribute("aria-pressed", columns[place] === pad.column));
    for (const { kind, minus, figure } of tiles) {
      figure.textContent = countOf(kind);
      minus.disabled = !countOf(kind);
    }
    back.disabled = !pad.history.length;
    clear.disabled = !tally().length;
  };
}

function adopt(data) {
  const counts = new Map();
  for (const [kind, column, count] of data.tally) {
    counts.set(cellKey(kind, column), count + (counts.get(cellKey(kind, column)) ?? 0));
  }
  return counts;
}

// A name that was retyped in another letter case keeps its counts.
function respell(data) {
  const among = (names, name) => names.find((other) => other.toLowerCase() === name.toLowerCase()) ?? name;
  const cells = tally().map(([kind, column, count]) => [among(data.kinds, kind), among(data.columns, column), count]);
  pad.counts = adopt({ tally: cells });
}

export default function ({ data, parentElement, setStateValue }) {
  if (data.sheet !== pad.sheet) Object.assign(pad, { sheet: data.sheet, counts: adopt(data), history: [] });
  pad.column = [pad.column, sessionStorage.getItem("tap-pad-column")].find((name) => data.columns.includes(name));
  pad.column ??= data.columns[0];
  pad.send = () => setStateValue("counted", { sheet: pad.sheet, tally: tally() });
  const layout = JSON.stringify([data.kinds, data.columns]);
  const root = parentElement.querySelector(".pad") ?? element("div", "pad", "", parentElement);
  // Buttons are not rebuilt under a finger that is on its way down.
  if (layout !== pad.layout || !root.children.length) {
    respell(data);
    build(root, data);
  }
  pad.layout = layout;
  pad.refresh();
}
