// Users' text reaches the page only as text nodes or on the canvas, never as markup.
(function () {
  "use strict";
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("explorer-data").textContent);
  const ties = data.ties;
  const large = data.labels.length > 300;
  const MOST_LISTED = 100;

  function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  }

  function makeNode(label, id) {
    const [x, y] = data.points[id];
    const shape = data.squares[id] ? "square" : "dot";
    const short = [...label].length > 30 ? [...label].slice(0, 29).join("") + "…" : label;
    return { id, x, y, shape, label: short, value: Math.sqrt(data.degrees[id]) };
  }

  function makeEdge(id) {
    const probability = ties.probability[id];
    const kind = ties.kind[id];
    const strength = 1 + (1.5 * kind) / Math.max(1, data.kinds.length - 1);
    return {
      id,
      from: ties.source[id],
      to: ties.target[id],
      width: data.strengths ? 0.3 + 6 * data.strengths.share[id] : (0.4 + 1.6 * probability) * strength,
      color: {
        color: data.kinds[kind][1],
        highlight: "#D55E00",
        opacity: (large ? 0.5 : 0.9) * (0.25 + 0.75 * probability),
      },
    };
  }

  function colourNodes(colouring) {
    return colouring.colours.map((background, id) => ({
      id,
      color: { background, border: "#222222", highlight: { background, border: "#D55E00" } },
    }));
  }

  const nodes = new vis.DataSet(data.labels.map(makeNode));
  const edges = new vis.DataSet();
  nodes.update(colourNodes(data.colourings[0]));
  const network = new vis.Network(byId("canvas"), { nodes, edges }, {
    physics: false, // the layout is precomputed
    layout: { improvedLayout: false },
    nodes: {
      borderWidthSelected: 4,
      font: { strokeWidth: 3, strokeColor: "#ffffff" },
      scaling: {
        min: large ? 10 : 6,
        max: large ? 28 : 12,
        label: { enabled: true, min: 12, max: 12, drawThreshold: 8 },
      },
    },
    edges: { smooth: false, arrows: { to: { enabled: data.directed, scaleFactor: 0.5 } } },
    interaction: { hideEdgesOnDrag: large, hideEdgesOnZoom: large },
  });

  // The ties are sorted, most probable first, so those shown are always the first few.
  function applyThreshold() {
    const least = Number(byId("threshold").value);
    const wanted = ties.probability.filter((probability) => probability >= least).length;
    const first = Math.min(wanted, edges.length);
    const changed = Array.from({ length: Math.abs(wanted - edges.length) }, (_, k) => first + k);
    if (wanted > edges.length) edges.add(changed.map(makeEdge));
    else edges.remove(changed);
    const count = edges.length.toLocaleString("en");
    byId("shown").textContent = `${least.toFixed(2)}: ${count} ${wanted === 1 ? "tie" : "ties"} shown`;
  }

  function swatch(name, colour, shape) {
    const mark = element("span");
    mark.className = shape;
    mark.style.background = colour;
    return element("span", mark, name);
  }

  function showLegend(colouring) {
    const kinds = data.kinds.length > 1 ? data.kinds : [];
    byId("legend").replaceChildren(
      ...colouring.legend.map(([name, colour]) => swatch(name, colour, "dot")),
      ...kinds.map(([name, colour]) => swatch(name, colour, "line")),
    );
  }

  function row(tag, ...cells) {
    return element("tr", ...cells.map((cell) => element(tag, cell)));
  }

  function tieRow(node, tie) {
    const outward = ties.source[tie] === node;
    const arrow = data.directed ? (outward ? "→ " : "← ") : "";
    const partner = data.labels[outward ? ties.target[tie] : ties.source[tie]];
    const probability = ties.probability[tie];
    const chance = probability > 0.99 ? "> 0.99" : probability.toFixed(2);
    const kind = data.kinds.length > 1 ? ` ${data.kinds[ties.kind[tie]][0]}` : "";
    const measure = data.strengths ? data.strengths.text[tie] : ties.observed[tie];
    return row("td", arrow + partner, measure, chance + kind);
  }

  function showDetails(node) {
    if (node === undefined) {
      byId("details").replaceChildren(element("p", "Click a node, or find it by name, to see its details and ties."));
      return;
    }
    const own = [...ties.source.keys()].filter((k) => ties.source[k] === node || ties.target[k] === node);
    if (data.strengths) own.sort((a, b) => data.strengths.share[b] - data.strengths.share[a]);
    const headings = data.strengths ? ["Strength", "Preferred"] : ["Observed", "Probability"];
    const listed = own.slice(0, MOST_LISTED).map((tie) => tieRow(node, tie));
    byId("details").replaceChildren(
      element("h4", data.labels[node]),
      element("table", ...data.details.map(([name, values]) => row("td", name, values[node]))),
      own.length
        ? element("table", row("th", "Tie with", ...headings), ...listed)
        : element("p", "None of the possible ties in this picture."),
      own.length > listed.length ? element("p", `And ${own.length - listed.length} more.`) : "",
    );
  }

  function find() {
    const node = data.labels.indexOf(byId("search").value);
    if (node < 0) return;
    network.selectNodes([node]);
    network.focus(node, { scale: Math.max(network.getScale(), 0.9) });
    showDetails(node);
  }

  const zoom = (factor) => () => network.moveTo({ scale: network.getScale() * factor });
  const showAll = () => network.fit({ maxZoomLevel: 1.6 });
  let waiting = false;
  byId("threshold").addEventListener("input", () => {
    // A drag fires far more events than a large network can follow.
    if (waiting) return;
    waiting = true;
    setTimeout(() => {
      waiting = false;
      applyThreshold();
    });
  });
  byId("colouring").addEventListener("change", (event) => {
    const colouring = data.colourings[event.target.selectedIndex];
    nodes.update(colourNodes(colouring));
    showLegend(colouring);
  });
  byId("search").addEventListener("input", find);
  byId("zoom-in").addEventListener("click", zoom(1.5));
  byId("zoom-out").addEventListener("click", zoom(1 / 1.5));
  byId("zoom-fit").addEventListener("click", showAll);
  // The bare wheel scrolls the page, as it does everywhere else on it.
  byId("canvas").addEventListener(
    "wheel",
    (event) => event.ctrlKey || event.metaKey || event.stopPropagation(),
    { capture: true },
  );
  network.on("click", (event) => showDetails(event.nodes[0]));

  byId("labels").append(...data.labels.map((label) => new Option("", label)));
  byId("colouring").append(...data.colourings.map((colouring) => new Option(colouring.name)));
  byId("colouring").parentElement.hidden = data.colourings.length < 2;
  showLegend(data.colourings[0]);
  showDetails();
  applyThreshold();
  showAll();
})();
